/** Finds a store in a ZIP archive: at its top, or in the one folder that was packed. */
import { hasMagic, NdfileError } from '@ndfile/core'
import type { Folder } from '../../base/folder'
import { type ByteSource, readUpTo } from '../../base/source'
import { zipFolder } from '../../io/zip/folder'
import { readDirectory } from '../../io/zip/read'
import type { Version } from './array'
import { DOCUMENTS, NODE_DOCUMENTS } from './names'

interface Archived {
  readonly folder: Folder
  readonly version: Version
}

const examined = new WeakMap<ByteSource, Promise<Archived | undefined>>()

async function examine(archive: ByteSource): Promise<Archived | undefined> {
  if (!hasMagic(await readUpTo(archive, 0, 2), 'PK')) return undefined
  const { members } = await readDirectory(archive)
  const keys = members.map(({ name }) => name).filter((name) => !name.startsWith('__MACOSX/'))
  const nodes = keys
    .map((key) => key.split('/'))
    .filter((names) => NODE_DOCUMENTS.includes(names[names.length - 1]))
  if (nodes.length === 0) return undefined
  const top = nodes.reduce((a, b) => (b.length < a.length ? b : a))
  const prefix = top
    .slice(0, -1)
    .map((name) => `${name}/`)
    .join('')
  const isAlone = nodes.every((names) => names.join('/').startsWith(prefix))
  if (!isAlone || keys.some((key) => key.endsWith('.npy'))) return undefined
  return {
    folder: zipFolder(archive, members, prefix),
    version: keys.includes(prefix + DOCUMENTS.node) ? 3 : 2,
  }
}

/** Detecting and opening both ask, and the archive's directory is read once. */
export function archivedStore(archive: ByteSource): Promise<Archived | undefined> {
  const found = examined.get(archive) ?? examine(archive)
  examined.set(archive, found)
  return found
}

/** A damaged archive is left to .npz, which says what is wrong with it. */
export async function holdsStore(archive: ByteSource, version: Version): Promise<boolean> {
  const found = await archivedStore(archive).catch((error: unknown) => {
    if (error instanceof NdfileError && error.code !== 'io') return undefined
    throw error
  })
  return found?.version === version
}
