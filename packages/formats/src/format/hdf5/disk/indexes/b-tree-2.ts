/**
 * The index of a dataset with several unlimited axes. A record is an entry and its place in the grid (8 an axis).
 * "BTHD": the size of a node (4) and of a record (2), the depth (2), 2 bytes, the root, its count (2), the total.
 * "BTLF" has records. "BTIN" has records, then children: an address, a count, and above depth 1 a total.
 */
import type { Cursor, Shape } from '@ndfile/core'
import type { Disk } from '../disk'
import { blockReader, CHECKSUM_SIZE, type Finder, PREFIX_SIZE, readEntry } from './entries'

const widthOf = (most: number): number => Math.floor(Math.log2(most) / 8) + 1

/** A child's count and total take as few bytes as their largest values need. `pointerSizes` is by depth. */
function nodeLayout(
  disk: Disk,
  nodeSize: number,
  recordSize: number,
  depth: number,
): { countSize: number; pointerSizes: number[] } {
  const room = nodeSize - PREFIX_SIZE - CHECKSUM_SIZE
  let total = Math.floor(room / recordSize)
  const [countSize, pointerSizes] = [widthOf(total), [0]]
  for (let level = 1; level <= depth; level++) {
    const pointerSize = disk.addressSize + countSize + (level > 1 ? widthOf(total) : 0)
    const most = Math.floor((room - pointerSize) / (recordSize + pointerSize))
    total = (most + 1) * total + most
    pointerSizes.push(pointerSize)
  }
  return { countSize, pointerSizes }
}

function compare(cell: Shape, place: Cursor): number {
  for (const index of cell) {
    const difference = index - (place.uint(4) + place.uint(4) * 2 ** 32)
    if (difference !== 0) return difference
  }
  return 0
}

export function bTree2(disk: Disk, address: number, chunkBytes: number): Finder {
  const read = blockReader(disk)
  return (cell) => {
    const header = read(address, PREFIX_SIZE + 12 + disk.addressSize + disk.lengthSize, 'BTHD')
    const [nodeSize, recordSize, depth] = [header.uint(4), header.uint(2), header.uint(2)]
    const { countSize, pointerSizes } = nodeLayout(disk, nodeSize, recordSize, depth)
    const entrySize = recordSize - 8 * cell.length
    let [child, count] = [disk.address(header.skip(2)), header.uint(2)]
    for (let level = depth; child !== undefined; level--) {
      const size = PREFIX_SIZE + count * recordSize + (count + 1) * pointerSizes[level]
      const node = read(child, size, level > 0 ? 'BTIN' : 'BTLF')
      const record = (index: number): Cursor => {
        node.position = PREFIX_SIZE
        return node.skip(index * recordSize)
      }
      let [low, high] = [0, count]
      while (low < high) {
        const middle = (low + high) >> 1
        const order = compare(cell, record(middle).skip(entrySize))
        if (order === 0) return readEntry(disk, record(middle), entrySize, chunkBytes)
        if (order < 0) high = middle
        else low = middle + 1
      }
      if (level === 0) break
      const pointer = record(count).skip(low * pointerSizes[level])
      ;[child, count] = [disk.address(pointer), pointer.uint(countSize)]
    }
    return undefined
  }
}
