/** A folder that this process alone may append to. Its new files wait beside it until all are whole. */
import fs from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import type { FolderDraft } from '../../../base/folder'
import { Scope } from '../../../base/scope'
import { attempt } from '../errors'
import { type Lock, tryLock } from '../lock/claims'
import { waitFor } from '../lock/wait'
import { canonicalPath, localPath } from '../paths'
import { temporaryFolder, writableFolder } from '../writable-folder'

/** The outermost folder that has one of the `marks`, with those between, and the key of `target` in it. */
export function outermost(
  target: string | URL,
  marks: readonly string[],
): { path: string; key: string } | undefined {
  const isMarked = (path: string): boolean => marks.some((mark) => fs.existsSync(resolve(path, mark)))
  if (!isMarked(localPath(target))) return undefined
  const names: string[] = []
  let path = attempt('open', () => fs.realpathSync.native(target))
  for (; path !== dirname(path) && isMarked(dirname(path)); path = dirname(path))
    names.unshift(basename(path))
  return { path, key: names.join('/') }
}

export class HeldFolder {
  readonly #path: string
  readonly #lock: Lock
  readonly #sync: boolean
  readonly #scope: Scope

  /** It is held until `scope` closes. */
  static async open(
    target: string | URL,
    options: { lockTimeout: number; sync: boolean },
    scope: Scope,
  ): Promise<HeldFolder> {
    const path = canonicalPath(resolve(localPath(target)))
    const lock = scope.own(await waitFor(() => tryLock(path), Date.now() + options.lockTimeout, scope))
    return new HeldFolder(path, lock, options.sync, scope)
  }

  private constructor(path: string, lock: Lock, sync: boolean, scope: Scope) {
    this.#path = path
    this.#lock = lock
    this.#sync = sync
    this.#scope = scope
  }

  /** The files take their places in the order in which they were last put, those that `isLate` after all others. */
  change(work: (draft: FolderDraft) => Promise<void>, isLate: (key: string) => boolean): Promise<void> {
    const { signal, warn } = this.#scope
    const sync = this.#sync
    this.#lock.confirm()
    return Scope.run({ signal, onWarning: warn }, async (scope) => {
      const old = writableFolder(this.#path, { sync }, scope)
      const fresh = temporaryFolder(this.#lock.folder, { sync, drafts: '' }, scope)
      const keys = new Set<string>()
      const isNew = (await old.list('')).length === 0
      await work({
        file: (key) => (keys.has(key) ? fresh : old).file(key),
        bytes: (key) => (keys.has(key) ? fresh : old).bytes(key),
        list: async (key) => [...(await old.list(key)), ...(await fresh.list(key))],
        async put(key, contents, most) {
          const size = await fresh.put(key, contents, most)
          keys.delete(key)
          keys.add(key)
          return size
        },
      })
      scope.checkAborted()
      this.#lock.confirm()
      if (isNew && keys.size > 0) return fresh.moveTo(this.#path)
      for (const late of [false, true]) {
        for (const key of keys)
          if (isLate(key) === late)
            attempt('write', () => fs.renameSync(fresh.pathFor(key), old.pathFor(key)))
        old.syncNames()
      }
    })
  }
}
