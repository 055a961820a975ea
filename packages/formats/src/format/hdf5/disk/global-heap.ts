/**
 * Variable-length text lies in collections: "GCOL", 4 bytes, the collection's size, then objects.
 * An object is an index (2), 6 bytes, its size, and its data padded to 8. Index 0 is the free space.
 * The library refuses a collection under 4 KiB, which other writers make and its earlier versions read.
 */
import { allocateStrings, Cursor, decodeText, hasMagic, roundUp, Utf8Batch } from '@ndfile/core'
import { checkRange } from '../../../base/source'
import { withPages } from '../../../io/pages'
import { type Disk, damaged } from './disk'

/** On disk, a string is its length (4), the address of its collection, and its index there (4). */
export function heapIdSize(disk: Disk): number {
  return 8 + disk.addressSize
}

export async function readHeapStrings(disk: Disk, ids: Uint8Array): Promise<string[]> {
  const collections = new Map<number, Collection>()
  const cursor = new Cursor(ids)
  const batch = new Utf8Batch(allocateStrings(ids.length / heapIdSize(disk)))
  while (cursor.remaining > 0) {
    const length = cursor.uint(4)
    if (length === 0) cursor.skip(heapIdSize(disk) - 4)
    const address = length === 0 ? 0 : disk.address(cursor)
    const index = length === 0 ? 0 : cursor.uint(4)
    if (!address) {
      batch.add(ids, 0, 0)
      continue
    }
    let collection = collections.get(address)
    if (!collection) {
      collection = await withPages(() => new Collection(disk, address))
      collections.set(address, collection)
    }
    const { bytes, starts, lengths } = collection
    if (!(lengths[index] >= length))
      throw damaged(`there is no string ${index} of ${length} bytes in the heap at ${address}`)
    batch.addTerminated(bytes, starts[index], starts[index] + length)
  }
  return batch.finish()
}

/** For objects that are asked for one at a time, as the strings of attributes are. */
export class GlobalHeap {
  readonly #disk: Disk
  readonly #mostKept: number
  readonly #collections = new Map<number, Collection>()

  constructor(disk: Disk, mostKept = 8) {
    this.#disk = disk
    this.#mostKept = mostKept
  }

  /** The objects of a collection, if that takes no reading. */
  kept(address: number): Collection | undefined {
    if (this.#collections.size > this.#mostKept) this.#collections.clear()
    return this.#collections.get(address)
  }

  read(address: number): Collection {
    const objects = new Collection(this.#disk, address)
    this.#collections.set(address, objects)
    return objects
  }

  /** Absent unless the heap has an object of just the length that `id` tells. */
  sequence(id: Cursor, itemSize: number): Uint8Array | undefined {
    const [length, address, index] = [id.uint(4), this.#disk.address(id), id.uint(4)]
    if (!address) return undefined
    const bytes = (this.kept(address) ?? this.read(address)).get(index)
    return bytes?.length === length * itemSize ? bytes : undefined
  }

  string(id: Cursor): string | undefined {
    const bytes = this.sequence(id, 1)
    return bytes && textOf(bytes)
  }
}

function textOf(bytes: Uint8Array): string {
  const terminator = bytes.indexOf(0)
  return decodeText(terminator < 0 ? bytes : bytes.subarray(0, terminator))
}

class Collection {
  readonly bytes: Uint8Array
  /** Of the data of each object, by its index. */
  readonly starts: number[] = [0]
  readonly lengths: number[] = [-1]

  constructor(disk: Disk, address: number) {
    const headerSize = roundUp(8 + disk.lengthSize, 8)
    const header = disk.at(address, headerSize)
    if (!hasMagic(header.buffer, 'GCOL')) throw damaged(`there is no heap at address ${address}`)
    const size = disk.length(header.skip(8))
    checkRange(disk.source, disk.base + address, size, 'a heap')
    this.bytes = new Uint8Array(size)
    disk.source.readSync(disk.base + address, this.bytes)

    for (const cursor = new Cursor(this.bytes, 'little', headerSize); cursor.remaining >= headerSize; ) {
      const start = cursor.position + headerSize
      const index = cursor.uint(2)
      if (index === 0) break
      const length = disk.length(cursor.skip(6))
      cursor.position = start
      cursor.position = roundUp(cursor.skip(length).position, 8)
      this.starts[index] = start
      this.lengths[index] = length
    }
  }

  get(index: number): Uint8Array | undefined {
    const [start, length] = [this.starts[index], this.lengths[index]]
    return length >= 0 ? this.bytes.subarray(start, start + length) : undefined
  }
}
