/** A file has few types and may have many objects, so the library describes each type once. */
import { type Cursor, fromCodes } from '@ndfile/core'
import { parseDatatype } from './disk/datatype'
import { deliveredType, type H5Type, storedType } from './types'
import type { Metadata } from './wasm/module'

export interface KnownType {
  /** Of the first dataset or attribute that had it. */
  readonly meta: Metadata
  readonly stored: H5Type
  readonly delivered: H5Type
  /** The bytes of an element in the file, where a pointer is longer than in memory. */
  readonly itemSize: number
}

const MOST_KEPT = 2 ** 12

export class KnownTypes {
  readonly #byMessage = new Map<string, KnownType>()

  find(message: Uint8Array): KnownType | undefined {
    return this.#byMessage.get(fromCodes(message))
  }

  /** `meta` is the library's description of something that has this datatype message. */
  learn(message: Cursor | undefined, meta: Metadata): KnownType {
    const known = message && this.find(message.buffer)
    if (known) return known
    const details = message && parseDatatype(message)
    const [stored, delivered] = [storedType(meta, details), deliveredType(meta, details)]
    const type = { meta, stored, delivered, itemSize: details?.size ?? meta.size }
    if (message && this.#byMessage.size < MOST_KEPT) this.#byMessage.set(fromCodes(message.buffer), type)
    return type
  }
}
