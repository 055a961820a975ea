import { bytesOf } from '@ndfile/core'
import type { SyncSource } from '../../base/source'
import type { FileStore } from './file-store'

/** Detection and headers look at the start again and again; for a small file that is all of it. */
const HEAD_BYTES = 2 ** 12

export interface Snapshot extends SyncSource {
  readonly head: Uint8Array
}

/** A file with its size and its start as they are now, so that a count there stays true while the file grows. */
export function snapshotOf(store: FileStore): Snapshot {
  const { size } = store
  // From Node's pool: a buffer of its own would cost about as much as the read.
  const head = bytesOf(Buffer.allocUnsafe(Math.min(HEAD_BYTES, size)))
  store.readSync(0, head)
  const held = (offset: number, length: number): Uint8Array | undefined =>
    offset >= 0 && offset + length <= head.length && store.isOpen
      ? head.subarray(offset, offset + length)
      : undefined
  function readSync(offset: number, into: Uint8Array): void {
    const bytes = held(offset, into.length)
    if (bytes) into.set(bytes)
    else store.readSync(offset, into)
  }
  return {
    size,
    local: true,
    head,
    held,
    readSync,
    live: () => following(store),
    read: async (offset, into) =>
      into.length <= HEAD_BYTES ? readSync(offset, into) : store.read(offset, into),
  }
}

function following(store: FileStore): SyncSource {
  return {
    get size() {
      return store.stat().size
    },
    readSync: (offset, into) => store.readSync(offset, into),
    read: (offset, into) => store.read(offset, into),
  }
}
