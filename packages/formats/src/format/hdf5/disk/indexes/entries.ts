/** What the chunk indexes have in common. */
import type { Cursor, Shape } from '@ndfile/core'
import type { Disk } from '../disk'
import { type BlockReader, blockReader } from '../sealed-blocks'

export interface StoredChunk {
  readonly address: number
  readonly size: number
  readonly skippedFilters: number
}

/** Gives nothing for a chunk that was never written. It reads the disk, so it belongs inside `withPages`. */
export type Finder<Key = Shape> = (key: Key) => StoredChunk | undefined

export function indexReader(disk: Disk): BlockReader {
  return blockReader(disk, 'the chunk index')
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
