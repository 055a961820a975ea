/** Chooses the chunks of a dataset, and how far it can grow. */
import { NdfileError, parseShape, type Shape, sizeOf } from '@ndfile/core'
import { blockShape } from '../../ops/blocks'
import { compressionLevel, type EncodeOptions } from '../../ops/options'
import type { VariableNode } from '../../tree/nodes'

export interface Storage {
  /** Of gzip. */
  readonly level?: number
  /** Absent, a sample decides. */
  readonly shuffles?: boolean
  readonly hasChecksums?: boolean
  readonly chunks?: Shape
  /** Whether the first axis can grow, by a few rows at a time. */
  readonly extendable?: boolean
  /** Infinity for an axis without a limit. */
  readonly maxShape?: Shape
  /** The bytes of an element that is yet to be written. */
  readonly fill?: Uint8Array
}

/** Appending rows asks for datasets that can grow. */
export type StorageOptions = EncodeOptions & Pick<Storage, 'extendable'>

export function storageFrom(options: StorageOptions): Storage {
  const chunks = options.chunks === undefined ? undefined : parseShape(options.chunks)
  if (chunks?.some((length) => length < 1))
    throw new NdfileError('usage', `the lengths of a chunk must be positive, found ${options.chunks}.`)
  return { level: compressionLevel(options), chunks, extendable: options.extendable }
}

export interface Space {
  readonly shape: Shape
  readonly maxShape?: Shape
  readonly chunks?: Shape
}

/** The size of h5py's chunk cache; a larger chunk is inflated afresh for every read of it. */
const CHUNK_BYTES = 2 ** 20

export function spaceFor(variable: VariableNode, storage: Storage): Space {
  const { shape } = variable
  const { level, chunks, extendable } = storage
  const maxShape = (storage.maxShape ?? shape).map((most, axis) =>
    extendable && axis === 0 ? Number.POSITIVE_INFINITY : most,
  )
  const grows = maxShape.some((most, axis) => most > shape[axis])
  if (shape.length === 0 || (!grows && (sizeOf(shape) === 0 || (level === undefined && !chunks))))
    return { shape }
  if (chunks?.length === shape.length)
    return { shape, maxShape, chunks: chunks.map((length, axis) => Math.min(length, maxShape[axis] || 1)) }
  const room = extendable ? shape.with(0, Number.MAX_SAFE_INTEGER) : shape
  const outline = { ...variable, shape: room, chunks: undefined, itemCost: undefined }
  return { shape, maxShape, chunks: blockShape(outline, extendable ? CHUNK_BYTES / 16 : CHUNK_BYTES) }
}
