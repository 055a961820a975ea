/** Where the data of a dataset lies. */
import { type Disk, damaged } from './disk'
import { MESSAGES, type ObjectHeader } from './object-header'

const CONTIGUOUS = 1

/** The address of data that lies in one run in this file, and has been written. */
export function contiguousAddress(disk: Disk, header: ObjectHeader): number | undefined {
  const layout = header.find(MESSAGES.layout)
  // Before version 3, the message was laid out otherwise; such files are left to the library.
  if (!layout || layout.uint(1) < 3 || layout.uint(1) !== CONTIGUOUS) return undefined
  return disk.address(layout)
}

export interface ExternalPart {
  readonly name: string
  readonly offset: number
  readonly size: number
}

/** The raw files that hold the data, one after another. */
export function externalParts(disk: Disk, header: ObjectHeader): ExternalPart[] | undefined {
  const list = header.find(MESSAGES.externalFiles)
  if (!list) return undefined
  const count = list.skip(6).uint(2)
  // The names are in a local heap: "HEAP", 4 bytes, the size of its data, a free list, the data's address.
  const heap = disk.at(disk.address(list) ?? -1, 8 + 2 * disk.lengthSize + disk.addressSize).skip(8)
  const namesSize = disk.length(heap)
  const namesAddress = disk.address(heap.skip(disk.lengthSize))
  if (namesAddress === undefined) throw damaged('the names of its external files are missing')
  const names = disk.at(namesAddress, namesSize)
  return Array.from({ length: count }, () => {
    names.position = 0
    return {
      name: names.skip(disk.length(list)).cString(),
      offset: disk.length(list),
      size: disk.length(list),
    }
  })
}
