/**
 * Variable-length text lies in collections: "GCOL", 4 bytes, the collection's size, then objects.
 * An object is an index (2), 6 bytes, its size, and its data padded to 8. Index 0 is the free space.
 * The library refuses a collection under 4 KiB, which other writers make and its earlier versions read.
 */
import { Cursor, decodeText, hasMagic, roundUp } from '@ndfile/core'
import { checkRange } from '../../../base/source'
import { withPages } from '../../../io/pages'
import { type Disk, damaged } from './disk'

/** On disk, a string is its length (4), the address of its collection, and its index there (4). */
export function heapIdSize(disk: Disk): number {
  return 8 + disk.addressSize
}

export async function readHeapStrings(disk: Disk, ids: Uint8Array): Promise<string[]> {
  const collections = new Map<number, Map<number, Uint8Array>>()
  const cursor = new Cursor(ids)
  const strings: string[] = []
  while (cursor.remaining > 0) {
    const length = cursor.uint(4)
    if (length === 0) cursor.skip(heapIdSize(disk) - 4)
    const [address, index] = length === 0 ? [0, 0] : [disk.address(cursor), cursor.uint(4)]
    if (!address) {
      strings.push('')
      continue
    }
    const objects = collections.get(address) ?? (await withPages(() => readCollection(disk, address)))
    const bytes = collections.set(address, objects).get(address)?.get(index)
    if (!bytes || bytes.length < length)
      throw damaged(`there is no string ${index} of ${length} bytes in the heap at ${address}`)
    strings.push(textOf(bytes.subarray(0, length)))
  }
  return strings
}

/** For objects that are asked for one at a time, as the strings of attributes are. */
export class GlobalHeap {
  readonly #disk: Disk
  readonly #mostKept: number
  readonly #collections = new Map<number, Map<number, Uint8Array>>()

  constructor(disk: Disk, mostKept = 8) {
    this.#disk = disk
    this.#mostKept = mostKept
  }

  /** The objects of a collection, if that takes no reading. */
  kept(address: number): Map<number, Uint8Array> | undefined {
    if (this.#collections.size > this.#mostKept) this.#collections.clear()
    return this.#collections.get(address)
  }

  read(address: number): Map<number, Uint8Array> {
    const objects = readCollection(this.#disk, address)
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

function readCollection(disk: Disk, address: number): Map<number, Uint8Array> {
  const headerSize = roundUp(8 + disk.lengthSize, 8)
  const header = disk.at(address, headerSize)
  if (!hasMagic(header.buffer, 'GCOL')) throw damaged(`there is no heap at address ${address}`)
  const size = disk.length(header.skip(8))
  checkRange(disk.source, disk.base + address, size, 'a heap')
  const cursor = new Cursor(new Uint8Array(size), 'little', headerSize)
  disk.source.readSync(disk.base + address, cursor.buffer)

  const objects = new Map<number, Uint8Array>()
  while (cursor.remaining >= headerSize) {
    const start = cursor.position
    const index = cursor.uint(2)
    if (index === 0) break
    const length = disk.length(cursor.skip(6))
    cursor.position = start + headerSize
    objects.set(index, cursor.bytes(length))
    cursor.position = roundUp(cursor.position, 8)
  }
  return objects
}
