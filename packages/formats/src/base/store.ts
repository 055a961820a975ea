import { allocateBytes, LIMITS } from '@ndfile/core'
import { type ClosableSource, checkRange } from './source'

/** Bytes that can also be written at any position, growing as needed. */
export interface ByteStore extends ClosableSource {
  readSync(offset: number, into: Uint8Array): void
  write(offset: number, bytes: Uint8Array): Promise<void>
  writeSync(offset: number, bytes: Uint8Array): void
  resize(size: number): void
}

export class MemoryStore implements ByteStore {
  size = 0
  #buffer: Uint8Array = new Uint8Array(0)

  /** The contents, in a buffer of exactly their length. */
  toBytes(): Uint8Array<ArrayBuffer> {
    const { buffer } = this.#buffer
    const isExact = buffer instanceof ArrayBuffer && buffer.byteLength === this.size
    return isExact ? new Uint8Array(buffer) : this.#buffer.slice(0, this.size)
  }

  resize(size: number): void {
    if (size > this.#buffer.length) {
      const grown = allocateBytes(Math.max(size, Math.min(2 * this.#buffer.length, LIMITS.arrayBytes)))
      grown.set(this.#buffer.subarray(0, this.size))
      this.#buffer = grown
    }
    this.#buffer.fill(0, size, this.size)
    this.size = size
  }

  readSync(offset: number, into: Uint8Array): void {
    checkRange(this, offset, into.length)
    into.set(this.#buffer.subarray(offset, offset + into.length))
  }

  writeSync(offset: number, bytes: Uint8Array): void {
    this.resize(Math.max(this.size, offset + bytes.length))
    this.#buffer.set(bytes, offset)
  }

  async read(offset: number, into: Uint8Array): Promise<void> {
    this.readSync(offset, into)
  }

  async write(offset: number, bytes: Uint8Array): Promise<void> {
    this.writeSync(offset, bytes)
  }

  async close(): Promise<void> {
    this.#buffer = new Uint8Array(0)
    this.size = 0
  }
}

export async function commitAfter(output: Output, write: (store: ByteStore) => Promise<void>): Promise<void> {
  try {
    await write(output.store)
    await output.commit()
  } catch (error) {
    await output.abandon()
    throw error
  }
}

/** A file being written, which takes the target's name only once it is whole. */
export interface Output {
  readonly store: ByteStore
  commit(): Promise<void>
  abandon(): Promise<void>
}
