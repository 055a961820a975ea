import type fs from 'node:fs'
import { messageOf } from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import { ByteSink } from '../../../base/sink'
import { type ByteStore, MemoryStore } from '../../../base/store'
import type { Transaction } from '../../../base/transaction'
import { atExit } from '../exit'
import type { FileStore } from '../file-store'
import { type FileOutput, fileOutput } from '../output'
import { InPlace } from './in-place'
import type { Journal } from './journal'
import { copyTailAside, type TornTail } from './torn-tail'

/** A path whose lock is held. */
export interface Site {
  readonly path: string
  /** For temporary files. */
  readonly folder: string
  readonly sync: boolean
  /** Absent where there is no file yet. */
  readonly file?: { readonly store: FileStore; readonly stats: fs.Stats; journal(): Journal }
  /** Fails if the path has come to name another file. */
  confirm(): void
}

/** Changes a file in place, or builds another to take its name. */
export class FileTransaction implements Transaction {
  readonly #site: Site
  readonly #scope: Scope
  #inPlace: InPlace | undefined
  #replacement: FileOutput | undefined
  #tail: TornTail | undefined

  /** All of `work` reaches the file, or none of it. Tells whether another file now has the path. */
  static async run(
    site: Site,
    scope: Scope,
    work: (transaction: Transaction) => Promise<void>,
  ): Promise<boolean> {
    const transaction = new FileTransaction(site, scope)
    const forget = atExit(() => transaction.#rollBack())
    try {
      await work(transaction)
      scope.checkAborted()
      await (transaction.#replacement?.commit() ?? transaction.#inPlace?.commit(site.sync))
    } catch (error) {
      transaction.#rollBack()
      await transaction.#replacement?.abandon().catch(() => {})
      throw error
    } finally {
      forget()
    }
    if (transaction.#tail) scope.warn(transaction.#tail.notice)
    return transaction.#replacement !== undefined
  }

  private constructor(site: Site, scope: Scope) {
    this.#site = site
    this.#scope = scope
  }

  get store(): ByteStore {
    const { file } = this.#site
    if (this.#replacement) return this.#replacement.store
    if (!file) return new MemoryStore()
    this.#inPlace ??= new InPlace(file.store, file.stats, file.journal)
    return this.#inPlace
  }

  async replace(write: (sink: ByteSink) => Promise<void>): Promise<void> {
    const { path, file, sync, folder, confirm } = this.#site
    const earlier = this.#replacement
    const output = fileOutput(path, { model: file?.stats, sync, folder, confirm }, this.#scope)
    try {
      await ByteSink.fill(output.store, 0, write)
    } catch (error) {
      await output.abandon()
      throw error
    }
    this.#replacement = output
    await earlier?.abandon()
    // Another link may still lead to the old file.
    this.#inPlace?.rollBack()
  }

  async setTailAside(end: number): Promise<void> {
    const { path, file, folder } = this.#site
    if (!file || this.store.size <= end) return
    this.#tail = await copyTailAside({ path, folder, ...file }, end, this.#scope)
    file.store.resize(end)
    this.#inPlace = undefined
  }

  #rollBack(): void {
    try {
      this.#inPlace?.rollBack()
    } catch (error) {
      this.#scope.warn(
        `the append could not be taken back (${messageOf(error)}); the next ndfile call will see to it`,
      )
      if (this.#tail) this.#scope.warn(this.#tail.notice)
      return
    }
    try {
      this.#tail?.putBack()
    } catch {
      if (this.#tail) this.#scope.warn(this.#tail.notice)
    }
  }
}
