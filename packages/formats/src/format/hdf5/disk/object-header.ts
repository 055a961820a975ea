import { Cursor } from '@ndfile/core'
import { type AttributeMessage, findAttribute, parseAttribute } from './attribute-message'
import { type DenseAttributes, denseAttributes } from './dense'
import type { Disk } from './disk'
import { CONTINUATION, type Message, messagesOf, readHeader, type StoredHeader } from './messages'
import { asListed } from './order'
import type { Span } from './seal'

export const MESSAGES = {
  nil: 0,
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  oldFillValue: 4,
  fillValue: 5,
  link: 6,
  externalFiles: 7,
  layout: 8,
  groupInfo: 10,
  filters: 11,
  attribute: 12,
  continuation: CONTINUATION,
  symbolTable: 17,
  time: 18,
  attributeInfo: 21,
  linkCount: 22,
}

const FEW = 8
const KNOWN = new Set(Object.values(MESSAGES))
const OF_DATASET = (1 << MESSAGES.dataspace) | (1 << MESSAGES.datatype) | (1 << MESSAGES.layout)

const isOwn = ({ shared }: Message): boolean => !shared

/** The messages that describe a group, a dataset or a committed type. */
export class ObjectHeader {
  readonly #disk: Disk
  readonly #stored: StoredHeader
  /** A bit for each known type that it has. */
  readonly #types: number
  /** Whether all of its messages are known, and lie here. */
  readonly #isPlain: boolean
  #attributes: Map<string, AttributeMessage> | undefined

  constructor(disk: Disk, address: number) {
    let types = 0
    let isPlain = true
    this.#disk = disk
    this.#stored = readHeader(disk, address, ({ type, shared }) => {
      if (KNOWN.has(type)) types |= 1 << type
      isPlain &&= KNOWN.has(type) && !shared
    })
    this.#types = types
    this.#isPlain = isPlain
  }

  /** Whether it is sound, and describes a group or a dataset in known messages that all lie here. */
  isOrdinary(): boolean {
    const isGroup = this.has(MESSAGES.symbolTable) || this.has(MESSAGES.linkInfo)
    return (this.#types & OF_DATASET) === (isGroup ? 0 : OF_DATASET) && this.#isPlain && this.#stored.isSound
  }

  has(type: number): boolean {
    return (this.#types & (1 << type)) !== 0
  }

  /** The body of a message, unless it is absent or kept in the file's table of shared messages. */
  find(type: number): Cursor | undefined {
    const message = this.has(type) ? messagesOf(this.#stored, type)[0] : undefined
    return message && this.#resolve(message)
  }

  /** A message that lies in this very header. */
  own(type: number): Span | undefined {
    return this.all(type)[0]
  }

  /** All such. */
  all(type: number): Message[] {
    return messagesOf(this.#stored, type).filter(isOwn)
  }

  beforeGaps(): Message[] {
    return messagesOf(this.#stored).filter(({ gap }) => gap > 0)
  }

  /** How many hard links lead to the object. */
  linkCount(): number {
    return this.#stored.linkCount ?? this.find(MESSAGES.linkCount)?.skip(1).uint(4) ?? 1
  }

  /** Absent also where it is kept in the file's table of shared messages. */
  attribute(name: string): AttributeMessage | undefined {
    if (this.#attributes) return this.#attributes.get(name)
    const { spans } = this.#attributeSpans()
    // Most objects have few, and a map for each would outweigh its header.
    if (spans.length <= FEW) return findAttribute(spans, name)
    this.#attributes = new Map(spans.map(parseAttribute).map((attribute) => [attribute.name, attribute]))
    return this.#attributes.get(name)
  }

  /** In the library's order, if none is shared and they have different names in ASCII. */
  ownAttributes(): AttributeMessage[] | undefined {
    const { spans, isWhole } = this.#attributeSpans()
    if (!isWhole) return undefined
    if (this.#stored.isIndexed) spans.sort((a, b) => a.order - b.order)
    return asListed(spans.map(parseAttribute), this.#stored.isIndexed)
  }

  /** Those that are shared count as one. */
  leastAttributes(): number {
    const { spans, isWhole } = this.#attributeSpans()
    return spans.length + (isWhole ? 0 : 1)
  }

  /** Those in a heap take the place of any in the header. */
  #attributeSpans(): DenseAttributes {
    const info = this.find(MESSAGES.attributeInfo)
    const dense = info && denseAttributes(this.#disk, info)
    const isInHeap = dense && (dense.spans.length > 0 || !dense.isWhole)
    return isInHeap ? dense : { spans: this.all(MESSAGES.attribute), isWhole: true }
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
    const original = messagesOf(readHeader(this.#disk, address ?? -1), type).find(isOwn)
    return original && new Cursor(original.body)
  }
}
