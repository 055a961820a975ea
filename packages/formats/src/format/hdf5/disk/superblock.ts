/**
 * After the signature comes a version. In 0: three more versions around a spare byte, the sizes of an address and of
 * a length, a spare byte, two sizes of B-tree nodes (2 each), flags (4), four addresses, and the root's entry, whose
 * second word is its address. In 2 and 3: the two sizes, flags (1), four addresses, and a checksum.
 */
import { hasMagic } from '@ndfile/core'
import { lookup3 } from './checksum'
import type { Disk } from './disk'

/**
 * The address of the root group, if the library would open the file without a word and needs nothing but the file:
 * it is whole, closed, and has no extension or driver of its own.
 */
export function ordinaryRoot(disk: Disk): number | undefined {
  const block = disk.at(0, 96)
  const bytes = block.buffer
  const isOld = hasMagic(bytes, '\0\0\0\0\0\x08\x08\0', 8)
  const isNew = hasMagic(bytes, '\x02\x08\x08\0', 8) || hasMagic(bytes, '\x03\x08\x08\0', 8)
  if (isOld ? !(block.skip(16).uint(2) > 0 && block.uint(2) > 0 && block.uint(4) <= 1) : !isNew)
    return undefined
  block.position = isOld ? 24 : 12
  const [base, extension, end, last] = [0, 1, 2, 3].map(() => disk.address(block))
  if (base === undefined || end === undefined || extension !== undefined || disk.end() > disk.source.size)
    return undefined
  if (isOld) return last === undefined ? disk.address(block.skip(8)) : undefined
  return lookup3(bytes.subarray(0, block.position)) === block.uint(4) ? last : undefined
}
