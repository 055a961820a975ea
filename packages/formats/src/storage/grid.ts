import {
  allocateStored,
  copyStrided,
  indicesOf,
  packedStrides,
  type Shape,
  type Stored,
  storedPerItem,
} from '@ndfile/core'
import { forEachAtOnce } from '../base/parallel'
import { breathe } from '../base/scope'
import { clipRange, type Region, regionShape, regionSize } from '../tree/region'
import type { ArrayHeader } from './strided'

export interface Tile {
  /** The index of its first element. */
  readonly origin: Shape
  /** Its shape, which is smaller at the far edges of the array. */
  readonly extent: Shape
  /** The part of it that is wanted, in the indices of the whole array. */
  readonly region: Region
}

/** The wanted part of a tile, in the tile's own indices. */
export function withinTile({ origin, region }: Tile): Region {
  return region.map((range, axis) => ({ ...range, start: range.start - origin[axis] }))
}

/** Reads a region of an array that is stored on a grid, asking once for each tile that it touches. */
export async function readTiled(
  { type, shape, layout }: ArrayHeader,
  grid: Shape,
  region: Region,
  readTile: (tile: Tile) => Promise<Stored>,
  atOnce = 1,
): Promise<Stored> {
  const single = region.every(
    ({ start, step, count }, axis) => (start % grid[axis]) + (count - 1) * step < grid[axis],
  )
  // First, so that an impossible size is refused before the tiles are counted.
  const data = allocateStored(type, single ? 0 : regionSize(region))
  if (regionSize(region) === 0) return data
  const touched = region.map(({ start, step, count }, axis) => {
    const cells: number[] = []
    for (let i = 0; i < count; ) {
      const cell = Math.floor((start + i * step) / grid[axis])
      cells.push(cell * grid[axis])
      i = Math.ceil(((cell + 1) * grid[axis] - start) / step)
    }
    return cells
  })
  const item = storedPerItem(type)
  const stride = packedStrides(regionShape(region), layout, item)

  function tileAt(cell: readonly number[]): Tile & { offset: number } {
    const origin = cell.map((index, axis) => touched[axis][index])
    const extent = origin.map((start, axis) => Math.min(grid[axis], shape[axis] - start))
    const parts = region.map((range, axis) => clipRange(range, origin[axis], origin[axis] + extent[axis]))
    return {
      origin,
      extent,
      region: parts,
      offset: parts.reduce((at, { skipped }, axis) => at + skipped * stride[axis], 0),
    }
  }

  if (single) return readTile(tileAt(shape.map(() => 0)))
  await forEachAtOnce(
    indicesOf(
      touched.map((cells) => cells.length),
      layout,
    ),
    atOnce,
    async (cell) => {
      const tile = tileAt(cell)
      const counts = regionShape(tile.region)
      const source = { data: await readTile(tile), offset: 0, stride: packedStrides(counts, layout, item) }
      copyStrided({ data, offset: tile.offset, stride }, source, counts, item)
      await breathe()
    },
  )
  return data
}
