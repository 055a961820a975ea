import { Cursor, decodeText, hasMagic, roundUp, unsignedBytes } from '@ndfile/core'
import type { ByteStore } from '../../../base/store'
import { lookup3 } from './checksum'
import { type Disk, damaged } from './disk'

export const MESSAGES = {
  datatype: 3,
  oldFillValue: 4,
  fillValue: 5,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
}

const SHARED = 2

/** A run of messages. In version 2, a checksum follows it, and also covers the `prefix` bytes before it. */
interface Block {
  readonly address: number
  readonly prefix: number | undefined
  readonly bytes: Uint8Array
}

interface Message {
  readonly type: number
  readonly shared: boolean
  /** A view of its block. */
  readonly body: Uint8Array
  readonly block: Block
}

/** The messages that describe a group, a dataset or a committed type. */
export class ObjectHeader {
  readonly #disk: Disk
  readonly #messages: readonly Message[]

  constructor(disk: Disk, address: number) {
    this.#disk = disk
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

  /** The datatype message of an attribute. Objects with many attributes keep them elsewhere. */
  attributeType(name: string): Cursor | undefined {
    for (const { type, shared, body } of this.#messages) {
      if (type !== MESSAGES.attribute || shared) continue
      // Version, flags, and the sizes of the name, type and space; version 3 adds the name's encoding.
      const cursor = new Cursor(body)
      const [version, flags, nameSize, typeSize] = [
        cursor.uint(1),
        cursor.uint(1),
        cursor.uint(2),
        cursor.uint(2),
      ]
      const nameField = cursor
        .skip(version === 3 ? 3 : 2)
        .bytes(version === 1 ? roundUp(nameSize, 8) : nameSize)
      if (decodeText(nameField.subarray(0, nameSize - 1)) !== name) continue
      return this.#resolve({
        type: MESSAGES.datatype,
        shared: version > 1 && (flags & 1) !== 0,
        body: cursor.bytes(typeSize),
      })
    }
    return undefined
  }

  /** Writes any change that was made to the bytes of a message. */
  writeBack(store: Pick<ByteStore, 'writeSync'>): void {
    const disk = this.#disk
    for (const { address, prefix, bytes } of new Set(this.#messages.map((message) => message.block))) {
      store.writeSync(disk.base + address, bytes)
      if (prefix === undefined) continue
      const checksum = lookup3(disk.at(address - prefix, prefix + bytes.length).buffer)
      store.writeSync(disk.base + address + bytes.length, unsignedBytes(checksum, CHECKSUM_SIZE))
    }
  }

  #resolve({ type, shared, body }: Omit<Message, 'block'>): Cursor | undefined {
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
const CHECKSUM_SIZE = 4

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
    const place = { address: start, prefix: modern ? covered : undefined, bytes: block.buffer }
    while (block.remaining >= headerSize) {
      const header = new Cursor(block.bytes(headerSize))
      const [type, bodySize, messageFlags] = [header.uint(modern ? 1 : 2), header.uint(2), header.uint(1)]
      const body = block.bytes(bodySize)
      messages.push({ type, shared: (messageFlags & SHARED) !== 0, body, block: place })
      if (type !== MESSAGES.continuation) continue
      const cursor = new Cursor(body)
      const [next, nextLength] = [disk.address(cursor) ?? -1, disk.length(cursor)]
      if (modern) blocks.set(next + 'OCHK'.length, nextLength - 'OCHK'.length - CHECKSUM_SIZE)
      else blocks.set(next, nextLength)
    }
  }
  return messages
}
