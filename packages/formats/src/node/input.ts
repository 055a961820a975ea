import fs from 'node:fs'
import { addAbortSignal } from 'node:stream'
import type { ClosableSource } from '../io/source'
import type { Scope } from '../model/scope'
import { attempt, ioError } from './errors'
import { type FileStore, openStore } from './file-store'
import { descriptorNamed } from './paths'
import { readableAt } from './pipes'

export async function openPath(
  path: string | URL,
  scope: Scope,
): Promise<ClosableSource | AsyncIterable<Uint8Array>> {
  if (path === '-') return readStream(path, undefined, scope)
  // Asked before opening, because opening a named pipe waits for its writer.
  const stats = attempt('open', () => fs.statSync(path))
  return stats.isFile() || stats.isDirectory()
    ? withHead(openStore(path, 'r'))
    : readStream(path, stats, scope)
}

/** Detection and headers look at the start again and again; for a small file that is all of it. */
const HEAD_BYTES = 2 ** 12

function withHead(store: FileStore): ClosableSource {
  let head: Uint8Array | undefined
  function readSync(offset: number, into: Uint8Array): void {
    if (offset < 0 || offset + into.length > Math.min(HEAD_BYTES, store.size) || !store.isOpen) {
      store.readSync(offset, into)
      return
    }
    if (!head) {
      const bytes = new Uint8Array(Math.min(HEAD_BYTES, store.size))
      store.readSync(0, bytes)
      head = bytes
    }
    into.set(head.subarray(offset, offset + into.length))
  }
  return {
    size: store.size,
    readSync,
    read: async (offset, into) =>
      into.length <= HEAD_BYTES ? readSync(offset, into) : store.read(offset, into),
    close: () => store.close(),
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
