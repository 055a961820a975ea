/** Writes the files of a folder, never through a link. */
import fs from 'node:fs'
import { dirname, join, resolve, sep } from 'node:path'
import { NdfileError } from '@ndfile/core'
import { namesOf, type Pieces, type WritableFolder } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { ByteSink } from '../../base/sink'
import type { FolderOptions, LocalFolders } from '../platform'
import { attempt, ioError, succeeds, systemCode } from './errors'
import { atExit } from './exit'
import { FileStore } from './file-store'
import { localFolder } from './folder'
import { syncFolder } from './output'
import { localPath, realPath } from './paths'
import { createTemporary, temporaryPath } from './temporary'

const removeAll = (path: string): void => fs.rmSync(path, { recursive: true, force: true })
const placeOf = (location: string | URL): string => realPath(resolve(localPath(location)))

/** Others may be making the same folder. */
function makeFolder(path: string): void {
  try {
    fs.mkdirSync(path)
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw ioError(error, 'write')
    if (!fs.lstatSync(path).isDirectory())
      throw new NdfileError('io', `${path} is a file or a link, where a folder belongs. Remove it.`)
  }
}

function createNew(path: string): FileStore {
  try {
    return new FileStore(fs.openSync(path, 'wx'), 0)
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw ioError(error, 'write')
    throw new NdfileError(
      'io',
      'two names differ only in case or accents, which this file system does not tell apart. Write a .zarr.zip.',
    )
  }
}

/** Two renames, with the old folder put back if the second fails. */
function replaceFolder(source: string, target: string, scope: Scope): void {
  const old = fs.lstatSync(target, { throwIfNoEntry: false })
  if (!old) return void fs.renameSync(source, target)
  const aside = temporaryPath(dirname(target))
  succeeds(() => fs.chmodSync(source, old.mode))
  fs.renameSync(target, aside)
  try {
    fs.renameSync(source, target)
  } catch (error) {
    fs.renameSync(aside, target)
    throw error
  }
  if (!succeeds(() => removeAll(aside))) scope.warn(`it is written, but the old one is left in ${aside}`)
}

interface DiskFolder extends WritableFolder {
  /** Makes the folders that lead to it. */
  pathFor(key: string): string
  /** With `sync`, waits until the names that were given are on the disk. */
  syncNames(): void
}

export function writableFolder(root: string, { sync, drafts }: FolderOptions, scope: Scope): DiskFolder {
  const made = new Set<string>()

  function madeFolder(names: readonly string[]): string {
    const path = join(root, ...names)
    if (made.has(path)) return path
    if (names.length > 0) madeFolder(names.slice(0, -1))
    makeFolder(path)
    made.add(path)
    return path
  }

  function pathFor(key: string): string {
    const names = namesOf(key)
    return join(madeFolder(names.slice(0, -1)), ...names.slice(-1))
  }

  async function fill(store: FileStore, contents: Pieces): Promise<number> {
    try {
      await ByteSink.fill(store, 0, (sink) => sink.writeAll(contents))
      if (sync) await store.sync()
      return store.size
    } finally {
      await store.close()
    }
  }

  function syncNames(): void {
    if (sync) for (const folder of made) if (fs.existsSync(folder)) syncFolder(folder, scope)
  }
  scope.own({ close: syncNames })

  return {
    ...localFolder(root),
    pathFor,
    syncNames,
    async put(key, contents) {
      const path = pathFor(key)
      if (drafts === undefined) return fill(createNew(path), contents)
      const draft = createTemporary(madeFolder(namesOf(drafts)), 0o666)
      try {
        const size = await fill(draft.store, contents)
        draft.rename(path)
        return size
      } finally {
        draft.remove()
      }
    },
    remove(key) {
      // First out of the way, so that it is never half there, and nobody can add to it meanwhile.
      const [path, aside] = [join(root, ...namesOf(key)), temporaryPath(root)]
      attempt('write', () => removeAll(succeeds(() => fs.renameSync(path, aside)) ? aside : path))
    },
    moveTo(location) {
      const target = placeOf(location)
      syncNames()
      attempt('write', () => replaceFolder(root, target, scope))
      if (sync) syncFolder(dirname(target), scope)
    },
  }
}

export function temporaryFolder(parent: string, options: FolderOptions, scope: Scope): DiskFolder {
  const path = temporaryPath(parent)
  const forget = atExit(() => removeAll(path))
  scope.own({ close: () => void (succeeds(() => removeAll(path)) && forget()) })
  return writableFolder(path, options, scope)
}

export const folders: LocalFolders = {
  existing(location) {
    const path = placeOf(location)
    const stats = attempt('write', () => fs.statSync(path, { throwIfNoEntry: false }))
    if (!stats || stats.isDirectory()) return stats && localFolder(path)
    throw new NdfileError(
      'usage',
      'this is a file, where a folder is to be written. Remove it, or give another name.',
    )
  },
  holds(folder, location) {
    const [outer, inner] = [folder, location].map(
      (path) => fs.existsSync(path) && fs.realpathSync.native(path),
    )
    return outer && inner ? inner.startsWith(outer + sep) : false
  },
  inPlace: (location, suffix, options, scope) => writableFolder(placeOf(location) + suffix, options, scope),
  temporary: (beside, options, scope) => temporaryFolder(dirname(placeOf(beside)), options, scope),
}
