/** Puts messages of our own in the place of those that the library wrote. It must have closed the file. */
import { concatBytes, NdfileError, unsignedBytes } from '@ndfile/core'
import type { ByteStore } from '../../../base/store'
import { type NewParts, withParts } from './attribute-message'
import type { Disk } from './disk'
import { MESSAGES, ObjectHeader } from './object-header'
import { renew, type Seal, type Span } from './seal'

/** Bodies by the type of their message; `null` removes one. */
export type Messages = ReadonlyMap<number, Uint8Array | null>

/** A type (1), a size (2), flags (1), and a creation order (2), which all that we create tracks. */
export const MESSAGE_HEAD = 6
const CONSTANT = 1

function misplaced(what: string): NdfileError {
  return new NdfileError(
    'io',
    `the HDF5 library did not keep ${what} where it was expected. If this is an append, copy the file with \`ndfile convert\`, and append to the copy.`,
  )
}

function framed(type: number, body: Uint8Array, size: number): Uint8Array {
  const head = [Uint8Array.of(type), unsignedBytes(size, 2), Uint8Array.of(type ? CONSTANT : 0, 0, 0)]
  return concatBytes([...head, body, new Uint8Array(size - body.length)])
}

/** A message that does not fit in the place of its namesake goes into that of the type, which has been made long. */
export function rewriteHeader(
  store: ByteStore,
  disk: Disk,
  address: number,
  messages: Messages,
  attributes: ReadonlyMap<string, NewParts>,
): void {
  const seals = new Map<number, Seal>()
  function overwrite({ address: at, seal }: Span, bytes: Uint8Array, before = 0): void {
    store.writeSync(disk.base + at - before, bytes)
    if (seal) seals.set(seal.address, seal)
  }

  // The library refuses a block with both a gap and an empty message, so the message before a gap takes it in.
  for (const span of messages.size > 0 ? new ObjectHeader(disk, address).beforeGaps() : [])
    overwrite(span, unsignedBytes(span.length + span.gap, 2), MESSAGE_HEAD - 1)
  const header = new ObjectHeader(disk, address)

  const moved: Uint8Array[] = []
  for (const [type, body] of messages) {
    const old = header.own(type)
    if (type === MESSAGES.datatype) continue
    if (old && body && body.length <= old.length) {
      overwrite(old, concatBytes([body, new Uint8Array(old.length - body.length)]))
      continue
    }
    if (old) overwrite(old, framed(MESSAGES.nil, new Uint8Array(0), old.length), MESSAGE_HEAD)
    if (body) moved.push(framed(type, body, body.length))
  }
  const type = messages.get(MESSAGES.datatype)
  if (type) {
    const [old, others] = [header.own(MESSAGES.datatype), concatBytes(moved)]
    if (!old || old.length < type.length + others.length) throw misplaced('a type')
    overwrite(
      old,
      concatBytes([framed(MESSAGES.datatype, type, old.length - others.length), others]),
      MESSAGE_HEAD,
    )
  }

  for (const [name, parts] of attributes) {
    const old = header.attribute(name)
    const body = old && !old.isTypeShared && !old.isSpaceShared && withParts(old, parts)
    if (!old || !body) throw misplaced(`the attribute "${name}"`)
    overwrite(old.span, body)
  }
  for (const seal of seals.values()) renew(store, disk, seal)
}
