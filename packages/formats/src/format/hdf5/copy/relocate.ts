/** Stored elements may point into their file. In a copy they have to point to the same things in the new one. */
import { Cursor, copyOf, readUnsigned, unsignedBytes } from '@ndfile/core'
import type { TypeDetails } from '../disk/datatype'
import { damaged } from '../disk/disk'
import { GlobalHeap } from '../disk/global-heap'
import type { Tail } from '../disk/tail'
import type { H5File } from '../file'

function partsOf({ members, base }: TypeDetails): TypeDetails[] {
  return [...(members?.values() ?? []), ...(base ? [base] : [])]
}

export function hasPointers(type: TypeDetails): boolean {
  return type.pointer !== undefined || partsOf(type).some(hasPointers)
}

export function hasReferences(type: TypeDetails): boolean {
  return type.pointer === 'object' || type.pointer === 'region' || partsOf(type).some(hasReferences)
}

/** Ours are 8 bytes long, so those of another size would not leave the elements as they are. */
export function canRelocate({ disk }: H5File, type: TypeDetails): boolean {
  return disk.addressSize === 8 || !hasPointers(type)
}

const COLLECTIONS_KEPT = 16

export class Relocator {
  readonly #file: H5File
  readonly #heap: GlobalHeap

  constructor(file: H5File) {
    this.#file = file
    this.#heap = new GlobalHeap(file.disk, COLLECTIONS_KEPT)
  }

  /** `newAddress` gives the place of an object in the new file. */
  async relocate(
    elements: Uint8Array,
    type: TypeDetails,
    tail: Tail,
    newAddress: (old: number) => number,
  ): Promise<Uint8Array> {
    if (!hasPointers(type)) return elements

    const moveObject = (bytes: Uint8Array): void => {
      // Some writers mark a null reference with all ones.
      const old = this.#file.disk.address(new Cursor(bytes))
      if (old) bytes.set(unsignedBytes(newAddress(old), 8))
    }

    /** A sequence is a length (4) and an ID in the heap. A region is an ID of a dataset's address and a selection. */
    const moveHeapObject = async (bytes: Uint8Array, { base }: TypeDetails): Promise<void> => {
      const id = bytes.subarray(base ? 4 : 0)
      const object = await this.#heapObject(id, base ? readUnsigned(bytes, 0, 4) * base.size : 8)
      if (!object) return void bytes.fill(0)
      if (base) await move(object, base)
      else moveObject(object)
      id.set(base || readUnsigned(object, 0, 8) > 0 ? tail.keep(object) : new Uint8Array(id.length))
    }

    async function move(bytes: Uint8Array, part: TypeDetails): Promise<void> {
      const { size, pointer, members, base } = part
      if (!hasPointers(part) || size === 0) return
      if (base && !pointer) return move(bytes, base)
      for (let at = 0; at + size <= bytes.length; at += size) {
        const element = bytes.subarray(at, at + size)
        if (pointer === 'object') moveObject(element)
        else if (pointer) await moveHeapObject(element, part)
        for (const { offset = 0, ...member } of members?.values() ?? [])
          await move(element.subarray(offset, offset + member.size), member)
      }
    }

    const result = copyOf(elements)
    await move(result, type)
    return result
  }

  async #heapObject(id: Uint8Array, leastLength: number): Promise<Uint8Array | undefined> {
    const { disk, connection } = this.#file
    const cursor = new Cursor(id)
    const [address, index] = [disk.address(cursor), cursor.uint(4)]
    if (!address) return undefined
    if (leastLength === 0) return new Uint8Array(0)
    const objects = this.#heap.kept(address) ?? (await connection.use(() => this.#heap.read(address)))
    const object = objects.get(index)
    if (object && object.length >= leastLength) return copyOf(object)
    throw damaged(`there is no object ${index} of ${leastLength} bytes in the heap at ${address}`)
  }
}
