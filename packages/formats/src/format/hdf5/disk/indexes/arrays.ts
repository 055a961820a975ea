/**
 * The indexes that list chunks by their number. A long block of entries is cut into pages, each with its own
 * checksum, and a bitmap tells which pages have been written.
 */
import type { Cursor } from '@ndfile/core'
import { type Disk, damaged } from '../disk'
import { CHECKSUM_SIZE } from '../seal'
import { PREFIX_SIZE } from '../sealed-blocks'
import { type Finder, indexReader, readEntry } from './entries'

function hasBit(bitmap: Uint8Array, index: number): boolean {
  return (bitmap[index >> 3] & (0x80 >> (index & 7))) !== 0
}

/**
 * For a dataset that cannot grow without limit.
 * "FAHD": the size of an entry (1), the log of a page's count (1), the count, the address of the block.
 * "FADB": the header's address, then the entries, or else the bitmap, with the pages after its checksum.
 */
export function fixedArray(disk: Disk, address: number, chunkBytes: number): Finder<number> {
  const read = indexReader(disk)
  const start = PREFIX_SIZE + disk.addressSize
  return (index) => {
    const header = read(address, start + 2 + disk.lengthSize, 'FAHD')
    const [entrySize, perPage] = [header.uint(1), 2 ** header.uint(1)]
    const [count, block] = [disk.length(header), disk.address(header)]
    if (index >= count) throw damaged(`the chunk index has ${count} entries, too few for its dataset`)
    if (block === undefined) return undefined
    let entries: Cursor
    if (count <= perPage) entries = read(block, start + count * entrySize, 'FADB').skip(disk.addressSize)
    else {
      const [page, bitmapSize] = [Math.floor(index / perPage), Math.ceil(count / perPage / 8)]
      if (!hasBit(read(block, start + bitmapSize, 'FADB').buffer.subarray(start), page)) return undefined
      entries = read(
        block + start + bitmapSize + CHECKSUM_SIZE + page * (perPage * entrySize + CHECKSUM_SIZE),
        Math.min(perPage, count - page * perPage) * entrySize,
      )
    }
    return readEntry(disk, entries.skip((index % perPage) * entrySize), entrySize, chunkBytes)
  }
}

/**
 * For a dataset with one unlimited axis. After the first few entries come levels of data blocks. Each level holds
 * twice the entries of the one before, by doubling the length of its blocks and their number in turn.
 * "EAHD": six settings (1 each), six statistics, the address of the index block.
 * "EAIB": the header's address, the first entries, the blocks of the low levels, an "EASB" for each other level.
 * "EASB": the header's address, the number of its first entry, the bitmap if it has pages, its blocks.
 * "EADB": the header's address, the number of its first entry, then the entries, or pages after its checksum.
 */
export function extensibleArray(disk: Disk, address: number, chunkBytes: number): Finder<number> {
  const read = indexReader(disk)
  const { addressSize, lengthSize } = disk
  const addressAt = (cursor: Cursor, index: number): number | undefined =>
    disk.address(cursor.skip(index * addressSize))

  return (index) => {
    const header = read(address, PREFIX_SIZE + 6 + 6 * lengthSize + addressSize, 'EAHD')
    const [entrySize, indexBits, firstCount, leastEntries, leastBlocks, pageBits] = header.bytes(6)
    const rootAddress = disk.address(header.skip(6 * lengthSize))
    if (rootAddress === undefined) return undefined
    const entryAt = (cursor: Cursor, at: number): ReturnType<Finder> =>
      readEntry(disk, cursor.skip(at * entrySize), entrySize, chunkBytes)

    const [lowLevels, lowBlocks] = [2 * Math.log2(leastBlocks), 2 * (leastBlocks - 1)]
    const highLevels = 1 + indexBits - Math.log2(leastEntries) - lowLevels
    const rootSize = PREFIX_SIZE + firstCount * entrySize + (1 + lowBlocks + highLevels) * addressSize
    const root = read(rootAddress, rootSize, 'EAIB').skip(addressSize)
    if (index < firstCount) return entryAt(root, index)
    root.skip(firstCount * entrySize)

    const level = Math.floor(Math.log2(Math.floor((index - firstCount) / leastEntries) + 1))
    const inLevel = index - firstCount - (2 ** level - 1) * leastEntries
    const perBlock = 2 ** Math.ceil(level / 2) * leastEntries
    const [block, inBlock] = [Math.floor(inLevel / perBlock), inLevel % perBlock]
    const perPage = 2 ** pageBits
    const [pages, page] = [perBlock > perPage ? perBlock / perPage : 0, Math.floor(inBlock / perPage)]
    const start = PREFIX_SIZE + addressSize + Math.ceil(indexBits / 8)

    function blockAddress(): number | undefined {
      if (level < lowLevels) {
        let before = 0
        for (let lower = 0; lower < level; lower++) before += blocksIn(lower)
        return addressAt(root, before + block)
      }
      const listAddress = addressAt(root, lowBlocks + level - lowLevels)
      if (listAddress === undefined) return undefined
      const bitmapSize = blocksIn(level) * Math.ceil(pages / 8)
      const list = read(listAddress, start + bitmapSize + blocksIn(level) * addressSize, 'EASB')
      const bitmap = list.skip(start - PREFIX_SIZE).bytes(bitmapSize)
      return pages === 0 || hasBit(bitmap, block * pages + page) ? addressAt(list, block) : undefined
    }

    const found = blockAddress()
    if (found === undefined) return undefined
    if (pages === 0)
      return entryAt(read(found, start + perBlock * entrySize, 'EADB').skip(start - PREFIX_SIZE), inBlock)
    const pageAddress = found + start + CHECKSUM_SIZE + page * (perPage * entrySize + CHECKSUM_SIZE)
    return entryAt(read(pageAddress, perPage * entrySize), inBlock % perPage)
  }
}

function blocksIn(level: number): number {
  return 2 ** Math.floor(level / 2)
}
