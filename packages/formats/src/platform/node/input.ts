import fs from 'node:fs'
import { addAbortSignal } from 'node:stream'
import type { Folder } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { addressed, type ByteSource } from '../../base/source'
import { attempt, ioError } from './errors'
import { openStore } from './file-store'
import { canonicalPath, descriptorNamed, hasJournal, realPath } from './paths'
import { readableAt } from './pipes'
import { snapshotOf } from './snapshot'

export async function openPath(
  path: string | URL,
  scope: Scope,
  followsLinks?: boolean,
): Promise<ByteSource | Folder | AsyncIterable<Uint8Array>> {
  if (path === '-') return readStream(path, undefined, scope)
  // Asked before opening, because opening a named pipe waits for its writer.
  const stats = attempt('open', () => fs.statSync(path))
  if (stats.isDirectory()) return (await import('./folder')).localFolder(path, followsLinks)
  if (!stats.isFile()) return readStream(path, stats, scope)
  const store = scope.own(openStore(path, 'r'))
  const snapshot = snapshotOf(store)
  const real = realPath(path)
  const name = (): string | undefined =>
    descriptorNamed(path) === undefined ? canonicalPath(path) : undefined
  // An append may have been under way for the snapshot, and have removed its journal since.
  if (!hasJournal(real) && isUnchanged(stats, store.stat())) return addressed(snapshot, name)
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
