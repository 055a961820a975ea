/** Chooses the chunks, shards and codec of an array. */
import {
  axesFastestFirst,
  formatShape,
  NdfileError,
  option,
  parseShape,
  roundUp,
  type Shape,
} from '@ndfile/core'
import { blockShape, costOf } from '../../ops/blocks'
import type { EncodeOptions } from '../../ops/options'
import type { CodecStep } from '../../storage/codecs/registry'
import type { VariableNode } from '../../tree/nodes'
import { axesOfShape, type Version, type ZarrArray } from './array'

export type Storage = Pick<ZarrArray, 'chunks' | 'order' | 'codecs' | 'shards'>

/** Large enough that a request to an object store is worth its delay, and small enough for a look at one frame. */
const CHUNK_BYTES = 2 ** 22
/** A source's own chunks are kept from here on. */
const KEPT_BYTES = 2 ** 19
/** Several chunks are in memory at once. */
const LARGEST_BYTES = 2 ** 24
/** Each append writes the last chunks anew. */
const GROWING_BYTES = 2 ** 18
/** A wide image is cut into tiles, and not into a few whole rows. */
const LONGEST_ROW = 2048

type Outline = Pick<VariableNode, 'type' | 'shape' | 'layout' | 'chunks'>

/** As many chunks along each axis, with less padding in the last. */
function evened(chunks: Shape, shape: Shape): number[] {
  return chunks.map((length, axis) => Math.ceil(shape[axis] / Math.ceil(shape[axis] / length)) || length)
}

function usualChunks({ type, shape, layout, chunks: own, access }: VariableNode): Shape {
  const outline: Outline = { type, shape, layout }
  const kept = own && blockShape({ ...outline, chunks: own }, 1)
  if (kept && costOf(outline, kept) <= LARGEST_BYTES)
    return costOf(outline, kept) >= KEPT_BYTES ? kept : blockShape({ ...outline, chunks: kept }, CHUNK_BYTES)
  const [fastest] = axesFastestFirst(shape.length, layout)
  const narrowed = shape.map((length, axis) =>
    axis === fastest && access !== 'sequential' ? Math.min(length, LONGEST_ROW) : length,
  )
  const tile = blockShape({ ...outline, shape: narrowed }, CHUNK_BYTES)
  return evened(blockShape({ ...outline, chunks: tile }, CHUNK_BYTES), shape)
}

/** Whole rows where they are small, and else the usual pieces of one. */
function growingChunks(variable: VariableNode): Shape {
  const { type, shape } = variable
  const rows = Math.floor(GROWING_BYTES / costOf({ type, shape: shape.with(0, 1), layout: 'C' }))
  const row = usualChunks({ ...variable, shape: shape.with(0, 1), layout: 'C', chunks: undefined })
  return row.with(0, Math.min(Math.max(rows, 1), GROWING_BYTES))
}

/** The largest that divide the shard and are no longer than the usual ones. */
function chunksWithin(shard: Shape, { type, layout }: VariableNode): Shape {
  return blockShape({ type, shape: shard, layout }, CHUNK_BYTES / 4).map((most, axis) => {
    let length = most
    while (shard[axis] % length !== 0) length--
    return length
  })
}

function boxFrom(name: 'chunks' | 'shards', options: EncodeOptions): Shape | undefined {
  const given = options[name]
  const box = given === undefined ? undefined : parseShape(given)
  if (!box?.some((length) => length < 1)) return box
  throw new NdfileError('usage', `the lengths in ${option(name)} must be positive, found ${given}.`)
}

function codecFrom({ codec, compress, level }: EncodeOptions): (itemSize: number) => CodecStep[] {
  if (compress === false && codec !== undefined)
    throw new NdfileError('usage', `give ${option('codec')} or ${option('compress', false)}, not both.`)
  if (compress === false) return () => []
  if (codec === 'gzip') return () => [{ name: 'zlib', wrapper: 'gzip', level: level ?? 2 }]
  if (codec === 'zstd') return () => [{ name: 'zstd', level: level ?? 3 }]
  if ((codec ?? 'blosc') === 'blosc')
    return (itemSize) => [
      { name: 'blosc', itemSize: itemSize > 0 && itemSize < 256 ? itemSize : 1, level: level ?? 5 },
    ]
  throw new NdfileError('usage', `${JSON.stringify(codec)} is not a codec. Give gzip, zstd or blosc.`)
}

/** A shape that was given is for the arrays with as many axes. */
export function storageChooser(
  options: EncodeOptions & { extendable?: boolean },
  version: Version,
): (variable: VariableNode) => Storage {
  const [givenChunks, givenShards] = [boxFrom('chunks', options), boxFrom('shards', options)]
  const codecsFor = codecFrom(options)
  if (givenShards && version === 2)
    throw new NdfileError('usage', `only version 3 has shards. Ask for it with ${option('to', 'zarr3')}.`)
  if (
    givenChunks &&
    givenShards?.some(
      (length, axis) => length % givenChunks[axis] !== 0 || givenChunks.length !== givenShards.length,
    )
  )
    throw new NdfileError(
      'usage',
      `a shard is a whole number of chunks along each axis, and ${formatShape(givenShards)} is not of ${formatShape(givenChunks)}.`,
    )
  return (variable) => {
    const { shape, type } = variable
    const [box, shard] = [givenChunks, givenShards].map((given) =>
      given?.length === shape.length ? given : undefined,
    )
    // A chunk may be longer than an array that is to grow, but is padded, so not by too much.
    const isWasteful = box && costOf({ ...variable, itemCost: undefined }, box) > LARGEST_BYTES
    const clipped = isWasteful ? box.map((length, axis) => Math.min(length, shape[axis] || 1)) : box
    const chunks =
      clipped ??
      (shard ? chunksWithin(shard, variable) : (options.extendable ? growingChunks : usualChunks)(variable))
    const order = axesOfShape(shape)
    const sharding = shard && {
      shape: isWasteful
        ? shard.map((length, axis) => roundUp(Math.min(length, shape[axis] || 1), chunks[axis]))
        : shard,
      order,
      indexAt: 'end' as const,
      indexOrder: 'little' as const,
      hasChecksum: true,
      codecs: [],
    }
    return {
      chunks,
      order: options.outLayout === 'F' ? order.toReversed() : order,
      codecs: codecsFor(type.itemSize),
      shards: sharding ? [sharding] : [],
    }
  }
}
