/**
 * "BTHD": the size of a node (4) and of a record (2), the depth (2), 2 bytes, the root, its count (2), the total.
 * "BTLF" has records. "BTIN" has records, then children: an address, a count, and above depth 1 a total.
 */
import { type Cursor, checkLimit } from '@ndfile/core'
import type { Disk } from './disk'
import { CHECKSUM_SIZE } from './seal'
import { type BlockReader, PREFIX_SIZE } from './sealed-blocks'

export interface NodePlace {
  readonly address: number
  /** 0 for a leaf. */
  readonly level: number
  readonly count: number
}

export interface BTreeNode {
  /** Good until the next call. */
  record(index: number): Cursor
  /** The one before that record. Absent in a leaf. */
  child(index: number): NodePlace | undefined
}

const widthOf = (most: number): number => Math.floor(Math.log2(Math.max(most, 1)) / 8) + 1

export class BTree2 {
  readonly recordSize: number
  readonly total: number
  readonly root: NodePlace | undefined
  readonly #disk: Disk
  readonly #read: BlockReader
  /** A child's count and total take as few bytes as their largest values need. */
  readonly #countSize: number
  /** By level. */
  readonly #pointerSizes = [0]

  constructor(disk: Disk, address: number, read: BlockReader) {
    const header = read(address, PREFIX_SIZE + 12 + disk.addressSize + disk.lengthSize, 'BTHD')
    const [nodeSize, recordSize, depth] = [header.uint(4), header.uint(2), header.uint(2)]
    checkLimit('nesting', depth)
    const [root, count] = [disk.address(header.skip(2)), header.uint(2)]
    this.recordSize = recordSize
    this.total = disk.length(header)
    this.root = root === undefined ? undefined : { address: root, level: depth, count }
    this.#disk = disk
    this.#read = read

    const room = nodeSize - PREFIX_SIZE - CHECKSUM_SIZE
    let below = Math.floor(room / recordSize)
    this.#countSize = widthOf(below)
    for (let level = 1; level <= depth; level++) {
      const pointerSize = disk.addressSize + this.#countSize + (level > 1 ? widthOf(below) : 0)
      const most = Math.floor((room - pointerSize) / (recordSize + pointerSize))
      below = (most + 1) * below + most
      this.#pointerSizes.push(pointerSize)
    }
  }

  node({ address, level, count }: NodePlace): BTreeNode {
    const pointerSize = this.#pointerSizes[level]
    const size = PREFIX_SIZE + count * this.recordSize + (count + 1) * pointerSize
    const cursor = this.#read(address, size, level > 0 ? 'BTIN' : 'BTLF')
    const record = (index: number): Cursor => {
      cursor.position = PREFIX_SIZE
      return cursor.skip(index * this.recordSize)
    }
    const child = (index: number): NodePlace | undefined => {
      if (level === 0) return undefined
      const pointer = record(count).skip(index * pointerSize)
      return {
        address: this.#disk.address(pointer) ?? -1,
        level: level - 1,
        count: pointer.uint(this.#countSize),
      }
    }
    return { record, child }
  }

  /** In no particular order. */
  records(): Uint8Array[] {
    const records: Uint8Array[] = []
    const places = new Map(this.root && [[this.root.address, this.root]])
    // Setting an address that is already there adds no turn, so a loop ends.
    for (const place of places.values()) {
      const { record, child } = this.node(place)
      for (let i = 0; i <= place.count; i++) {
        if (i < place.count) checkLimit('variables', records.push(record(i).bytes(this.recordSize)))
        const next = child(i)
        if (next) places.set(next.address, next)
      }
    }
    return records
  }
}
