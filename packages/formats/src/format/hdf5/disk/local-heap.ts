/** A heap of names: "HEAP", 4 bytes, the size of its data, a free list, and the address of its data. */
import { type Cursor, hasMagic } from '@ndfile/core'
import { type Disk, damaged } from './disk'

/** Gives the name at an offset. `owner` starts with the heap's address. */
export function localHeap(disk: Disk, owner: Cursor): (offset: number) => Uint8Array {
  const heap = disk.at(disk.address(owner) ?? -1, 8 + 2 * disk.lengthSize + disk.addressSize).skip(8)
  if (!hasMagic(heap.buffer, 'HEAP\0')) throw damaged('a heap of names is missing')
  const size = disk.length(heap)
  const address = disk.address(heap.skip(disk.lengthSize))
  if (address === undefined) throw damaged('a heap of names has no data')
  const names = disk.at(address, size).buffer
  return (offset) => {
    const end = names.indexOf(0, offset)
    if (end < 0) throw damaged(`the heap at address ${address} has no name at ${offset}`)
    return names.subarray(offset, end)
  }
}
