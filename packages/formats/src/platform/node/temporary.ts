/** Files that must not outlive the work that made them. */
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { isAllowed } from './deno'
import { attempt, succeeds } from './errors'
import { atExit } from './exit'
import { FileStore } from './file-store'

export interface Temporary {
  readonly store: FileStore
  /** Makes it a lasting file. */
  rename(path: string): void
  /** Removes the name, if it is still there. */
  remove(): void
}

export function isTemporaryName(name: string): boolean {
  return /^\.ndfile-.*\.tmp$/.test(name)
}

export function temporaryPath(folder: string): string {
  return join(folder, `.ndfile-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`)
}

/** A new file in `folder` that is removed if the process exits first. */
export function createTemporary(folder: string, mode: number, writing = 'write'): Temporary {
  const path = temporaryPath(folder)
  const descriptor = attempt(writing, () => fs.openSync(path, 'wx+', mode))
  const unlink = (): void => fs.rmSync(path, { force: true })
  const forget = atExit(unlink)
  return {
    store: new FileStore(descriptor, 0, writing),
    rename(target) {
      attempt(writing, () => fs.renameSync(path, target))
      forget()
    },
    remove() {
      if (succeeds(unlink)) forget()
    },
  }
}

function scratchFolder(): string {
  return process.platform === 'win32' || isAllowed({ name: 'env', variable: 'TMPDIR' }) ? tmpdir() : '/tmp'
}

/** A file without a name, whose space returns when it is closed or the process dies. */
export function createScratch(): FileStore {
  const folder = scratchFolder()
  const { store, remove } = createTemporary(
    folder,
    0o600,
    `write a scratch file in ${folder} (set by TMPDIR)`,
  )
  remove()
  return store
}
