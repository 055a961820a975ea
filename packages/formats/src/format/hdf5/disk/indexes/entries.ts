/** What the chunk indexes have in common. */
import { Cursor, hasMagic, readUnsigned, type Shape } from '@ndfile/core'
import { lookup3 } from '../checksum'
import { type Disk, damaged } from '../disk'

export interface StoredChunk {
  readonly address: number
  readonly size: number
  readonly skippedFilters: number
}

/** Gives nothing for a chunk that was never written. It reads the disk, so it belongs inside `withPages`. */
export type Finder<Key = Shape> = (key: Key) => StoredChunk | undefined

export const CHECKSUM_SIZE = 4
/** A signature (4), a version (1), and what the index is of (1). */
export const PREFIX_SIZE = 6
const BLOCKS_KEPT = 1024

/** Gives the `length` bytes that a checksum follows, from after the prefix where there is a signature. */
export type BlockReader = (address: number, length: number, signature?: string) => Cursor

export function blockReader(disk: Disk): BlockReader {
  const blocks = new Map<number, Uint8Array>()
  return (address, length, signature = '') => {
    let bytes = blocks.get(address)
    if (bytes?.length !== length) {
      const { buffer } = disk.at(address, length + CHECKSUM_SIZE)
      bytes = buffer.subarray(0, length)
      if (!hasMagic(bytes, signature) || lookup3(bytes) !== readUnsigned(buffer, length, CHECKSUM_SIZE))
        throw damaged(`the chunk index fails its checksum at address ${address}`)
      if (blocks.size > BLOCKS_KEPT) blocks.clear()
      blocks.set(address, bytes)
    }
    return new Cursor(bytes, 'little', signature ? PREFIX_SIZE : 0)
  }
}

/** An address. In a dataset with filters, the stored size and a mask of skipped filters (4) follow. */
export function readEntry(
  disk: Disk,
  cursor: Cursor,
  entrySize: number,
  chunkBytes: number,
): StoredChunk | undefined {
  const address = disk.address(cursor)
  if (address === undefined) return undefined
  if (entrySize === disk.addressSize) return { address, size: chunkBytes, skippedFilters: 0 }
  return { address, size: cursor.uint(entrySize - disk.addressSize - 4), skippedFilters: cursor.uint(4) }
}
