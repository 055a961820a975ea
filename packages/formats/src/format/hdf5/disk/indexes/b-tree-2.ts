/** The index of a dataset with several unlimited axes. A record is an entry and its place in the grid (8 an axis). */
import type { Cursor, Shape } from '@ndfile/core'
import { BTree2 } from '../b-tree-2'
import type { Disk } from '../disk'
import { type Finder, indexReader, readEntry } from './entries'

function compare(cell: Shape, place: Cursor): number {
  for (const index of cell) {
    const difference = index - (place.uint(4) + place.uint(4) * 2 ** 32)
    if (difference !== 0) return difference
  }
  return 0
}

export function bTree2(disk: Disk, address: number, chunkBytes: number): Finder {
  let tree: BTree2 | undefined
  return (cell) => {
    tree ??= new BTree2(disk, address, indexReader(disk))
    const entrySize = tree.recordSize - 8 * cell.length
    for (let place = tree.root; place; ) {
      const { record, child } = tree.node(place)
      let [low, high] = [0, place.count]
      while (low < high) {
        const middle = (low + high) >> 1
        const order = compare(cell, record(middle).skip(entrySize))
        if (order === 0) return readEntry(disk, record(middle), entrySize, chunkBytes)
        if (order < 0) high = middle
        else low = middle + 1
      }
      place = child(low)
    }
    return undefined
  }
}
