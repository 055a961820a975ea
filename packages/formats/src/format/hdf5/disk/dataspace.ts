/** A dataspace: a version, a rank, flags, and 5 spare bytes (version 1) or a kind (version 2); then the lengths. */
import { Cursor, concatBytes, type Shape, sizeOf, unsignedBytes } from '@ndfile/core'
import type { Disk } from './disk'

const KINDS = { scalar: 0, simple: 1, null: 2 }

/** `null` stands for the dataspace that holds nothing at all. */
export function parseDataspace(disk: Disk, message: Uint8Array): Shape | null {
  const cursor = new Cursor(message)
  const [version, rank, , kind] = cursor.bytes(4)
  if (version === 1) cursor.skip(4)
  else if (kind === KINDS.null) return null
  return Array.from({ length: rank }, () => disk.length(cursor))
}

export function dataspaceMessage(shape: Shape | null, lengthSize = 8): Uint8Array {
  const kind = !shape ? KINDS.null : shape.length === 0 ? KINDS.scalar : KINDS.simple
  const lengths = (shape ?? []).map((length) => unsignedBytes(length, lengthSize))
  return concatBytes([Uint8Array.of(2, lengths.length, 0, kind), ...lengths])
}

export function countOf(shape: Shape | null): number {
  return shape ? sizeOf(shape) : 0
}
