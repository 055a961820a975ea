/** Takes back an append, as its journal describes it. */
import type fs from 'node:fs'
import { HeldPages, trimmed } from '../../../base/held-pages'
import type { SyncSource } from '../../../base/source'
import type { FileStore } from '../file-store'
import { crc32 } from '../zlib'
import type { Entry } from './journal'

/** Every format keeps its counts within this many bytes of its start. */
const HEAD_BYTES = 2 ** 12
const TAIL_BYTES = 2 ** 8
/** A signal cuts a write short only between pages, whose size is a multiple of this. */
const SECTOR_BYTES = 512

const ends = new Uint8Array(HEAD_BYTES + TAIL_BYTES)

/** A checksum of both ends of a file. */
export function fingerprintOf(file: SyncSource): number {
  const head = Math.min(HEAD_BYTES, file.size)
  const tail = Math.min(TAIL_BYTES, file.size - head)
  file.readSync(0, ends.subarray(0, head))
  file.readSync(file.size - tail, ends.subarray(head, head + tail))
  return crc32(ends.subarray(0, head + tail), 0)
}

export function inodeOf({ ino }: fs.Stats): number {
  return ino % 2 ** 32
}

function bytesAt(file: SyncSource, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length)
  file.readSync(offset, bytes)
  return bytes
}

/** The file as it was before the append, without changing it. */
export function asItWas(file: SyncSource, { size, patches }: Entry): SyncSource {
  const view = new HeldPages(file, size)
  for (const { offset, before } of patches) view.writeSync(offset, before)
  return view
}

/**
 * What has become of an append whose writer died. Other programs know nothing of the journal, and may have
 * written since; so it counts as `unfinished` only if the file is exactly what the append could have left.
 */
export function fateOf(
  entry: Entry,
  file: SyncSource,
  stats: fs.Stats,
): 'unfinished' | 'whole' | 'overtaken' {
  const { size, from, to, sample, patches } = entry
  const isSameFile = inodeOf(stats) === entry.inode
  const overtaken = isSameFile ? 'overtaken' : 'whole'
  if (file.size < size || patches.some(({ offset, after }) => offset + after.length > size)) return overtaken

  const found = patches.map(({ offset, after }) => bytesAt(file, offset, after.length))
  const allAre = (side: 'before' | 'after'): boolean =>
    patches.every((patch, i) => Buffer.compare(found[i], patch[side]) === 0)
  if (patches.length > 0 && allAre('after')) return 'whole'
  if (file.size === size && allAre('before')) return 'whole'

  const isCut = from < file.size && file.size < to && file.size % SECTOR_BYTES === 0
  const added = sample.subarray(0, Math.max(file.size - from, 0))
  const isOurs =
    (file.size === from || file.size === to || isCut) &&
    (added.length === 0 || Buffer.compare(bytesAt(file, from, added.length), added) === 0) &&
    patches.every(({ before, after }, i) =>
      found[i].every((byte, at) => byte === before[at] || byte === after[at]),
    ) &&
    fingerprintOf(asItWas(file, entry)) === entry.fingerprint
  if (!isOurs) return overtaken
  // Without patches, another file that looks the same may be a copy of this one, or the finished whole.
  return isSameFile || patches.length > 0 ? 'unfinished' : 'overtaken'
}

/** Writes only what differs, and so nothing where the append's own write was refused. It may be run again. */
export function undo(file: FileStore, { size, patches }: Pick<Entry, 'size' | 'patches'>): void {
  for (const { offset, before } of patches.toReversed()) {
    for (const change of trimmed({ offset, before: bytesAt(file, offset, before.length), after: before }))
      file.writeSync(change.offset, change.after)
  }
  if (file.stat().size > size) file.resize(size)
}
