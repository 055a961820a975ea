import fs from 'node:fs'
import { addAbortSignal } from 'node:stream'
import { NdfileError } from '@ndfile/core'
import type { Folder } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { addressed, type ByteSource } from '../../base/source'
import { attempt, ioError } from './errors'
import { FileStore } from './file-store'
import { canonicalPath, descriptorNamed, hasJournal, localPath, realPath } from './paths'
import { readableAt } from './pipes'
import { snapshotOf } from './snapshot'

export async function openPath(
  path: string | URL,
  scope: Scope,
  followsLinks?: boolean,
): Promise<ByteSource | Folder | AsyncIterable<Uint8Array>> {
  if (path === '-') return readStream(path, undefined, scope)
  // Asked before opening, because opening a named pipe waits for its writer.
  const named = attempt('open', () => fs.lstatSync(path))
  const stats = named.isSymbolicLink() ? attempt('open', () => fs.statSync(path)) : named
  if (stats.isDirectory()) return (await import('./folder')).localFolder(path, followsLinks)
  if (!stats.isFile()) return readStream(path, stats, scope)
  const descriptor = attempt('open', () => fs.openSync(path, 'r'))
  const store = scope.own(new FileStore(descriptor, stats.size))
  const real = named.isSymbolicLink() ? realPath(path) : localPath(path)
  const name = (): string | undefined =>
    descriptorNamed(path) === undefined ? canonicalPath(path) : undefined
  try {
    const snapshot = snapshotOf(store)
    // An append may have been under way for the snapshot, and have removed its journal since.
    if (!hasJournal(real) && isUnchanged(stats, store.stat())) return addressed(snapshot, name)
  } catch (error) {
    // It has shrunk since it was measured.
    if (!(error instanceof NdfileError && error.code === 'truncated')) throw error
  }
  return addressed(await (await import('./transaction/committed')).committedPart(real, store, scope), name)
}

function isUnchanged(before: fs.Stats, after: fs.Stats): boolean {
  return before.size === after.size && before.mtimeMs === after.mtimeMs
}

async function* readStream(
  path: string | URL,
  stats: fs.Stats | undefined,
  scope: Scope,
): AsyncGenerator<Uint8Array> {
  try {
    const stream = stats && descriptorNamed(path) !== 0 ? await readableAt(path, stats) : process.stdin
    yield* scope.signal ? addAbortSignal(scope.signal, stream) : stream
  } catch (error) {
    scope.checkAborted()
    throw ioError(error, 'read')
  }
}
