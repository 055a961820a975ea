/**
 * Cuts an object header into its messages.
 * Version 1: the version, a byte, the counts of messages (2) and links (4), the size of the first block (4), 4 bytes.
 * A message has a type (2), size (2), flags (1), and 3 bytes.
 * Version 2: "OHDR", version, flags, optional fields, size. A message has a type (1), size (2), flags (1), and an
 * optional order (2). Later blocks start with "OCHK", and each ends in a checksum.
 */
import { Cursor, hasMagic } from '@ndfile/core'
import { lookup3 } from './checksum'
import { type Disk, damaged } from './disk'
import { CHECKSUM_SIZE, type Span } from './seal'

export const CONTINUATION = 16
const SHARED = 2
const FLAGS = { ordered: 4, indexed: 8, limits: 16, times: 32 }
/** Most headers end within this, and so take one read. */
const USUAL_SIZE = 384

export interface Message extends Span {
  readonly type: number
  readonly shared: boolean
  /** Of an attribute: when it was created. */
  readonly order: number
  /** The bytes after it that are too few for another message. */
  readonly gap: number
}

export interface StoredHeader {
  readonly messages: readonly Message[]
  /** Version 2 has a message for it. */
  readonly linkCount?: number
  /** Whether attributes are listed as they were created. */
  readonly isIndexed: boolean
  /** By its checksums, or in version 1 by its count and alignment of messages. */
  isSound(): boolean
}

export function readMessages(disk: Disk, address: number): StoredHeader {
  const first = disk.upTo(address, USUAL_SIZE)
  const bytesAt = (start: number, length: number): Uint8Array =>
    start === address && length <= first.buffer.length
      ? first.buffer.subarray(0, length)
      : disk.at(start, length).buffer
  const modern = hasMagic(first.buffer, 'OHDR')
  if (!modern && first.buffer[0] !== 1) throw damaged(`there is no object header at address ${address}`)
  const flags = modern ? first.skip(5).uint(1) : 0
  const count = modern ? undefined : first.skip(2).uint(2)
  const linkCount = modern ? undefined : first.uint(4)
  const size = modern
    ? first.skip((flags & FLAGS.times ? 16 : 0) + (flags & FLAGS.limits ? 4 : 0)).uint(1 << (flags & 3))
    : first.uint(4)
  const headerSize = modern ? (flags & FLAGS.ordered ? 6 : 4) : 8
  const trailer = modern ? CHECKSUM_SIZE : 0
  const prefix = modern ? first.position : 16

  const messages: Message[] = []
  const blocks: Uint8Array[] = []
  const places = new Map([[address, prefix + size + trailer]])
  // Setting an address that is already there adds no turn, so a loop of continuations ends.
  for (const [start, length] of places) {
    const bytes = bytesAt(start, length)
    const end = length - trailer
    const block = new Cursor(bytes.subarray(0, end)).skip(start === address ? prefix : modern ? 4 : 0)
    const seal = modern ? { address: start, length: end, checksumAt: end } : undefined
    blocks.push(bytes)
    while (block.remaining >= headerSize) {
      const type = block.uint(modern ? 1 : 2)
      const length = block.uint(2)
      const shared = (block.uint(1) & SHARED) !== 0
      const order = block.uint(headerSize - (modern ? 4 : 5))
      const address = start + block.position
      const body = block.bytes(length)
      const gap = block.remaining < headerSize ? block.remaining : 0
      messages.push({ type, shared, order, gap, address, length, body, seal })
      if (type !== CONTINUATION) continue
      const next = new Cursor(body)
      places.set(disk.address(next) ?? -1, disk.length(next))
    }
  }
  const isSound = (): boolean =>
    modern
      ? blocks.every(isSealed)
      : messages.length === count && messages.every(({ length, gap }) => length % 8 === 0 && gap === 0)
  return { messages, linkCount, isIndexed: (flags & FLAGS.indexed) !== 0, isSound }
}

function isSealed(block: Uint8Array): boolean {
  const cursor = new Cursor(block)
  return lookup3(cursor.bytes(block.length - CHECKSUM_SIZE)) === cursor.uint(CHECKSUM_SIZE)
}
