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
import { CHECKSUM_SIZE, type Seal, type Span } from './seal'

export const CONTINUATION = 16
const SHARED = 2
const FLAGS = { ordered: 4, indexed: 8, limits: 16, times: 32 }
/** Most headers end within this, and so take one read. */
const USUAL_SIZE = 384

/** A run of messages. */
interface Block {
  readonly address: number
  readonly bytes: Uint8Array
  readonly seal: Seal | undefined
  /** Where the first message starts, and the bytes of each before its body. */
  readonly first: number
  readonly headSize: number
}

function typeAt({ bytes, seal }: Block, at: number): number {
  return seal ? bytes[at] : bytes[at] + 256 * bytes[at + 1]
}

function lengthAt({ bytes, seal }: Block, at: number): number {
  const place = at + (seal ? 1 : 2)
  return bytes[place] + 256 * bytes[place + 1]
}

export class Message implements Span {
  readonly type: number
  readonly shared: boolean
  /** Of an attribute: when it was created. */
  readonly order: number
  readonly length: number
  /** The bytes after it that are too few for another message. */
  readonly gap: number
  readonly #block: Block
  readonly #start: number

  constructor(block: Block, at: number) {
    const { bytes, seal, headSize } = block
    const cursor = new Cursor(bytes, 'little', at + (seal ? 3 : 4))
    this.type = typeAt(block, at)
    this.length = lengthAt(block, at)
    this.shared = (cursor.uint(1) & SHARED) !== 0
    this.order = cursor.uint(at + headSize - cursor.position)
    this.#block = block
    this.#start = cursor.position
    const remaining = cursor.remaining - this.length
    if (remaining < 0) throw damaged(`a message reaches beyond its header at address ${block.address}`)
    this.gap = remaining < headSize ? remaining : 0
  }

  get address(): number {
    return this.#block.address + this.#start
  }

  get body(): Uint8Array {
    return this.#block.bytes.subarray(this.#start, this.#start + this.length)
  }

  get seal(): Seal | undefined {
    return this.#block.seal
  }
}

/** A file may have a million, so only its bytes are kept, and `messagesOf` cuts them on request. */
export interface StoredHeader {
  readonly blocks: readonly Block[]
  /** Version 2 has a message for it. */
  readonly linkCount?: number
  /** Whether attributes are listed as they were created. */
  readonly isIndexed: boolean
  /** By its checksums, or in version 1 by its count and alignment of messages. */
  readonly isSound: boolean
}

function messagesIn(block: Block, type: number | undefined, found: Message[]): Message[] {
  const { bytes, first, headSize } = block
  for (let at = first; at + headSize <= bytes.length; at += headSize + lengthAt(block, at))
    if (type === undefined || typeAt(block, at) === type) found.push(new Message(block, at))
  return found
}

/** Those of one type, or else all. */
export function messagesOf({ blocks }: StoredHeader, type?: number): Message[] {
  const found: Message[] = []
  for (const block of blocks) messagesIn(block, type, found)
  return found
}

/** `see` gets each message. */
export function readHeader(disk: Disk, address: number, see?: (message: Message) => void): StoredHeader {
  const first = disk.upTo(address, USUAL_SIZE)
  const modern = hasMagic(first.buffer, 'OHDR')
  if (!modern && first.buffer[0] !== 1) throw damaged(`there is no object header at address ${address}`)
  const flags = modern ? first.skip(5).uint(1) : 0
  const count = modern ? undefined : first.skip(2).uint(2)
  const linkCount = modern ? undefined : first.uint(4)
  const size = modern
    ? first.skip((flags & FLAGS.times ? 16 : 0) + (flags & FLAGS.limits ? 4 : 0)).uint(1 << (flags & 3))
    : first.uint(4)
  const headSize = modern ? (flags & FLAGS.ordered ? 6 : 4) : 8
  const trailer = modern ? CHECKSUM_SIZE : 0
  const prefix = modern ? first.position : 16

  const blocks: Block[] = []
  let isSound = true
  let seen = 0
  const places = new Map<number, number>().set(address, prefix + size + trailer)
  // Setting an address that is already there adds no turn, so a loop of continuations ends.
  for (const [start, length] of places) {
    const isAtHand = start === address && length <= first.buffer.length
    const whole = isAtHand ? first.buffer.subarray(0, length) : disk.at(start, length).buffer
    const end = length - trailer
    const seal = modern ? { address: start, length: end, checksumAt: end } : undefined
    const bytes = modern ? whole.subarray(0, end) : whole
    const { position } = new Cursor(bytes).skip(start === address ? prefix : modern ? 'OCHK'.length : 0)
    const block = { address: start, bytes, seal, first: position, headSize }
    blocks.push(block)
    isSound &&= !modern || isSealed(whole)
    for (const message of messagesIn(block, undefined, [])) {
      seen++
      see?.(message)
      isSound &&= modern || (message.length % 8 === 0 && message.gap === 0)
      if (message.type !== CONTINUATION) continue
      const next = new Cursor(message.body)
      places.set(disk.address(next) ?? -1, disk.length(next))
    }
  }
  isSound &&= modern || seen === count
  // A list that has been pushed to has room for sixteen more.
  return { blocks: blocks.slice(), linkCount, isIndexed: (flags & FLAGS.indexed) !== 0, isSound }
}

function isSealed(block: Uint8Array): boolean {
  const cursor = new Cursor(block)
  return lookup3(cursor.bytes(block.length - CHECKSUM_SIZE)) === cursor.uint(CHECKSUM_SIZE)
}
