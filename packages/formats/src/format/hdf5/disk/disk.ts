/**
 * h5wasm hides facts that exact reading needs: which bits of a number count, which long double is meant,
 * whether data lies in other files. This folder reads those few structures from the file itself.
 */
import {
  Cursor,
  checkLimit,
  concatBytes,
  NdfileError,
  toLength,
  unsignedBytes,
  writeUnsigned,
} from '@ndfile/core'
import type { SyncSource } from '../../../base/source'
import { checkRange } from '../../../base/source'
import type { ByteStore } from '../../../base/store'
import { lookup3 } from './checksum'

export function damaged(problem: string): NdfileError {
  return new NdfileError('corrupt', `${problem}. The file is damaged: restore it from a good copy.`)
}

/** For reading what the library could read too. Where that fails, the library has the last word. */
export function unlessOdd<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof NdfileError) return undefined
    throw error
  }
}

/** With the root group's header after it, which no file lacks. */
const SMALLEST_SUPERBLOCK = 96
const SWMR_WRITER = 4
const SLAB_BYTES = 2 ** 14

export class Disk {
  readonly source: SyncSource
  /** Where the superblock is. Addresses count from there. */
  readonly base: number
  readonly addressSize: number
  readonly lengthSize: number
  #slab = new ArrayBuffer(0)
  #used = 0

  constructor(source: SyncSource, base: number) {
    this.source = source
    this.base = base
    checkRange(source, base, SMALLEST_SUPERBLOCK, 'the superblock')
    // After the signature: the version, then (before version 2) four more version bytes, then the two sizes.
    const superblock = this.at(8, 8)
    if (superblock.uint(1) < 2) superblock.skip(4)
    this.addressSize = superblock.uint(1)
    this.lengthSize = superblock.uint(1)
  }

  /** From version 3 on, the superblock's flags follow the two sizes. */
  hasSwmrWriter(): boolean {
    const [version, , , flags] = this.at(8, 4).buffer
    return version >= 3 && (flags & SWMR_WRITER) !== 0
  }

  /** Where the library takes the file to end, counted from its very start. */
  end(): number {
    // The base address follows the fixed fields. After it come one other address, and the end.
    const version = this.at(8, 1).uint(1)
    const addresses = this.at([24, 28][version] ?? 12, 3 * this.addressSize)
    const [base = 0, , end = 0] = [0, 1, 2].map(() => this.address(addresses))
    return this.base + end - base
  }

  /** For a superblock of version 2 or 3, which ends with the root's address and a checksum. */
  setEnd(store: Pick<ByteStore, 'writeSync'>, end: number): void {
    const size = this.addressSize
    const superblock = this.at(0, 12 + 4 * size)
    writeUnsigned(superblock.buffer, 12 + 2 * size, size, end - this.base + superblock.skip(12).uint(size))
    store.writeSync(this.base, concatBytes([superblock.buffer, unsignedBytes(lookup3(superblock.buffer), 4)]))
  }

  at(address: number, length: number): Cursor {
    checkRange(this.source, this.base + address, length, 'a structure')
    checkLimit('headerBytes', length)
    const bytes = this.#room(length)
    this.source.readSync(this.base + address, bytes)
    return new Cursor(bytes)
  }

  /** Small structures share a buffer, since each buffer costs an allocation outside the heap, and its release. */
  #room(length: number): Uint8Array {
    if (length > SLAB_BYTES / 8) return new Uint8Array(length)
    if (this.#used + length > this.#slab.byteLength) {
      this.#slab = new ArrayBuffer(SLAB_BYTES)
      this.#used = 0
    }
    this.#used += length
    return new Uint8Array(this.#slab, this.#used - length, length)
  }

  /** For a structure whose length is not known yet. */
  upTo(address: number, length: number): Cursor {
    return this.at(address, Math.max(Math.min(length, this.source.size - this.base - address), 1))
  }

  /** All ones stands for "nowhere". */
  address(cursor: Cursor): number | undefined {
    return optional(cursor, this.addressSize)
  }

  /** All ones stands for "unlimited". */
  length(cursor: Cursor): number {
    return optional(cursor, this.lengthSize) ?? Number.POSITIVE_INFINITY
  }
}

function optional(cursor: Cursor, size: number): number | undefined {
  // Nearly all have 8 bytes and are far below 2^53, and a bigint takes many times as long.
  const { buffer, position } = cursor
  if (size === 8 && buffer[position + 6] === 0 && buffer[position + 7] === 0) {
    const small = cursor.uint(6)
    cursor.skip(2)
    return small
  }
  const value = cursor.bigUint(size)
  return BigInt.asIntN(8 * size, value) === -1n ? undefined : toLength(value)
}
