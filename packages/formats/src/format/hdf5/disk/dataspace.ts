/** A dataspace: a version, a rank, flags, and 5 spare bytes (version 1) or a kind (version 2); then the lengths. */
import { Cursor, concatBytes, type Shape, sameShape, sizeOf, unsignedBytes } from '@ndfile/core'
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

const HAS_MAXIMA = 1
export const MOST_AXES = 32

/** Of a well-formed message that holds something. An unlimited axis may grow to Infinity. */
export function soundSpace(
  disk: Disk,
  message: Uint8Array,
): { shape: number[]; maxShape: number[] } | undefined {
  const cursor = new Cursor(message)
  const version = cursor.uint(1)
  const rank = cursor.uint(1)
  const flags = cursor.uint(1)
  const kind = cursor.uint(version === 1 ? 5 : 1)
  const isWellFormed = version === 1 || (version === 2 && kind === (rank > 0 ? KINDS.simple : KINDS.scalar))
  if (!isWellFormed || rank > MOST_AXES || flags > HAS_MAXIMA) return undefined
  const shape: number[] = []
  while (shape.length < rank) shape.push(disk.length(cursor))
  const maxShape = flags === 0 ? shape : shape.map(() => disk.length(cursor))
  const fits = shape.every((length, axis) => Number.isSafeInteger(length) && length <= maxShape[axis])
  return fits ? { shape, maxShape } : undefined
}

/** Its shape, if it cannot grow. */
export function fixedShape(disk: Disk, message: Uint8Array): number[] | undefined {
  const space = soundSpace(disk, message)
  return space && sameShape(space.shape, space.maxShape) ? space.shape : undefined
}

export function dataspaceMessage(shape: Shape | null, lengthSize = 8): Uint8Array {
  const kind = !shape ? KINDS.null : shape.length === 0 ? KINDS.scalar : KINDS.simple
  const lengths = (shape ?? []).map((length) => unsignedBytes(length, lengthSize))
  return concatBytes([Uint8Array.of(2, lengths.length, 0, kind), ...lengths])
}

export function countOf(shape: Shape | null): number {
  return shape ? sizeOf(shape) : 0
}
