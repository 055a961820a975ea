/** Reads the files of a folder. A link that leads out of it is followed only on request. */
import fs from 'node:fs'
import { join, sep } from 'node:path'
import { NdfileError, option } from '@ndfile/core'
import { type Folder, type Listed, namesOf } from '../../base/folder'
import { readBytes } from '../../base/source'
import { attempt, ioError, systemCode } from './errors'
import { openStore } from './file-store'

function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep)
}

interface Found {
  readonly path: string
  readonly stats: fs.Stats
}

export function localFolder(location: string | URL, followsLinks = false): Required<Folder> {
  let top: string | undefined

  /** Through a link, if it is one. One that leads nowhere is no missing file: git-annex leaves such links. */
  function step(path: string, root: string): Found | undefined {
    const stats = fs.lstatSync(path, { throwIfNoEntry: false })
    if (!stats?.isSymbolicLink()) return stats && { path, stats }
    if (!fs.existsSync(path))
      throw new NdfileError('io', `${path} is a link that leads to nothing. Fetch or restore its file.`)
    const real = fs.realpathSync.native(path)
    if (followsLinks || isInside(real, root)) return { path: real, stats: fs.statSync(real) }
    throw new NdfileError(
      'unsupported',
      `${path} is a link that leads outside the store. To follow it, use ${option('followExternal', true)}.`,
    )
  }

  function find(key: string): Found | undefined {
    try {
      top ??= fs.realpathSync.native(location)
      let found = step(top, top)
      for (const name of namesOf(key)) found = found && step(join(found.path, name), top)
      return found
    } catch (error) {
      if (top === undefined && systemCode(error) === 'ENOENT') return undefined
      throw ioError(error, `read ${key}`)
    }
  }

  function findFile(key: string): Found | undefined {
    const found = find(key)
    if (!found || found.stats.isFile()) return found
    throw new NdfileError('corrupt', `${key} should be a file, and is not. The store is damaged.`)
  }

  return {
    async file(key) {
      const { path, stats } = findFile(key) ?? {}
      if (!path || !stats) return undefined
      return {
        size: stats.size,
        async read(offset, into) {
          const store = openStore(path, 'r')
          try {
            const { ino, mtimeMs } = store.stat()
            if (ino !== stats.ino || mtimeMs !== stats.mtimeMs)
              throw new NdfileError('io', `${key} changed while it was being read. Open the store again.`)
            await store.read(offset, into)
          } finally {
            await store.close()
          }
        },
      }
    },
    async bytes(key) {
      const found = findFile(key)
      const store = found && openStore(found.path, 'r')
      return store && readBytes(store, 0, store.size).finally(() => store.close())
    },
    async list(key) {
      const folder = find(key)?.path
      if (folder === undefined) return []
      const entries = attempt(`list ${key || 'it'}`, () => fs.readdirSync(folder, { withFileTypes: true }))
      return entries.map((entry): Listed => {
        const path = join(folder, entry.name)
        const isLinkedFolder =
          entry.isSymbolicLink() && fs.existsSync(path) && fs.statSync(path).isDirectory()
        // A link to a folder that holds it would be listed without end.
        const leadsOn = isLinkedFolder && !isInside(folder, fs.realpathSync.native(path))
        return { name: entry.name, isFolder: entry.isDirectory() || leadsOn }
      })
    },
  }
}
