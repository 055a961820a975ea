/** What a reader does about a file that has a journal. */
import type fs from 'node:fs'
import { NdfileError } from '@ndfile/core'
import { Scope } from '../../../base/scope'
import type { SyncSource } from '../../../base/source'
import type { FileStore } from '../file-store'
import { hasLiveWriter, tryLock } from '../lock/claims'
import { waitFor } from '../lock/wait'
import { canonicalPath, hasJournal } from '../paths'
import { snapshotOf } from '../snapshot'
import { HeldFile } from './held-file'
import { type Entry, readJournal } from './journal'
import { asItWas, fateOf, inodeOf } from './undo'

/** Undoes the append of a writer that has died. */
export async function recover(path: string, { warn, signal }: Scope): Promise<void> {
  if (hasLiveWriter(path)) return
  try {
    await Scope.run({ onWarning: warn, signal }, (scope) =>
      HeldFile.open(path, { lockTimeout: 0, sync: false, othersLock: async () => true }, scope),
    )
  } catch (error) {
    // A reader may well have no right to write.
    if (!(error instanceof NdfileError)) throw error
  }
}

/** Keeps appenders out until the scope closes. */
export async function keepWritersOut(target: string | URL, waitMs: number, scope: Scope): Promise<void> {
  const path = canonicalPath(target)
  if (hasJournal(path)) await recover(path, scope)
  scope.own(await waitFor(() => tryLock(path), Date.now() + waitMs, scope))
}

const MOST_TRIES = 100

/** The file without any append that has not finished. */
export async function committedPart(path: string, store: FileStore, scope: Scope): Promise<SyncSource> {
  if (hasJournal(path)) await recover(path, scope)
  for (let tries = 1; ; tries++) {
    const stats = store.stat()
    const snapshot = snapshotOf(store)
    const entry = journalOf(path, stats, scope)
    store.stat()
    const later = snapshotOf(store)
    // With no append under way, a size that stays the same is not from the middle of one.
    const sizeHolds = entry ? entry.size <= snapshot.size : later.size === snapshot.size
    const isSettled = sizeHolds && Buffer.compare(snapshot.head, later.head) === 0
    if (!isSettled && tries < MOST_TRIES) continue
    if (!entry || entry.size > snapshot.size) return snapshot
    // A writer that has left since the journal was read has taken it along.
    if (hasLiveWriter(path) || !hasJournal(path))
      return entry.inode === inodeOf(stats) ? asItWas(snapshot, entry) : snapshot
    if (fateOf(entry, snapshot, stats) !== 'unfinished') return snapshot
    scope.warn(
      'an append to it was cut off. It is read as it was before; undoing that needs the right to write',
    )
    return asItWas(snapshot, entry)
  }
}

function journalOf(path: string, stats: fs.Stats, scope: Scope): Entry | undefined {
  try {
    return readJournal(path, stats)
  } catch (error) {
    if (!(error instanceof NdfileError)) throw error
    scope.warn(`it is read as it lies, and may hold part of an append: ${error.message}`)
    return undefined
  }
}
