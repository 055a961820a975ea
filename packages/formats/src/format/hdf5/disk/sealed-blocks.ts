/** The indexes and heaps of HDF5 1.8 and later are blocks that each end in a checksum. */
import { Cursor, hasMagic, readUnsigned } from '@ndfile/core'
import { lookup3 } from './checksum'
import { type Disk, damaged } from './disk'
import { CHECKSUM_SIZE } from './seal'

/** A signature (4), a version (1), and what the index is of (1). */
export const PREFIX_SIZE = 6
const BLOCKS_KEPT = 1024

/** Gives the `length` bytes that a checksum follows, from after the prefix where there is a signature. */
export type BlockReader = (address: number, length: number, signature?: string) => Cursor

/** `what` names the blocks in an error. */
export function blockReader(disk: Disk, what: string): BlockReader {
  const blocks = new Map<number, Uint8Array>()
  return (address, length, signature = '') => {
    let bytes = blocks.get(address)
    if (bytes?.length !== length) {
      const { buffer } = disk.at(address, length + CHECKSUM_SIZE)
      bytes = buffer.subarray(0, length)
      if (!hasMagic(bytes, signature) || lookup3(bytes) !== readUnsigned(buffer, length, CHECKSUM_SIZE))
        throw damaged(`${what} fails its checksum at address ${address}`)
      if (blocks.size > BLOCKS_KEPT) blocks.clear()
      blocks.set(address, bytes)
    }
    return new Cursor(bytes, 'little', signature ? PREFIX_SIZE : 0)
  }
}
