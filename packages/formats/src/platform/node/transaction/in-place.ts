import type fs from 'node:fs'
import { copyOf, NdfileError } from '@ndfile/core'
import { HeldPages, type Patch } from '../../../base/held-pages'
import { breathe } from '../../../base/scope'
import { checkRange } from '../../../base/source'
import type { ByteStore } from '../../../base/store'
import { succeeds } from '../errors'
import type { FileStore } from '../file-store'
import type { Entry, Journal } from './journal'
import { fingerprintOf, inodeOf, undo } from './undo'

const SAMPLE_BYTES = 2 ** 8
/** Writes are synchronous, so that none can land after an undo at exit. This many bytes hold up nobody. */
const PIECE_BYTES = 2 ** 22
/** For so few bytes, an entry of their own in the journal would take longer than writing them. */
const HELD_BYTES = 2 ** 16
const NOTHING = new Uint8Array(0)

/**
 * A file as an append sees it. What is written past the old end goes to the disk, where nothing refers to it
 * yet. Changes to the old bytes stay in memory until the commit, as does a small addition that is the only one.
 * Each step is in the journal before it is taken.
 */
export class InPlace implements ByteStore {
  size: number
  readonly #file: FileStore
  readonly #stats: fs.Stats
  readonly #old: HeldPages
  readonly #openJournal: () => Journal
  #begun: { journal: Journal; fingerprint: number } | undefined
  #patches: readonly Patch[] = []
  /** Belongs at the old end, and is not on the disk yet. */
  #tail: Uint8Array | undefined
  #isOver = false

  constructor(file: FileStore, stats: fs.Stats, openJournal: () => Journal) {
    this.size = file.size
    this.#file = file
    this.#stats = stats
    this.#old = new HeldPages(file)
    this.#openJournal = openJournal
  }

  readSync(offset: number, into: Uint8Array): void {
    checkRange(this, offset, into.length)
    this.#storeUpTo(offset + into.length)
    this.#old.readSync(offset, into)
  }

  async read(offset: number, into: Uint8Array): Promise<void> {
    checkRange(this, offset, into.length)
    this.#storeUpTo(offset + into.length)
    await this.#old.read(offset, into)
  }

  writeSync(offset: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return
    this.#clearUpTo(offset)
    const held = Math.min(Math.max(this.#old.size - offset, 0), bytes.length)
    this.#old.writeSync(offset, bytes.subarray(0, held))
    if (held < bytes.length) {
      this.#storeTail()
      if (offset > this.#file.size) this.resize(offset)
      if (!this.#begun && bytes.length - held <= HELD_BYTES) this.#tail = copyOf(bytes.subarray(held))
      else this.#store(offset + held, bytes.subarray(held))
    }
    this.size = Math.max(this.size, offset + bytes.length)
  }

  async write(offset: number, bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; done += PIECE_BYTES) {
      if (done > 0) await breathe()
      this.writeSync(offset + done, bytes.subarray(done, done + PIECE_BYTES))
    }
  }

  resize(size: number): void {
    this.#clearUpTo(size)
    this.#storeTail()
    const stored = Math.max(size, this.#old.size)
    if (stored !== this.#file.size) {
      this.#announce(stored, new Uint8Array(Math.min(Math.max(stored - this.#file.size, 0), SAMPLE_BYTES)))
      this.#file.resize(stored)
    }
    this.size = size
  }

  #store(offset: number, bytes: Uint8Array): Journal {
    const added = bytes.subarray(this.#file.size - offset)
    const journal = this.#announce(this.#file.size + added.length, added.subarray(0, SAMPLE_BYTES))
    this.#file.writeSync(offset, bytes)
    return journal
  }

  #storeTail(): Journal | undefined {
    const journal = this.#tail && this.#store(this.#old.size, this.#tail)
    this.#tail = undefined
    return journal
  }

  #storeUpTo(end: number): void {
    if (end > this.#old.size) this.#storeTail()
  }

  /** Old bytes that were cut off must come back as zeros. */
  #clearUpTo(offset: number): void {
    // The HDF5 library may still hold a file whose closing failed.
    if (this.#isOver) throw new NdfileError('io', 'the append is over.')
    const length = Math.min(offset, this.#old.size) - this.size
    if (length > 0) this.#old.writeSync(this.size, new Uint8Array(length))
  }

  #announce(to: number, sample: Entry['sample']): Journal {
    this.#begun ??= { journal: this.#openJournal(), fingerprint: fingerprintOf(this.#file) }
    const { journal, fingerprint } = this.#begun
    const [inode, size, from] = [inodeOf(this.#stats), this.#old.size, this.#file.size]
    journal.record({ inode, size, fingerprint, from, to, sample, patches: this.#patches })
    return journal
  }

  /** Clearing the journal is the moment of success. With `sync`, each step is on the disk before the next. */
  async commit(sync: boolean): Promise<void> {
    const file = this.#file
    this.#patches = this.#old.patches()
    // The entry for a held tail has the patches too.
    const announced = this.#storeTail()
    if (this.#patches.length > 0) {
      const journal = announced ?? this.#announce(file.size, NOTHING)
      if (sync) await Promise.all([file.sync(), journal.sync()])
      for (const { offset, after } of this.#patches) file.writeSync(offset, after)
    }
    if (sync) await file.sync()
    this.#begun?.journal.clear()
    if (sync) await this.#begun?.journal.sync()
    this.#isOver = true
    if (this.size < file.size) succeeds(() => file.resize(this.size))
  }

  /** If this fails, the journal stays for the next call. */
  rollBack(): void {
    if (this.#isOver) return
    this.#isOver = true
    this.#tail = undefined
    if (!this.#begun) return
    const { journal } = this.#begun
    if (!journal.isPending) succeeds(() => this.#announce(this.#file.size, NOTHING))
    undo(this.#file, { size: this.#old.size, patches: this.#patches })
    journal.isPending = false
    journal.close()
  }

  /** The file belongs to whoever began the append. */
  async close(): Promise<void> {}
}
