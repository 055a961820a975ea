import fs from 'node:fs'
import { promisify } from 'node:util'
import { NdfileError } from '@ndfile/core'
import { AT_ONCE, forEachAtOnce } from '../../base/parallel'
import { checkRange, truncated } from '../../base/source'
import type { ByteStore } from '../../base/store'
import { attempt, ioError } from './errors'

const read = promisify(fs.read)
const write = promisify(fs.write)

/** Up to here a direct call takes less time than a trip to the thread pool. */
const SYNC_BYTES = 2 ** 18
/** A large read is shared among the threads of the pool, in pieces of this size. */
const PIECE_BYTES = 2 ** 23
/** One system call moves less than 2 GiB. */
const CALL_BYTES = 2 ** 30

/** An open file descriptor. */
export class FileStore implements ByteStore {
  size: number
  readonly #writing: string
  #descriptor: number | undefined
  readonly #inFlight = new Set<Promise<unknown>>()

  /** `writing` completes "cannot …" in the message of a failed write. */
  constructor(descriptor: number, size: number, writing = 'write') {
    this.#descriptor = descriptor
    this.size = size
    this.#writing = writing
  }

  get isOpen(): boolean {
    return this.#descriptor !== undefined
  }

  get descriptor(): number {
    if (this.#descriptor === undefined)
      throw new NdfileError('usage', 'the file is closed. Read from it before closing it.')
    return this.#descriptor
  }

  readSync(offset: number, into: Uint8Array): void {
    checkRange(this, offset, into.length)
    for (let done = 0; done < into.length; ) {
      const length = Math.min(into.length - done, CALL_BYTES)
      const count = attempt('read', () => fs.readSync(this.descriptor, into, done, length, offset + done))
      if (count === 0) throw truncated(`a read at byte ${offset}`, into.length, done)
      done += count
    }
  }

  async read(offset: number, into: Uint8Array): Promise<void> {
    if (into.length <= SYNC_BYTES) return this.readSync(offset, into)
    checkRange(this, offset, into.length)
    const starts = Array.from({ length: Math.ceil(into.length / PIECE_BYTES) }, (_, i) => i * PIECE_BYTES)
    await forEachAtOnce(starts, AT_ONCE, (start) =>
      this.#readPiece(offset + start, into.subarray(start, start + PIECE_BYTES)),
    )
  }

  async #readPiece(offset: number, into: Uint8Array): Promise<void> {
    for (let done = 0; done < into.length; ) {
      const part = into.subarray(done)
      const { bytesRead } = await this.#track(
        'read',
        read(this.descriptor, part, 0, part.length, offset + done),
      )
      if (bytesRead === 0) throw truncated(`a read at byte ${offset}`, into.length, done)
      done += bytesRead
    }
  }

  writeSync(offset: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      const length = Math.min(bytes.length - done, CALL_BYTES)
      done += attempt(this.#writing, () => fs.writeSync(this.descriptor, bytes, done, length, offset + done))
    }
    this.size = Math.max(this.size, offset + bytes.length)
  }

  async write(offset: number, bytes: Uint8Array): Promise<void> {
    if (bytes.length <= SYNC_BYTES) return this.writeSync(offset, bytes)
    for (let done = 0; done < bytes.length; ) {
      const part = bytes.subarray(done, done + CALL_BYTES)
      done += (await this.#track(this.#writing, write(this.descriptor, part, 0, part.length, offset + done)))
        .bytesWritten
    }
    this.size = Math.max(this.size, offset + bytes.length)
  }

  /** Also takes note of its size, which another process may have changed. */
  stat(): fs.Stats {
    const stats = attempt('read', () => fs.fstatSync(this.descriptor))
    this.size = stats.size
    return stats
  }

  resize(size: number): void {
    attempt(this.#writing, () => fs.ftruncateSync(this.descriptor, size))
    this.size = size
  }

  /** Waits until what was written is on the disk. */
  sync(): Promise<void> {
    return this.#track(this.#writing, promisify(fs.fsync)(this.descriptor))
  }

  syncNow(): void {
    attempt(this.#writing, () => fs.fsyncSync(this.descriptor))
  }

  async #track<T>(action: string, call: Promise<T>): Promise<T> {
    this.#inFlight.add(call)
    try {
      return await call
    } catch (error) {
      throw ioError(error, action)
    } finally {
      this.#inFlight.delete(call)
    }
  }

  async close(): Promise<void> {
    const descriptor = this.#descriptor
    if (descriptor === undefined) return
    this.#descriptor = undefined
    // The number may be given to another file at once, so no call on it may still be under way.
    if (this.#inFlight.size > 0) await Promise.allSettled(this.#inFlight)
    attempt('close', () => fs.closeSync(descriptor))
  }

  /** For where nothing can wait or be reported. */
  closeNow(): void {
    this.close().catch(() => {})
  }
}

export function openStore(path: string | URL, flags: 'r' | 'r+'): FileStore {
  const descriptor = attempt('open', () => fs.openSync(path, flags))
  const stats = fs.fstatSync(descriptor)
  if (stats.isFile()) return new FileStore(descriptor, stats.size)
  fs.closeSync(descriptor)
  throw new NdfileError(
    'io',
    stats.isDirectory()
      ? 'this is a folder, not a file. Name a file inside it.'
      : 'this is not a regular file.',
  )
}
