import { Cursor, hasMagic } from '@ndfile/core'
import { type AttributeMessage, parseAttribute } from './attribute-message'
import { denseAttributes } from './dense'
import { type Disk, damaged } from './disk'
import { CHECKSUM_SIZE, type Span } from './seal'

export const MESSAGES = {
  nil: 0,
  dataspace: 1,
  datatype: 3,
  oldFillValue: 4,
  fillValue: 5,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
  attributeInfo: 21,
  linkCount: 22,
}

const SHARED = 2

interface Message extends Span {
  readonly type: number
  readonly shared: boolean
  /** The bytes after it that are too few for another message. */
  readonly gap: number
}

/** The messages that describe a group, a dataset or a committed type. */
export class ObjectHeader {
  readonly #disk: Disk
  readonly #address: number
  readonly #messages: readonly Message[]
  #attributes: Map<string, AttributeMessage> | undefined

  constructor(disk: Disk, address: number) {
    this.#disk = disk
    this.#address = address
    this.#messages = readMessages(disk, address)
  }

  has(type: number): boolean {
    return this.#messages.some((message) => message.type === type)
  }

  /** The body of a message, unless it is absent or kept in the file's table of shared messages. */
  find(type: number): Cursor | undefined {
    const message = this.#messages.find((candidate) => candidate.type === type)
    return message && this.#resolve(message)
  }

  /** A message that lies in this very header. */
  own(type: number): Span | undefined {
    return this.#messages.find((message) => message.type === type && !message.shared)
  }

  beforeGaps(): Message[] {
    return this.#messages.filter(({ gap }) => gap > 0)
  }

  /** How many hard links lead to the object. */
  linkCount(): number {
    const prefix = this.#disk.at(this.#address, 8)
    if (!hasMagic(prefix.buffer, 'OHDR')) return prefix.skip(4).uint(4)
    return this.find(MESSAGES.linkCount)?.skip(1).uint(4) ?? 1
  }

  /** Absent also where it is kept in the file's table of shared messages. */
  attribute(name: string): AttributeMessage | undefined {
    if (!this.#attributes) {
      const info = this.find(MESSAGES.attributeInfo)
      const own = this.#messages.filter(({ type, shared }) => type === MESSAGES.attribute && !shared)
      const all = [...own, ...(info ? denseAttributes(this.#disk, info) : [])].map(parseAttribute)
      this.#attributes = new Map(all.map((attribute) => [attribute.name, attribute]))
    }
    return this.#attributes.get(name)
  }

  attributeType(name: string): Cursor | undefined {
    const found = this.attribute(name)
    return found && this.#resolve({ type: MESSAGES.datatype, shared: found.isTypeShared, body: found.type })
  }

  #resolve({ type, shared, body }: Pick<Message, 'type' | 'shared' | 'body'>): Cursor | undefined {
    const cursor = new Cursor(body)
    if (!shared) return cursor
    const [version, kind] = [cursor.uint(1), cursor.uint(1)]
    if (version === 3 && kind === 1) return undefined
    const address = this.#disk.address(cursor.skip(version === 1 ? 6 + this.#disk.lengthSize : 0))
    const original = readMessages(this.#disk, address ?? -1).find(
      (message) => message.type === type && !message.shared,
    )
    return original && new Cursor(original.body)
  }
}

const LONGEST_PREFIX = 34

/**
 * Version 1: 16 bytes, with the size of the first block at 8; a message has a type (2), size (2), flags (4).
 * Version 2: "OHDR", version, flags, optional fields, size; a message has a type (1), size (2), flags (1).
 */
function readMessages(disk: Disk, address: number): Message[] {
  const prefix = disk.upTo(address, LONGEST_PREFIX)
  const modern = hasMagic(prefix.buffer, 'OHDR')
  if (!modern && prefix.buffer[0] !== 1) throw damaged(`there is no object header at address ${address}`)
  const flags = modern ? prefix.skip(5).uint(1) : 0
  const size = modern
    ? prefix.skip((flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0)).uint(1 << (flags & 3))
    : prefix.skip(8).uint(4)
  const headerSize = modern ? (flags & 4 ? 6 : 4) : 8

  const messages: Message[] = []
  const blocks = new Map([[address + (modern ? prefix.position : 16), size]])
  // Setting an address that is already there adds no turn, so a loop of continuations ends.
  for (const [start, length] of blocks) {
    const block = disk.at(start, length)
    const covered = messages.length === 0 ? prefix.position : 'OCHK'.length
    const sealed = covered + length
    const seal = modern ? { address: start - covered, length: sealed, checksumAt: sealed } : undefined
    while (block.remaining >= headerSize) {
      const header = new Cursor(block.bytes(headerSize))
      const [type, bodySize, messageFlags] = [header.uint(modern ? 1 : 2), header.uint(2), header.uint(1)]
      const span = { address: start + block.position, length: bodySize, body: block.bytes(bodySize), seal }
      const gap = block.remaining < headerSize ? block.remaining : 0
      messages.push({ type, gap, shared: (messageFlags & SHARED) !== 0, ...span })
      if (type !== MESSAGES.continuation) continue
      const cursor = new Cursor(span.body)
      const [next, nextLength] = [disk.address(cursor) ?? -1, disk.length(cursor)]
      if (modern) blocks.set(next + 'OCHK'.length, nextLength - 'OCHK'.length - CHECKSUM_SIZE)
      else blocks.set(next, nextLength)
    }
  }
  return messages
}
