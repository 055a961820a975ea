/** A file has few types and may have many objects, so each type is described once: by the library, unless it is plain. */
import { Cursor, copyOf } from '@ndfile/core'
import { lookup3 } from './disk/checksum'
import { parseDatatype, type TypeDetails } from './disk/datatype'
import { plainMetadata } from './plain-types'
import { deliveredType, type H5Type, storedType } from './types'
import type { Metadata } from './wasm/module'

export interface KnownType {
  /** As of a dataset in one run that has no shape yet. */
  readonly meta: Metadata
  readonly stored: H5Type
  readonly delivered: H5Type
  /** The bytes of an element in the file, where a pointer is longer than in memory. */
  readonly itemSize: number
}

export interface ParsedType {
  readonly type: TypeDetails
  /** Without the padding after it. */
  readonly typeMessage: Uint8Array
}

interface Entry {
  readonly message: Uint8Array
  readonly parsed: ParsedType
  known?: KnownType
}

const MOST_KEPT = 2 ** 12

export class KnownTypes {
  readonly #byChecksum = new Map<number, Entry>()

  /** Absent for one that is not plain, until the library has described it. */
  find(message: Uint8Array): KnownType | undefined {
    const entry = this.#entry(message)
    const meta = entry.known ? undefined : plainMetadata(entry.parsed.type)
    if (meta) entry.known = described(meta, entry.parsed.type)
    return entry.known
  }

  parse(message: Cursor): ParsedType {
    return this.#entry(message.buffer).parsed
  }

  /** `meta` is the library's description of something that has this datatype message. */
  learn(message: Cursor | undefined, meta: Metadata): KnownType {
    if (!message) return described(meta, undefined)
    const entry = this.#entry(message.buffer)
    entry.known ??= described(meta, entry.parsed.type)
    return entry.known
  }

  #kept(message: Uint8Array): Entry | undefined {
    const entry = this.#byChecksum.get(lookup3(message))
    if (entry?.message.length !== message.length) return undefined
    for (let i = 0; i < message.length; i++) if (entry.message[i] !== message[i]) return undefined
    return entry
  }

  #entry(message: Uint8Array): Entry {
    const kept = this.#kept(message)
    if (kept) return kept
    const cursor = new Cursor(copyOf(message))
    const type = parseDatatype(cursor)
    const entry = {
      message: cursor.buffer,
      parsed: { type, typeMessage: cursor.buffer.subarray(0, cursor.position) },
    }
    if (this.#byChecksum.size < MOST_KEPT) this.#byChecksum.set(lookup3(message), entry)
    return entry
  }
}

function described(meta: Metadata, details: TypeDetails | undefined): KnownType {
  return {
    meta: { ...meta, shape: null, maxshape: null, chunks: null, virtual_sources: undefined },
    stored: storedType(meta, details),
    delivered: deliveredType(meta, details),
    itemSize: details?.size ?? meta.size,
  }
}
