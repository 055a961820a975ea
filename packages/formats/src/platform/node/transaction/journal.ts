/**
 * `NAME.ndfile-journal` says how to undo the append that is under way. Numbers are little-endian.
 *
 *  0  "ndfile journal 1"
 * 16  the length of the entry (4), which is 0 between appends, and its CRC-32 (4)
 * 24  the entry: `FIELDS`, the sample, and for each patch `PATCH`, its old bytes and its new ones
 */
import fs from 'node:fs'
import { concatBytes, encodeLatin1, fixedLayout, hasMagic, NdfileError, readUnsigned } from '@ndfile/core'
import type { Patch } from '../../../base/held-pages'
import { attempt, succeeds, systemCode } from '../errors'
import { FileStore } from '../file-store'
import { journalPath } from '../paths'
import { copyPermissions } from '../permissions'
import { crc32 } from '../zlib'

export interface Entry {
  /** The low 32 bits of the file's inode. */
  readonly inode: number
  /** Of the file before the append. */
  readonly size: number
  readonly fingerprint: number
  /** The latest step past the old end: the file's size before and after it, and the first bytes that it adds. */
  readonly from: number
  readonly to: number
  readonly sample: Uint8Array
  /** Changes to the old bytes. Present once the commit has begun. */
  readonly patches: readonly Patch[]
}

const MAGIC = 'ndfile journal 1'
const ENTRY_AT = MAGIC.length + 8
const FIELDS = fixedLayout({ inode: 4, size: 8, fingerprint: 4, from: 8, to: 8, sampleLength: 4 })
const PATCH = fixedLayout({ offset: 8, length: 4 })
const IDLE = concatBytes([encodeLatin1(MAGIC), new Uint8Array(8)])

function encodeEntry(entry: Entry): Uint8Array {
  const { inode, size, fingerprint, from, to, sample, patches } = entry
  const bytes = Buffer.concat([
    IDLE,
    FIELDS.write({ inode, size, fingerprint, from, to, sampleLength: sample.length }),
    sample,
    ...patches.flatMap(({ offset, before, after }) => [
      PATCH.write({ offset, length: after.length }),
      before,
      after,
    ]),
  ])
  bytes.writeUInt32LE(bytes.length - ENTRY_AT, MAGIC.length)
  bytes.writeUInt32LE(crc32(bytes.subarray(ENTRY_AT), 0), MAGIC.length + 4)
  return bytes
}

/** An entry that fails its checksum was itself cut off, before the step that it announces. */
function decodeEntry(journal: Uint8Array): Entry | undefined {
  if (journal.length < ENTRY_AT) return undefined
  const bytes = journal.subarray(ENTRY_AT, ENTRY_AT + readUnsigned(journal, MAGIC.length, 4))
  if (bytes.length < FIELDS.size || crc32(bytes, 0) !== readUnsigned(journal, MAGIC.length + 4, 4))
    return undefined
  const { sampleLength, ...fields } = FIELDS.read(bytes)
  let at = FIELDS.size
  const take = (length: number): Uint8Array => {
    at += length
    return bytes.subarray(at - length, at)
  }
  const sample = take(sampleLength)
  const patches: Patch[] = []
  while (at + PATCH.size <= bytes.length) {
    const { offset, length } = PATCH.read(take(PATCH.size))
    patches.push({ offset, before: take(length), after: take(length) })
  }
  return { ...fields, sample, patches }
}

/** The append that a file's journal says is unfinished. */
export function readJournal(path: string, file: fs.Stats): Entry | undefined {
  const name = journalPath(path)
  const refuse = (why: string): never => {
    throw new NdfileError('io', `${name} ${why}. Use the ndfile and the account that wrote it, or remove it.`)
  }
  const bytes = attempt('read its journal', () => {
    try {
      const stats = fs.lstatSync(name)
      // In a folder that all may write to, a stranger must not decide what goes into the file.
      const mayWrite = [0, file.uid, process.geteuid?.()].includes(stats.uid) || (file.mode & 0o022) !== 0
      return stats.isFile() && mayWrite
        ? fs.readFileSync(name)
        : refuse('is not from one who may write the file')
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return new Uint8Array(0)
      throw error
    }
  })
  if (hasMagic(bytes, MAGIC)) return decodeEntry(bytes)
  const isBlank = bytes.subarray(0, MAGIC.length).every((byte, i) => byte === 0 || byte === IDLE[i])
  return isBlank ? undefined : refuse('is not a journal of this version')
}

/** Opens it empty. One that is there already has passed `readJournal`. */
function openEmpty(name: string): number {
  const { O_NOFOLLOW, O_TRUNC, O_WRONLY } = fs.constants
  return fs.existsSync(name)
    ? fs.openSync(name, O_WRONLY | O_TRUNC | O_NOFOLLOW)
    : fs.openSync(name, 'wx', 0o600)
}

/** In a folder such as /tmp, another user's journal can only be emptied. */
export function removeJournal(path: string): void {
  const name = journalPath(path)
  if (!fs.existsSync(name) || succeeds(() => fs.unlinkSync(name))) return
  attempt(`remove ${name}`, () => fs.closeSync(openEmpty(name)))
}

/** Stays open between appends, so that each costs a few writes and no change to the folder. */
export class Journal {
  readonly #path: string
  readonly #store: FileStore
  /** Whether the file still needs it. */
  isPending = false

  constructor(path: string, file: fs.Stats) {
    const writing = 'write its journal'
    this.#path = path
    // Refuses one that a stranger has put there.
    readJournal(path, file)
    this.#store = new FileStore(
      attempt(writing, () => openEmpty(journalPath(path))),
      0,
      writing,
    )
    copyPermissions(this.#store.descriptor, file)
  }

  record(entry: Entry): void {
    this.isPending = true
    this.#store.writeSync(0, encodeEntry(entry))
  }

  clear(): void {
    this.#store.writeSync(0, IDLE)
    this.isPending = false
  }

  sync(): Promise<void> {
    return this.#store.sync()
  }

  /** Leaves it for the next call if an append could not be undone. */
  close(): void {
    if (!this.#store.isOpen) return
    this.#store.closeNow()
    if (!this.isPending) succeeds(() => removeJournal(this.#path))
  }
}
