/**
 * Finds chunks, by the index that the layout message names. That starts with its version and class (1 each).
 * Version 3: the count of axes (1), and the address of a B-tree.
 * Versions 4 and 5: flags, the count of axes, the size of a length (1 each), the lengths of a chunk, the kind of
 * index (1), its settings, and its address.
 */
import { type Shape, sizeOf } from '@ndfile/core'
import type { Disk } from './disk'
import { extensibleArray, fixedArray } from './indexes/arrays'
import { bTree1 } from './indexes/b-tree-1'
import { bTree2 } from './indexes/b-tree-2'
import type { Finder } from './indexes/entries'
import { MESSAGES, type ObjectHeader } from './object-header'

export interface ChunkGrid {
  readonly shape: Shape
  /** Infinity for an unlimited axis. */
  readonly maxShape: Shape
  readonly chunks: Shape
  readonly itemSize: number
}

export const CHUNKED = 2
export const FLAGS = { plainEdges: 1, filteredSingle: 2 }
export const KINDS = { single: 1, implicit: 2, fixedArray: 3, extensibleArray: 4, bTree: 5 }
/** By kind. Each index repeats them in its own header. */
export const SETTINGS_SIZES = [0, 0, 0, 1, 5, 6]
const ALL_FILTERS = 0xffffffff

/** Gives nothing where there is no index yet, or one of an unknown kind. */
export function chunkFinder(disk: Disk, header: ObjectHeader, grid: ChunkGrid): Finder | undefined {
  const { shape, chunks } = grid
  const layout = header.find(MESSAGES.layout)
  const version = layout?.uint(1) ?? 0
  if (!layout || version < 3 || version > 5 || layout.uint(1) !== CHUNKED) return undefined
  if (version === 3) {
    const root = disk.address(layout.skip(1))
    return root === undefined ? undefined : bTree1(disk, root, shape, chunks)
  }

  const flags = layout.uint(1)
  const kind = layout.skip(layout.uint(1) * layout.uint(1)).uint(1)
  const size = sizeOf(chunks) * grid.itemSize
  const single =
    kind === KINDS.single && flags & FLAGS.filteredSingle
      ? { size: disk.length(layout), skippedFilters: layout.uint(4) }
      : { size, skippedFilters: 0 }
  const address = disk.address(layout.skip(SETTINGS_SIZES[kind] ?? 0))
  if (address === undefined) return undefined
  const finders: Record<number, () => Finder> = {
    [KINDS.single]: () => () => ({ address, ...single }),
    [KINDS.implicit]: () =>
      byNumber(grid, (index) => ({ address: address + index * size, size, skippedFilters: 0 })),
    [KINDS.fixedArray]: () => byNumber(grid, fixedArray(disk, address, size)),
    [KINDS.extensibleArray]: () => byNumber(grid, extensibleArray(disk, address, size)),
    [KINDS.bTree]: () => bTree2(disk, address, size),
  }
  const find = finders[kind]?.()
  if (!find || !(flags & FLAGS.plainEdges)) return find
  return (cell) => {
    const chunk = find(cell)
    const overhangs = cell.some((index, axis) => (index + 1) * chunks[axis] > shape[axis])
    return chunk && overhangs ? { ...chunk, skippedFilters: ALL_FILTERS } : chunk
  }
}

/** Chunks are numbered in C order over the largest shape, with an unlimited axis as the slowest. */
function byNumber({ maxShape, chunks }: ChunkGrid, find: Finder<number>): Finder {
  const counts = maxShape.map((length, axis) => Math.ceil(length / chunks[axis]))
  const unlimited = counts.indexOf(Number.POSITIVE_INFINITY)
  return (cell) =>
    find(
      cell.reduce(
        (number, index, axis) => (axis === unlimited ? number : number * counts[axis] + index),
        cell[unlimited] ?? 0,
      ),
    )
}
