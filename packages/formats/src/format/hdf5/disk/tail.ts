/** Adds to the end of a file that we created, once the library has closed it. Addresses take 8 bytes there. */
import { concatBytes, encodeLatin1, roundUp, unsignedBytes, writeUnsigned } from '@ndfile/core'
import { ByteSink } from '../../../base/sink'
import type { ByteStore } from '../../../base/store'
import { Disk } from './disk'

/** The library refuses a smaller collection, and a larger one could hold more objects than it can number. */
const COLLECTION = { least: 2 ** 12, most: 2 ** 19 }
/** Of a collection, and of each object in it. */
const HEAD = 16

interface Collection {
  readonly address: number
  readonly bytes: Uint8Array
  used: number
  count: number
}

export class Tail {
  readonly disk: Disk
  readonly #store: ByteStore
  readonly #start: number
  #end: number
  #collection: Collection | undefined

  constructor(store: ByteStore, base: number) {
    this.disk = new Disk(store, base)
    this.#store = store
    this.#start = this.disk.end() - base
    this.#end = this.#start
  }

  reserve(length: number): number {
    this.#end += length
    return this.#end - length
  }

  write(bytes: Uint8Array, address = this.reserve(bytes.length)): number {
    this.#store.writeSync(this.disk.base + address, bytes)
    return address
  }

  /** For what does not know its length. Nothing else may be added meanwhile. */
  async stream<T>(write: (sink: ByteSink) => Promise<T>): Promise<T> {
    const sink = new ByteSink(this.#store, this.disk.base + this.#end)
    const result = await write(sink)
    await sink.flush()
    this.#end = sink.position - this.disk.base
    return result
  }

  /** Puts an object into the global heap that `global-heap.ts` reads. Gives its collection (8) and its index (4). */
  keep(object: Uint8Array): Uint8Array {
    const size = HEAD + roundUp(object.length, 8)
    const collection = this.#collectionWithRoom(size)
    const { address, bytes, used } = collection
    writeUnsigned(bytes, used, 2, ++collection.count)
    writeUnsigned(bytes, used + 8, 8, object.length)
    bytes.set(object, used + HEAD)
    collection.used += size
    return concatBytes([unsignedBytes(address, 8), unsignedBytes(collection.count, 4)])
  }

  #collectionWithRoom(size: number): Collection {
    const last = this.#collection
    if (last && last.used + size <= last.bytes.length) return last
    this.#closeCollection()
    const usual = last ? Math.min(2 * last.bytes.length, COLLECTION.most) : COLLECTION.least
    const bytes = new Uint8Array(Math.max(usual, HEAD + size))
    bytes.set(encodeLatin1('GCOL\x01'))
    writeUnsigned(bytes, 8, 8, bytes.length)
    this.#collection = { address: this.reserve(bytes.length), bytes, used: HEAD, count: 0 }
    return this.#collection
  }

  #closeCollection(): void {
    if (!this.#collection) return
    const { address, bytes, used } = this.#collection
    if (bytes.length - used >= HEAD) writeUnsigned(bytes, used + 8, 8, bytes.length - used)
    this.write(bytes, address)
  }

  close(): void {
    this.#closeCollection()
    if (this.#end > this.#start) this.disk.setEnd(this.#store, this.disk.base + this.#end)
  }
}
