/** Takes the tiles of a region in batches, and moves all those of a batch that are alike with one copy. */
import {
  axesFastestFirst,
  copyStrided,
  indicesOf,
  packedStrides,
  type Shape,
  type Stored,
  type StoredView,
  sizeOf,
  storedPerItem,
} from '@ndfile/core'
import { type Region, regionShape, regionSize } from '../tree/region'
import { combinations, type Segment, segmentsOf, type Tile, tileOf } from './grid'
import type { ArrayHeader } from './strided'

/** A box of neighbouring tiles that differ only in their places, told by the first of them. */
export interface Patch extends Tile {
  /** Of tiles along each axis. */
  readonly counts: Shape
}

/** Each batch is at most `most` tiles that follow each other in storage order. */
export function* batchesOf(
  header: ArrayHeader,
  grid: Shape,
  region: Region,
  most: number,
): Generator<Patch[]> {
  if (regionSize(region) === 0) return
  const { layout } = header
  const segments = segmentsOf(header, grid, region)
  const stretches: Segment[][][][] = []
  let room = most
  for (const axis of axesFastestFirst(grid.length, layout)) {
    const all = segments[axis]
    const length = Math.ceil(all.length / Math.ceil(all.length / room))
    stretches[axis] = Array.from({ length: Math.ceil(all.length / length) }, (_, i) =>
      alikeRuns(all.slice(i * length, (i + 1) * length)),
    )
    room = length < all.length ? 1 : Math.floor(room / length)
  }
  for (const stretch of combinations(stretches, layout))
    yield Array.from(combinations(stretch, layout), (runs) => ({
      ...tileOf(runs.map(([first]) => first)),
      counts: runs.map(({ length }) => length),
    }))
}

/** How many elements at the start of a region of `shape` are whole after this batch, if it ends a layer of tiles; else 0. */
export function filledBy({ layout }: ArrayHeader, shape: Shape, batch: readonly Patch[]): number {
  const { place, counts } = batch[batch.length - 1]
  const ends = place.map(({ start, count }, axis) => start + counts[axis] * count)
  const inLayer = axesFastestFirst(shape.length, layout).slice(0, -1)
  return inLayer.every((axis) => ends[axis] === shape[axis]) ? sizeOf(ends) : 0
}

function alikeRuns(segments: readonly Segment[]): Segment[][] {
  const runs: Segment[][] = []
  for (const [i, segment] of segments.entries()) {
    if (i > 0 && continues(segments[i - 1], segment)) runs[runs.length - 1].push(segment)
    else runs.push([segment])
  }
  return runs
}

function continues(a: Segment, b: Segment): boolean {
  const isCutAlike = a.within.start === b.within.start && a.within.count === b.within.count
  return b.cell === a.cell + 1 && a.extent === b.extent && isCutAlike
}

/** The places in the grid of a patch's tiles, in storage order. */
export function cellsOf({ layout }: ArrayHeader, { cell, counts }: Patch): Shape[] {
  return Array.from(indicesOf(counts, layout), (index) => index.map((i, axis) => cell[axis] + i))
}

/** The patch of just one of its tiles. */
export function narrowedTo(patch: Patch, grid: Shape, cell: Shape): Patch {
  const moved = (region: Region, pitch: Shape): Region =>
    region.map((range, axis) => ({
      ...range,
      start: range.start + (cell[axis] - patch.cell[axis]) * pitch[axis],
    }))
  return {
    ...patch,
    cell,
    region: moved(patch.region, grid),
    place: moved(patch.place, regionShape(patch.place)),
    counts: cell.map(() => 1),
  }
}

/** Packed elements: of a region, or of one chunk after another. `shape` is that of the region, or of a chunk. */
export interface Packed {
  readonly stored: Stored
  readonly shape: Shape
}

/** The decoded chunks of a patch. */
export interface Part extends Packed {
  readonly patch: Patch
  readonly stored: Uint8Array
}

/** Moves the wanted parts of a patch between its chunks and the region, as one box with twice the axes. */
export function copyPatch(
  { type, layout }: ArrayHeader,
  { counts, within, place }: Patch,
  into: 'region' | 'chunks',
  { region, chunks }: { region: Packed; chunks: Packed },
): void {
  const item = storedPerItem(type)
  function viewOf({ stored, shape }: Packed, part: Region, tileStrides: Shape): StoredView {
    const strides = packedStrides(shape, layout, item)
    const offset = part.reduce((at, { start }, axis) => at + start * strides[axis], 0)
    return {
      data: stored,
      offset,
      stride: [...tileStrides, ...part.map(({ step }, axis) => step * strides[axis])],
    }
  }
  const pitches = packedStrides(region.shape, layout, item).map((stride, axis) => stride * place[axis].count)
  const inRegion = viewOf(region, place, pitches)
  const inChunks = viewOf(chunks, within, packedStrides(counts, layout, item * sizeOf(chunks.shape)))
  const [target, source] = into === 'region' ? [inRegion, inChunks] : [inChunks, inRegion]
  copyStrided(target, source, [...counts, ...regionShape(place)], item)
}
