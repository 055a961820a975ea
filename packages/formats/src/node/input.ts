import fs from 'node:fs'
import { addAbortSignal } from 'node:stream'
import type { ByteSource, SyncSource } from '../io/source'
import type { Scope } from '../model/scope'
import { attempt, ioError } from './errors'
import { type FileStore, openStore } from './file-store'
import { descriptorNamed, journalledFile } from './paths'
import { readableAt } from './pipes'

export async function openPath(
  path: string | URL,
  scope: Scope,
): Promise<ByteSource | AsyncIterable<Uint8Array>> {
  if (path === '-') return readStream(path, undefined, scope)
  // Asked before opening, because opening a named pipe waits for its writer.
  const stats = attempt('open', () => fs.statSync(path))
  if (!stats.isFile() && !stats.isDirectory()) return readStream(path, stats, scope)
  const store = scope.own(openStore(path, 'r'))
  const journalled = journalledFile(path)
  if (!journalled) return withHead(store, store)
  return withHead(
    await (await import('./transaction/committed')).committedPart(journalled, store, scope),
    store,
  )
}

/** Detection and headers look at the start again and again; for a small file that is all of it. */
const HEAD_BYTES = 2 ** 12

function withHead(source: SyncSource, store: FileStore): ByteSource {
  let head: Uint8Array | undefined
  function readSync(offset: number, into: Uint8Array): void {
    if (offset < 0 || offset + into.length > Math.min(HEAD_BYTES, source.size) || !store.isOpen) {
      source.readSync(offset, into)
      return
    }
    if (!head) {
      const bytes = new Uint8Array(Math.min(HEAD_BYTES, source.size))
      source.readSync(0, bytes)
      head = bytes
    }
    into.set(head.subarray(offset, offset + into.length))
  }
  return {
    size: source.size,
    readSync,
    read: async (offset, into) =>
      into.length <= HEAD_BYTES ? readSync(offset, into) : source.read(offset, into),
  }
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
