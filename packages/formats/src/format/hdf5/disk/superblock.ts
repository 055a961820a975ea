/**
 * After the signature comes a version. In 0: three more versions around a spare byte, the sizes of an address and of
 * a length, a spare byte, two sizes of B-tree nodes (2 each), flags (4), four addresses, and the root's entry, whose
 * second word is its address, before its kind (4). In 2 and 3: the two sizes, flags (1), four addresses, and a checksum.
 */
import { hasMagic, readUnsigned } from '@ndfile/core'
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
  if (!isOld && !isNew) return undefined
  block.skip(isOld ? 24 : 12)
  const [base, extension, end, last] = [0, 1, 2, 3].map(() => disk.address(block))
  const isWhole = base !== undefined && end !== undefined && base < end && disk.end() <= disk.source.size
  if (!isWhole || extension !== undefined) return undefined
  if (isNew) return lookup3(bytes.subarray(0, block.position)) === block.uint(4) ? last : undefined

  const [root, kind] = [disk.address(block.skip(8)), block.uint(4)]
  const hasUsualNodes = [16, 18].every((at) => bytes[at] > 0 && bytes[at + 1] === 0)
  return hasUsualNodes && readUnsigned(bytes, 20, 4) <= 1 && last === undefined && kind <= 1
    ? root
    : undefined
}
