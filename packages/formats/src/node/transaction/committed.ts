/** What a reader does about a file that has a journal. */
import type fs from 'node:fs'
import { NdfileError } from '@ndfile/core'
import type { SyncSource } from '../../io/source'
import { Scope } from '../../model/scope'
import type { FileStore } from '../file-store'
import { hasLiveWriter } from '../lock/claims'
import { HeldFile } from './held-file'
import { type Entry, readJournal } from './journal'
import { asItWas, fateOf, inodeOf } from './undo'

/** Undoes the append of a writer that has died. Tells whether the journal is settled. */
export async function recover(path: string, { warn, signal }: Scope): Promise<boolean> {
  if (hasLiveWriter(path)) return false
  try {
    await Scope.run({ onWarning: warn, signal }, (scope) =>
      HeldFile.open(path, { lockTimeout: 0, sync: false, othersLock: async () => true }, scope),
    )
    return true
  } catch (error) {
    // A reader may well have no right to write.
    if (error instanceof NdfileError) return false
    throw error
  }
}

const MOST_TRIES = 100

/** The file without any append that has not finished. */
export async function committedPart(path: string, store: FileStore, scope: Scope): Promise<SyncSource> {
  const isLive = !(await recover(path, scope)) && hasLiveWriter(path)
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const stats = store.stat()
    const entry = journalOf(path, stats, scope)
    // With no append under way, a size that stays the same is not from the middle of one.
    if (store.stat().size === stats.size && !entry) break
    if (!entry) continue
    if (isLive ? entry.inode !== inodeOf(stats) : fateOf(entry, store, stats) !== 'unfinished') break
    if (entry.size > store.size) continue
    if (!isLive)
      scope.warn(
        'an append to it was cut off. It is read as it was before; undoing that needs the right to write',
      )
    return asItWas(store, entry)
  }
  return store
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
