/** What either version's metadata says of an array. Every shape here has the axes in the array's own order. */
import type { ByteOrder, DataType, Dims, Shape } from '@ndfile/core'
import type { CodecStep } from '../../storage/codecs/registry'
import { damaged } from './json'

export type Version = 2 | 3

/** Chunks, or smaller shards, in one run of bytes with an index of them. */
export interface Sharding {
  readonly shape: Shape
  /** The axes of its index, the slowest first. */
  readonly order: readonly number[]
  readonly indexAt: 'start' | 'end'
  readonly indexOrder: ByteOrder
  readonly hasChecksum: boolean
  /** Applied to a shard as a whole. */
  readonly codecs: readonly CodecStep[]
}

export interface ZarrArray {
  readonly type: DataType
  readonly shape: Shape
  readonly dims?: Dims
  readonly chunks: Shape
  /** The axes of a chunk as it is stored, the slowest first. */
  readonly order: readonly number[]
  readonly codecs: readonly CodecStep[]
  /** The outermost first. */
  readonly shards: readonly Sharding[]
  /** One stored element, or a string where lengths vary. Absent, version 2 leaves it open, and it reads as zero. */
  readonly fill?: Uint8Array | string
  readonly keys: { readonly prefix?: 'c'; readonly separator: string }
}

export function axesOfShape(shape: Shape): number[] {
  return [...shape.keys()]
}

export function inOrderOf<T>(order: readonly number[], items: readonly T[]): T[] {
  return order.map((axis) => items[axis])
}

/** Undoes `inOrderOf`. */
export function fromOrderOf<T>(order: readonly number[], items: readonly T[]): T[] {
  return order.map((_, axis) => items[order.indexOf(axis)])
}

/** The box that one file holds. */
export function fileShape({ shards, chunks }: ZarrArray): Shape {
  return shards[0]?.shape ?? chunks
}

export function keyOf({ keys: { prefix, separator } }: ZarrArray, cell: Shape): string {
  return (prefix ? [prefix, ...cell] : cell).join(separator) || '0'
}

export function checkedSeparator(separator: unknown): string {
  if (separator === '.' || separator === '/') return separator
  throw damaged('the separator in the names of its chunks is neither a dot nor a slash')
}

export function checkRank(lengths: Shape, shape: Shape): Shape {
  if (lengths.length === shape.length) return lengths
  throw damaged(`it has ${shape.length} axes, and its chunks have ${lengths.length}`)
}
