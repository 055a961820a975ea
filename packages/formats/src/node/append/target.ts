/** An existing file that is being appended to, and the ways in which it may safely change. */

import fs from 'node:fs'
import { writeAtomically } from '../../io/atomic'
import { ByteSink } from '../../io/sink'
import { piecesOf, windowOf } from '../../io/source'
import type { Format } from '../../model/format'
import type { Scope } from '../../model/scope'
import { type FileStore, openStore } from '../file-store'

export class TargetFile {
  readonly path: string
  readonly format: Format
  readonly scope: Scope
  /** Whether each append waits for the disk. */
  readonly sync: boolean
  store: FileStore

  constructor(path: string, store: FileStore, format: Format, sync: boolean, scope: Scope) {
    this.path = path
    this.store = store
    this.format = format
    this.sync = sync
    this.scope = scope
  }

  async settle(): Promise<void> {
    if (this.sync) await this.store.sync()
  }

  /** Adds to the end. If that fails, the file is as it was. */
  async extend(write: Uint8Array | ((sink: ByteSink) => Promise<void>)): Promise<void> {
    const { store } = this
    const end = store.size
    try {
      await (write instanceof Uint8Array ? store.write(end, write) : ByteSink.fill(store, end, write))
      await this.settle()
    } catch (error) {
      store.resize(end)
      throw error
    }
  }

  /** Writes a whole new file, which then takes this one's place. */
  async rewrite(write: (sink: ByteSink) => Promise<void>): Promise<void> {
    await writeAtomically(
      this.path,
      { replace: true, sync: this.sync, seeks: true },
      this.scope,
      async (store) => {
        await ByteSink.fill(store, 0, write)
        await this.store.close()
      },
    )
    this.store = openStore(this.path, 'r+')
  }

  /** Moves what follows `end` into a file of its own, which is safely on the disk before this one is cut. */
  async setTailAside(end: number): Promise<void> {
    const length = this.store.size - end
    if (length <= 0) return
    let sidePath = `${this.path}.torn`
    for (let n = 2; fs.existsSync(sidePath); n++) sidePath = `${this.path}.torn${n}`
    const tail = piecesOf(windowOf(this.store, end, length))
    await writeAtomically(sidePath, { replace: false, sync: true, seeks: false }, this.scope, (store) =>
      ByteSink.fill(store, 0, (sink) => sink.writeAll(tail)),
    )
    this.store.resize(end)
    this.scope.warn(`its last ${length} bytes were not a whole append, and have been moved to ${sidePath}`)
  }

  close(): Promise<void> {
    return this.store.close()
  }
}
