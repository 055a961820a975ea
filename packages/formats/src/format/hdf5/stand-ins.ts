/**
 * h5wasm creates few types, one filter, and no fill value. For anything else it is given a stand-in: a type of the
 * same size whose message is long enough. Once it has closed the file, the true messages go in its place.
 */
import { type DataType, isFloat, isInteger, isTime, longDoubleOf, NdfileError } from '@ndfile/core'
import { breathe } from '../../base/scope'
import type { ByteStore } from '../../base/store'
import type { NewParts } from './disk/attribute-message'
import { MESSAGE_HEAD, type Messages, rewriteHeader } from './disk/rewrite-header'
import { Tail } from './disk/tail'
import { CLASSES, type TypeDescription } from './wasm/module'

const UTF8 = 1
const POINTER_SIZE = 4

/** For a type that needs no stand-in. */
export function nativeType(type: DataType): TypeDescription | undefined {
  const { itemSize: size } = type
  if (type.dtype === 'string' && type.variableLength)
    return { type: CLASSES.string, size: POINTER_SIZE, vlen: true, cset: UTF8 }
  if (type.byteOrder === 'big' || ('labels' in type && type.labels)) return undefined
  if (isFloat(type)) return size > 2 && !longDoubleOf(type) ? { type: CLASSES.float, size } : undefined
  if (!isInteger(type) && !isTime(type)) return undefined
  return { type: CLASSES.integer, size, signed: !type.dtype.startsWith('uint') }
}

/** ASCII that ends at a NUL, or at its size. */
export function terminatedText(size: number): TypeDescription {
  return { type: CLASSES.string, size, cset: 0 }
}

/** The least that the stand-in's message takes, beside the name of its one member. */
const OVERHEAD = 18
/** A header message holds 64 KiB, and the stand-in's may take a little more than the least. */
const MOST_ROOM = 2 ** 16 - 32

/** With room for these messages, of which the first is the type. */
export function standIn(size: number, messages: readonly Uint8Array[]): TypeDescription {
  const room = messages.reduce((sum, { length }) => sum + MESSAGE_HEAD + length, -MESSAGE_HEAD)
  if (room > MOST_ROOM) {
    throw new NdfileError(
      'unsupported',
      `its type takes ${room} bytes to describe, and HDF5 has room for 64 KiB. Write .npz, or fewer fields.`,
    )
  }
  const member = { name: '_'.repeat(Math.max(room - OVERHEAD, 1)), offset: 0, ...terminatedText(size) }
  return { type: CLASSES.compound, size, compound_type: { nmembers: 1, members: [member] } }
}

/** Gives the true form, and adds to the file whatever that points to. */
export type Completion<T> = (tail: Tail) => T | Promise<T>

interface Unfinished {
  messages?: Completion<Messages>
  readonly attributes: Map<string, Completion<NewParts>>
  /** Whether it needs the addresses of objects that may be yet to come. */
  isHeldBack?: boolean
}

/** What remains to be done to the objects of a file, by their addresses. */
export class Completions {
  readonly #objects = new Map<number, Unfinished>()

  of(address: number): Unfinished {
    const object = this.#objects.get(address) ?? { attributes: new Map() }
    this.#objects.set(address, object)
    return object
  }

  async run(store: ByteStore, base: number, { isLast }: { isLast: boolean }): Promise<void> {
    const tail = new Tail(store, base)
    for (const [address, { messages, attributes, isHeldBack }] of this.#objects) {
      if (isHeldBack && !isLast) continue
      this.#objects.delete(address)
      await breathe()
      const parts = new Map<string, NewParts>()
      for (const [name, complete] of attributes) parts.set(name, await complete(tail))
      rewriteHeader(store, tail.disk, address, (await messages?.(tail)) ?? new Map(), parts)
    }
    tail.close()
  }
}
