/**
 * Loads a cell or struct array of many small items in one pass over its bytes, where opening a node for
 * each would take ten times as long. It knows only the common, sound cases; for any other item it gives
 * `undefined`, and the general reader then reads that item or says what is wrong with it.
 */
import {
  allocateData,
  bytesOf,
  type DType,
  ITEM_SIZES,
  LIMITS,
  type NumberDType,
  narrowed,
  numberType,
  packedArray,
  sizeOf,
  viewOf,
} from '@ndfile/core'
import type { Reshape } from '../../../tree/nodes'
import { listOf, type Value, withOrigin } from '../../../tree/values'
import { CLASSES, FLAGS, NUMERIC_CLASSES, STORAGE, TAG_SIZE, TYPES } from './codes'
import { decodeFieldNames } from './elements'

type NumberReader = (view: DataView, at: number) => number

/** The storage types that a double holds exactly. */
const READERS: Partial<Record<NumberDType, NumberReader>> = {
  uint8: (view, at) => view.getUint8(at),
  int8: (view, at) => view.getInt8(at),
  uint16: (view, at) => view.getUint16(at, true),
  int16: (view, at) => view.getInt16(at, true),
  uint32: (view, at) => view.getUint32(at, true),
  int32: (view, at) => view.getInt32(at, true),
  float32: (view, at) => view.getFloat32(at, true),
  float64: (view, at) => view.getFloat64(at, true),
}

const DEEPEST = LIMITS.nesting / 10

/** Reads little-endian elements. */
export class SmallItems {
  readonly #bytes: Uint8Array
  readonly #view: DataView
  readonly #reshape: Reshape
  readonly #types = new Map(
    Object.values(NUMERIC_CLASSES).map((dtype = 'bool') => [dtype, numberType(dtype)]),
  )
  #position = 0
  /** The data of the latest element. */
  #start = 0
  #size = 0

  constructor(bytes: Uint8Array, reshape: Reshape) {
    this.#bytes = bytes
    this.#view = viewOf(bytes)
    this.#reshape = reshape
  }

  /** The next `count` matrices; with `fields`, that many structs. */
  items(
    count: number,
    fields: readonly string[] | undefined,
    end = this.#bytes.length,
    depth = 0,
  ): (Value | undefined)[] {
    const items: (Value | undefined)[] = []
    for (let i = 0; i < count; i++)
      items.push(fields ? this.#struct(fields, end, depth) : this.#matrix(end, depth))
    return items
  }

  #struct(fields: readonly string[], end: number, depth: number): Value | undefined {
    const struct: Record<string, Value> = {}
    let whole = true
    for (const field of fields) {
      const value = this.#matrix(end, depth)
      // A name such as `__proto__`, or a repeated one, needs care.
      if (value === undefined || field in struct) whole = false
      else struct[field] = value
    }
    return whole ? struct : undefined
  }

  /** Moves past an element, and gives its type; 0 if it does not fit before `end`. */
  #next(end: number): number {
    const at = this.#position
    this.#position = end
    if (at + TAG_SIZE > end) return 0
    const word = this.#view.getUint32(at, true)
    const isShort = word > 0xffff
    this.#start = at + (isShort ? 4 : TAG_SIZE)
    this.#size = isShort ? word >>> 16 : this.#view.getUint32(at + 4, true)
    const next = at + TAG_SIZE + (isShort ? 0 : Math.ceil(this.#size / 8) * 8)
    if (this.#start + this.#size > Math.min(next, end)) return 0
    this.#position = next
    return word & 0xffff
  }

  #nextIs(type: number, size: number, end: number): boolean {
    return this.#next(end) === type && this.#size === size
  }

  #matrix(parentEnd: number, depth: number): Value | undefined {
    if (this.#next(parentEnd) !== TYPES.matrix || this.#size % 8 !== 0) {
      // Where the next one starts is in doubt, so all the rest are left too.
      this.#position = parentEnd
      return undefined
    }
    const next = this.#position
    this.#position = this.#start
    const value = this.#contents(this.#start + this.#size, depth)
    this.#position = next
    return value
  }

  #contents(end: number, depth: number): Value | undefined {
    if (!this.#nextIs(TYPES.uint32, 8, end)) return undefined
    const flags = this.#view.getUint32(this.#start, true)
    if (!this.#nextIs(TYPES.int32, 8, end)) return undefined
    const dims = [this.#view.getInt32(this.#start, true), this.#view.getInt32(this.#start + 4, true)]
    if (dims[0] < 0 || dims[1] < 0 || this.#next(end) === 0 || flags & (FLAGS.complex | FLAGS.logical))
      return undefined
    const dtype = NUMERIC_CLASSES[flags & 0xff]
    if (dtype) return this.#numbers(dtype, dims, end)
    if ((flags & 0xff) === CLASSES.char) return this.#text(dims, end)
    if (depth >= DEEPEST) return undefined
    if ((flags & 0xff) === CLASSES.cell) return this.#container(dims, undefined, end, depth)
    if ((flags & 0xff) !== CLASSES.struct || !this.#nextIs(TYPES.int32, 4, end)) return undefined
    const nameLength = this.#view.getUint32(this.#start, true)
    if (this.#next(end) === 0) return undefined
    const fields = decodeFieldNames(this.#bytes.subarray(this.#start, this.#start + this.#size), nameLength)
    return sizeOf(dims) > 0 ? this.#container(dims, fields, end, depth) : undefined
  }

  #container(dims: number[], fields: string[] | undefined, end: number, depth: number): Value | undefined {
    if (sizeOf(dims) * (fields?.length || 1) * TAG_SIZE > end - this.#position) return undefined
    const items = this.items(sizeOf(dims), fields, end, depth + 1)
    if (!items.every((item) => item !== undefined)) return undefined
    return fields && items.length === 1
      ? items[0]
      : withOrigin(listOf(items, this.#reshape(dims)), { attrs: {}, fields })
  }

  #numbers(dtype: NumberDType, dims: number[], end: number): Value | undefined {
    const stored = STORAGE[this.#next(end)]
    const [read, type, count] = [stored && READERS[stored], this.#types.get(dtype), dims[0] * dims[1]]
    if (
      !stored ||
      !read ||
      !type ||
      (stored !== dtype && dtype !== 'float64') ||
      this.#size !== count * ITEM_SIZES[stored]
    )
      return undefined
    const data = allocateData(type, count)
    for (let i = 0; i < count; i++) {
      const at = this.#start + i * ITEM_SIZES[stored]
      const value = read(this.#view, at)
      data[i] = value
      // Only a copy of the bytes is sure to keep a NaN's payload.
      if (Number.isNaN(value) && stored === dtype && !Array.isArray(data))
        bytesOf(data).set(this.#bytes.subarray(at, at + type.itemSize), i * type.itemSize)
    }
    return narrowed(packedArray<DType>(type, data, this.#reshape(dims), 'F'))
  }

  /** One row of ASCII, which reads the same in every encoding. */
  #text([rows, length]: number[], end: number): string | undefined {
    const stored = STORAGE[this.#next(end)]
    const unit = stored === 'uint8' ? 1 : stored === 'uint16' ? 2 : 0
    if (unit === 0 || (rows !== 1 && rows + length > 0) || this.#size !== length * unit) return undefined
    let text = ''
    for (let at = this.#start; at < this.#start + this.#size; at += unit) {
      const code = unit === 1 ? this.#bytes[at] : this.#view.getUint16(at, true)
      if (code === 0 || code > 0x7f) return undefined
      text += String.fromCharCode(code)
    }
    return text
  }
}
