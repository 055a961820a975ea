/** A path that this process alone may append to. */
import fs from 'node:fs'
import { dirname } from 'node:path'
import { NdfileError } from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import type { ByteSource } from '../../../base/source'
import type { Transaction } from '../../../base/transaction'
import { attempt, succeeds } from '../errors'
import { atExit } from '../exit'
import { type FileStore, openStore } from '../file-store'
import { type Lock, tryLock } from '../lock/claims'
import { tryKernelLock, tryKernelLockByCommand } from '../lock/kernel'
import { waitFor } from '../lock/wait'
import { syncFolder } from '../output'
import { canonicalPath } from '../paths'
import { Journal, readJournal, removeJournal } from './journal'
import { FileTransaction } from './transaction'
import { fateOf, undo } from './undo'

export interface HoldOptions {
  /** Milliseconds to wait for another writer. */
  readonly lockTimeout: number
  readonly sync: boolean
  /** Whether other programs lock such a file. Without koffi, meeting their lock takes a process. */
  othersLock(file: ByteSource): Promise<boolean>
}

interface OpenFile {
  readonly store: FileStore
  /** As it was last seen. */
  stats: fs.Stats
}

function statFile(path: string | URL): fs.Stats | undefined {
  const stats = attempt('open', () => fs.statSync(path, { throwIfNoEntry: false }))
  if (stats?.isDirectory())
    throw new NdfileError('io', 'this is a folder, not a file. Name a file inside it.')
  if (stats?.isFile() === false)
    throw new NdfileError('io', 'this is a pipe or a device. Only a regular file can be appended to.')
  return stats
}

function isSameFile(a: fs.Stats | undefined, b: fs.Stats | undefined): boolean {
  return a?.ino === b?.ino && a?.dev === b?.dev
}

export class HeldFile {
  readonly path: string
  readonly #options: HoldOptions
  readonly #lock: Lock
  readonly #scope: Scope
  #file: OpenFile | undefined
  #journal: Journal | undefined
  /** Whether the file is as the last transaction left it. */
  #isKnown = false

  /** Waits for other writers, and undoes what a dead one left. It is held until `scope` closes. */
  static async open(target: string | URL, options: HoldOptions, scope: Scope): Promise<HeldFile> {
    const path = canonicalPath(target)
    statFile(target)
    const deadline = Date.now() + options.lockTimeout
    const lock = scope.own(await waitFor(() => tryLock(path), deadline, scope))
    const held = new HeldFile(path, options, lock, scope)
    await waitFor(() => held.#tryOpen(), deadline, scope)
    return held
  }

  private constructor(path: string, options: HoldOptions, lock: Lock, scope: Scope) {
    this.path = path
    this.#options = options
    this.#lock = lock
    this.#scope = scope
    scope.own({ close: atExit(() => this.#release()) })
    scope.own({ close: () => this.#release() })
  }

  /** `isKnown` is false at first, and whenever anything but a successful transaction has touched the file. */
  async change(work: (transaction: Transaction, isKnown: boolean) => Promise<void>): Promise<void> {
    const { path } = this
    this.#lock.confirm()
    this.#noticeChanges()
    if (!this.#file) await waitFor(() => this.#tryOpen(), Date.now() + this.#options.lockTimeout, this.#scope)
    const [file, isKnown] = [this.#file, this.#isKnown]
    const confirm = (): void => {
      if (!isSameFile(statFile(path), file?.stats))
        throw new NdfileError('io', 'another program replaced the file during the append. Append again.')
      // Windows cannot rename over an open file.
      if (process.platform === 'win32') this.#release()
    }
    const site = {
      path,
      folder: this.#lock.folder,
      sync: this.#options.sync,
      file: file && { ...file, journal: () => this.#openJournal(file) },
      confirm,
    }
    let isInPlace = false
    try {
      isInPlace = !(await FileTransaction.run(site, this.#scope, (transaction) => work(transaction, isKnown)))
    } finally {
      // The outcome is settled. Trouble from here on is the next append's to report.
      const isCurrent = isInPlace && succeeds(() => file && Object.assign(file, { stats: file.store.stat() }))
      if (!isCurrent) {
        this.#release()
        await this.#tryOpen().catch(() => {})
      }
      this.#isKnown = isCurrent
    }
  }

  #noticeChanges(): void {
    if (!this.#file) return
    const [now, { stats, store }] = [statFile(this.path), this.#file]
    if (!now || !isSameFile(now, stats)) {
      this.#scope.warn('the file was replaced, moved or removed; appends now go to a new one of its name')
      this.#release()
    } else if (now.size !== stats.size || now.mtimeMs !== stats.mtimeMs) {
      this.#isKnown = false
      this.#file.stats = now
      store.size = now.size
    }
  }

  /** Gives the reason, if it has to wait. */
  async #tryOpen(): Promise<string | undefined> {
    this.#isKnown = false
    if (!statFile(this.path)) return void removeJournal(this.path)
    const store = openStore(this.path, 'r+')
    try {
      let outcome = tryKernelLock(store.descriptor, 'exclusive')
      // A writer that comes by another hard link has another lock folder.
      if (outcome === 'unavailable' && (store.stat().nlink > 1 || (await this.#options.othersLock(store))))
        outcome = tryKernelLockByCommand(store.descriptor)
      if (outcome === 'busy') return 'another program, such as h5py, has it open and locked'
      this.#recover(store)
      this.#file = { store, stats: store.stat() }
      return undefined
    } finally {
      if (!this.#file) store.closeNow()
    }
  }

  #recover(store: FileStore): void {
    const stats = store.stat()
    const entry = readJournal(this.path, stats)
    const fate = entry && fateOf(entry, store, stats)
    if (entry && fate === 'unfinished') {
      undo(store, entry)
      store.syncNow()
    }
    removeJournal(this.path)
    if (fate === 'unfinished') this.#scope.warn('an append to it had been cut off, and has been undone')
    if (fate === 'overtaken')
      this.#scope.warn(
        'an append to it had been cut off, and cannot be undone since the file has been changed or copied after that. It may hold a part of that append: run `ndfile check`, and look at its last rows',
      )
  }

  #openJournal({ stats }: OpenFile): Journal {
    if (!this.#journal) {
      this.#journal = new Journal(this.path, stats)
      if (this.#options.sync) syncFolder(dirname(this.path), this.#scope)
    }
    return this.#journal
  }

  #release(): void {
    this.#journal?.close()
    this.#file?.store.closeNow()
    this.#journal = undefined
    this.#file = undefined
  }
}
