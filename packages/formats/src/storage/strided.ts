/** The variable of every format that stores an array as one run of bytes. */

import {
  allocateBytes,
  axesFastestFirst,
  checkLimit,
  copyStrided,
  type DataType,
  describeType,
  formatShape,
  type Layout,
  packedStrides,
  roundUp,
  type Shape,
  sizeOf,
} from '@ndfile/core'
import { AT_ONCE, forEachAtOnce } from '../base/parallel'
import { type ByteSource, checkRange, readInPieces } from '../base/source'
import type { Read, ReadInto, VariableNode } from '../tree/nodes'
import type { Place } from '../tree/placed'
import { type Region, regionSize } from '../tree/region'
import { maxGap } from './spans'

export interface ArrayHeader {
  readonly type: DataType
  readonly shape: Shape
  readonly layout: Layout
}

export function byteLengthOf({ type, shape }: Pick<ArrayHeader, 'type' | 'shape'>): number {
  return type.itemSize * sizeOf(shape)
}

/** `rowStride` is the bytes from one index of the first axis to the next, where other data lies between C-ordered rows. */
export function stridedVariable(
  source: ByteSource,
  offset: number,
  header: ArrayHeader,
  rowStride?: number,
): VariableNode {
  const { type, shape, layout } = header
  checkLimit('rank', shape.length)
  const packed = byteLengthOf(header)
  const length =
    rowStride && packed > 0
      ? (shape[0] - 1) * rowStride + byteLengthOf({ type, shape: shape.slice(1) })
      : packed
  if (!(offset + length <= source.size))
    checkRange(source, offset, length, `the ${describeType(type)} array of shape ${formatShape(shape)}`)
  const place: Place = async (region) => {
    const { start, levels } = planRead(header, region, rowStride)
    const size = regionSize(region) * type.itemSize
    const address = levels.length === 0 ? await source.addressOf?.(offset + start, size) : undefined
    return address && { ...address, length: size, codecs: [], size }
  }
  return {
    kind: 'array',
    type,
    shape,
    layout,
    attrs: {},
    access: source.sequential ? 'sequential' : source.local ? 'parallel' : undefined,
    read: Object.assign(readingInto(type, regionReader(source, offset, header, rowStride)), { place }),
  }
}

export function readingInto({ itemSize }: DataType, into: ReadInto): Read {
  async function read(region: Region): Promise<Uint8Array> {
    const result = allocateBytes(regionSize(region) * itemSize)
    await into(result, region)
    return result
  }
  return Object.assign(read, { into })
}

/** Long enough that two threads seldom wait for one huge page, and short enough to be used from the cache. */
const RUN_BYTES = 2 ** 22
const MAX_SPAN = 2 ** 20
/** Nearer reads go in turn, so that a remote source can merge them by reading ahead. */
const FAR_BYTES = 2 ** 16

/** One level of a region: `count` parts, `stride` bytes apart, each reaching over `span` and giving `length`. */
interface Level {
  count: number
  stride: number
  span: number
  length: number
}

export async function readRegion(
  source: ByteSource,
  offset: number,
  header: ArrayHeader,
  region: Region,
): Promise<Uint8Array> {
  const result = allocateBytes(regionSize(region) * header.type.itemSize)
  await regionReader(source, offset, header)(result, region)
  return result
}

function regionReader(source: ByteSource, offset: number, header: ArrayHeader, rowStride?: number): ReadInto {
  return async (target, region, use) => {
    if (target.length === 0) return
    const { start, levels } = planRead(header, region, rowStride)
    if (use && levels.length === 0 && source.local) {
      const runBytes = roundUp(RUN_BYTES, header.type.itemSize)
      return readInPieces(source, offset + start, target, runBytes, AT_ONCE, (_, run) => use(run))
    }
    await readLevels(source, offset + start, levels, target)
    use?.(target)
  }
}

function planRead(
  { type, shape, layout }: ArrayHeader,
  region: Region,
  rowStride?: number,
): { start: number; levels: Level[] } {
  // From the fastest axis out: grow the unbroken run while parts touch, then add a level for each axis.
  const strides = packedStrides(shape, layout, type.itemSize)
  if (rowStride) strides[0] = rowStride
  const levels: Level[] = []
  let [start, span, length] = [0, type.itemSize, type.itemSize]
  for (const axis of axesFastestFirst(shape.length, layout)) {
    const { count, step } = region[axis]
    const stride = step * strides[axis]
    start += region[axis].start * strides[axis]
    if (count > 1 && (levels.length > 0 || stride !== length)) levels.unshift({ count, stride, span, length })
    span += (count - 1) * stride
    length *= count
  }
  return { start, levels }
}

async function readLevels(
  source: ByteSource,
  start: number,
  levels: readonly Level[],
  into: Uint8Array,
): Promise<void> {
  if (levels.length === 0) return source.read(start, into)
  const [{ count, stride, span, length }, ...inner] = levels
  const isClose = (level: Level): boolean => level.stride - level.span <= maxGap(source)
  const dense = span <= MAX_SPAN && levels.every(isClose)
  if (!dense) {
    // Round trips overlap, along the innermost level that takes any.
    const areApart = stride - span > FAR_BYTES && inner.every(isClose)
    const atOnce = areApart && !source.sequential && !source.local ? AT_ONCE : 1
    return forEachAtOnce(Array(count).keys(), atOnce, (i) =>
      readLevels(source, start + i * stride, inner, into.subarray(i * length, (i + 1) * length)),
    )
  }

  const batch = Math.min(Math.ceil(MAX_SPAN / stride), count)
  const buffer = allocateBytes((batch - 1) * stride + span)
  for (let first = 0; first < count; first += batch) {
    const parts = Math.min(batch, count - first)
    await source.read(start + first * stride, buffer.subarray(0, (parts - 1) * stride + span))
    copyStrided(
      { data: into, offset: first * length, stride: levels.map((level) => level.length) },
      { data: buffer, offset: 0, stride: levels.map((level) => level.stride) },
      [parts, ...inner.map((level) => level.count)],
      levels[levels.length - 1].length,
    )
  }
}
