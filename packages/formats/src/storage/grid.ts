/** The geometry of an array that is cut into equal boxes. */
import {
  allocateBytes,
  allocateStored,
  axesFastestFirst,
  copyStrided,
  type DataType,
  indicesOf,
  type Layout,
  packedStrides,
  type Range,
  type Shape,
  type Stored,
  sizeOf,
  storedPerItem,
} from '@ndfile/core'
import { breathe } from '../base/scope'
import { clipRange, type Region, regionShape, regionSize, wholeRegion } from '../tree/region'
import type { ArrayHeader } from './strided'

/** A box of the grid that a region touches. */
export interface Tile {
  /** Its place in the grid. */
  readonly cell: Shape
  /** Its shape, which is smaller at the far edges of the array. */
  readonly extent: Shape
  /** The part of it that is wanted, in the indices of the whole array. */
  readonly region: Region
  /** The same in its own indices. */
  readonly within: Region
  /** The same in the indices of the region. */
  readonly place: Region
}

/** What a tile is along one axis. */
export interface Segment {
  readonly cell: number
  readonly extent: number
  readonly region: Range
  readonly within: Range
  readonly place: Range
}

/** Those that a region touches, for each axis. */
export function segmentsOf({ shape }: ArrayHeader, grid: Shape, region: Region): Segment[][] {
  return region.map((range, axis) => {
    const segments: Segment[] = []
    for (let done = 0; done < range.count; ) {
      const cell = Math.floor((range.start + done * range.step) / grid[axis])
      const origin = cell * grid[axis]
      const extent = Math.min(grid[axis], shape[axis] - origin)
      const { start, step, count } = clipRange(range, origin, origin + grid[axis])
      segments.push({
        cell,
        extent,
        region: { start, step, count },
        within: { start: start - origin, step, count },
        place: { start: done, step: 1, count },
      })
      done += count
    }
    return segments
  })
}

export function tileOf(segments: readonly Segment[]): Tile {
  return {
    cell: segments.map(({ cell }) => cell),
    extent: segments.map(({ extent }) => extent),
    region: segments.map(({ region }) => region),
    within: segments.map(({ within }) => within),
    place: segments.map(({ place }) => place),
  }
}

/** Each way to take one choice for every axis, in storage order. */
export function* combinations<T>(choices: readonly (readonly T[])[], layout: Layout): Generator<T[]> {
  const counts = choices.map(({ length }) => length)
  for (const index of indicesOf(counts, layout)) yield index.map((i, axis) => choices[axis][i])
}

/** In storage order. */
export function* tilesOf(header: ArrayHeader, grid: Shape, region: Region): Generator<Tile> {
  if (regionSize(region) === 0) return
  for (const segments of combinations(segmentsOf(header, grid, region), header.layout)) yield tileOf(segments)
}

/** Packed elements of `shape`, and the part of them that is meant. */
export interface Box {
  readonly stored: Stored
  readonly shape: Shape
  readonly part: Region
}

export function wholeBox(stored: Stored, shape: Shape): Box {
  return { stored, shape, part: wholeRegion(shape) }
}

export function copyBox({ type, layout }: Omit<ArrayHeader, 'shape'>, target: Box, source: Box): void {
  const item = storedPerItem(type)
  const [to, from] = [target, source].map(({ stored, shape, part }) => {
    const strides = packedStrides(shape, layout, item)
    const offset = part.reduce((at, { start }, axis) => at + start * strides[axis], 0)
    return { data: stored, offset, stride: part.map(({ step }, axis) => step * strides[axis]) }
  })
  copyStrided(to, from, regionShape(source.part), item)
}

/** The elements of a box, side by side; its own `stored` where that is all of it. */
export function gatherBox(header: Omit<ArrayHeader, 'shape'>, box: Box): Stored {
  if (regionSize(box.part) === sizeOf(box.shape)) return box.stored
  const stored = allocateStored(header.type, regionSize(box.part))
  copyBox(header, wholeBox(stored, regionShape(box.part)), box)
  return stored
}

/** Elements that each have the bytes of `fill`, or else zeros. */
export function filled({ type, fill }: { type: DataType; fill?: Uint8Array }, count: number): Uint8Array {
  const bytes = allocateBytes(count * type.itemSize)
  if (count === 0 || !fill?.some((byte) => byte !== 0)) return bytes
  bytes.set(fill)
  for (let done = fill.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done)
  return bytes
}

export function isInOneTile(grid: Shape, region: Region): boolean {
  const fits = region.every(
    ({ start, step, count }, axis) => (start % grid[axis]) + (count - 1) * step < grid[axis],
  )
  return fits && regionSize(region) > 0
}

/** Reads a region by asking once, in turn, for its part of each tile. */
export async function readTiled(
  header: ArrayHeader,
  grid: Shape,
  region: Region,
  readTile: (tile: Tile) => Promise<Stored>,
): Promise<Stored> {
  const tiles = tilesOf(header, grid, region)
  if (isInOneTile(grid, region)) return readTile([...tiles][0])
  // First, so that an impossible size is refused before the tiles are counted.
  const stored = allocateStored(header.type, regionSize(region))
  for (const tile of tiles) {
    const target = { stored, shape: regionShape(region), part: tile.place }
    copyBox(header, target, wholeBox(await readTile(tile), regionShape(tile.region)))
    await breathe()
  }
  return stored
}

/** The fewest boxes that hold the elements from `start` up to `end`, as they are counted in `layout`. */
export function boxesOfRun(shape: Shape, layout: Layout, start: number, end: number): Region[] {
  if (shape.length === 0) return start < end ? [[]] : []
  const strides = packedStrides(shape, layout, 1)
  const slowestFirst = axesFastestFirst(shape.length, layout).reverse()
  const boxes: Region[] = []
  for (let at = start; at < end; at += regionSize(boxes[boxes.length - 1])) {
    const rank = slowestFirst.findIndex((axis) => at % strides[axis] === 0 && at + strides[axis] <= end)
    boxes.push(
      shape.map((length, axis) => {
        const index = Math.floor(at / strides[axis]) % length
        const most = slowestFirst.indexOf(axis) < rank ? 1 : Math.floor((end - at) / strides[axis])
        return { start: index, step: 1, count: Math.min(most, length - index) }
      }),
    )
  }
  return boxes
}
