import {
  type ByteOrder,
  decodeText,
  fromCodes,
  numberType,
  roundUp,
  type Shape,
  sizeOf,
  viewOf,
} from '@ndfile/core'
import { type ByteSource, readBytes } from '../../../base/source'
import { stridedVariable } from '../../../storage/strided'
import { changed, type VariableNode } from '../../../tree/nodes'
import { damaged } from '../value'
import { STORAGE, TAG_SIZE, TYPES } from './codes'

/** Where elements are read from: the file, or an inflated element of it. */
export interface Stream {
  readonly source: ByteSource
  readonly byteOrder: ByteOrder
  readonly compressed: boolean
  /** Whether MATLAB wrote it on a system whose own encoding is UTF-8. */
  readonly fromUnix: boolean
  readonly fromOctave: boolean
}

/** The top level of a file with this header. */
export function fileStream(source: ByteSource, header: Uint8Array, byteOrder: ByteOrder): Stream {
  const text = fromCodes(header)
  return {
    source,
    byteOrder,
    compressed: false,
    fromUnix: /Platform: (GLNX|MAC)/.test(text),
    fromOctave: text.includes('written by Octave'),
  }
}

export interface Element {
  readonly type: number
  /** Of its data. */
  readonly start: number
  readonly size: number
  /** Where the next element starts. */
  readonly next: number
}

export function parseTag(bytes: Uint8Array, offset: number, { byteOrder, fromOctave }: Stream): Element {
  const view = viewOf(bytes)
  const word = view.getUint32(0, byteOrder === 'little')
  if (word > 0xffff)
    return { type: word & 0xffff, start: offset + 4, size: word >>> 16, next: offset + TAG_SIZE }
  const declared = view.getUint32(4, byteOrder === 'little')
  // Octave pads every matrix, but counts 4 bytes too many for a char matrix of 3 or 4, and for what holds one.
  const size = fromOctave && word === TYPES.matrix && declared % 8 === 4 ? declared - 4 : declared
  return { type: word, start: offset + TAG_SIZE, size, next: offset + TAG_SIZE + roundUp(size, 8) }
}

/** Enough for the whole header of nearly every matrix. */
const LOOK_AHEAD = 192

/** Goes through the elements inside a matrix, none of which may reach beyond it. */
export class ElementReader {
  readonly stream: Stream
  readonly end: number
  position: number
  #window: Uint8Array = new Uint8Array(0)
  #windowStart = 0

  constructor(stream: Stream, position: number, end: number) {
    this.stream = stream
    this.position = position
    this.end = end
  }

  async #bytesAt(offset: number, length: number): Promise<Uint8Array> {
    if (offset < this.#windowStart || offset + length > this.#windowStart + this.#window.length) {
      const { source } = this.stream
      const wanted = Math.max(length, Math.min(LOOK_AHEAD, this.end - offset))
      this.#window = source.held?.(offset, wanted) ?? (await readBytes(source, offset, wanted))
      this.#windowStart = offset
    }
    return this.#window.subarray(offset - this.#windowStart, offset - this.#windowStart + length)
  }

  /** `what` names the element in messages. */
  async next(what: string): Promise<Element> {
    if (this.position + TAG_SIZE > this.end) throw damaged(`it ends before ${what}`)
    const element = parseTag(await this.#bytesAt(this.position, TAG_SIZE), this.position, this.stream)
    const room = Math.min(this.end, element.next) - element.start
    if (element.size > room)
      throw damaged(`${what} declares ${element.size} bytes, and its parent has room for ${room}`)
    this.position = element.next
    return element
  }

  async bytes(what: string): Promise<Uint8Array> {
    const { start, size } = await this.next(what)
    return this.#bytesAt(start, size)
  }

  async text(what: string): Promise<string> {
    return decodeName(await this.bytes(what))
  }

  /** Signed or not, as writers differ. */
  async words(what: string): Promise<number[]> {
    const view = viewOf(await this.bytes(what))
    return Array.from({ length: view.byteLength >> 2 }, (_, i) =>
      view.getUint32(4 * i, this.stream.byteOrder === 'little'),
    )
  }
}

export function decodeFieldNames(bytes: Uint8Array, nameLength: number): string[] {
  const count = nameLength > 0 ? Math.floor(bytes.length / nameLength) : 0
  return Array.from({ length: count }, (_, i) =>
    decodeName(bytes.subarray(i * nameLength, (i + 1) * nameLength)),
  )
}

export function decodeName(bytes: Uint8Array): string {
  const end = bytes.indexOf(0)
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end))
}

/** An element's numbers as they are stored. With `spare`, there may be more than the shape takes. */
export function dataVariable(
  { source, byteOrder, compressed }: Stream,
  element: Element,
  shape: Shape,
  spare = false,
): VariableNode {
  const dtype = STORAGE[element.type]
  if (!dtype) throw damaged(`its data is of the unknown type ${element.type}`)
  const type = numberType(dtype, byteOrder)
  const needed = sizeOf(shape) * type.itemSize
  if (spare ? element.size < needed : element.size !== needed) {
    throw damaged(
      `${shape.join('×')} values of ${dtype} take ${needed} bytes, and its data has ${element.size}`,
    )
  }
  const variable = stridedVariable(source, element.start, { type, shape, layout: 'F' })
  return compressed ? changed(variable, { compression: 'zlib' }) : variable
}
