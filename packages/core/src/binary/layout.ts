/** Fixed structures of a file, declared once for both reading and writing. */
import type { ByteOrder } from '../dtype/types'
import { toLength, viewOf } from './bytes'

/** Unsigned fields of a structure in their order, each with its size in bytes. */
export type FieldSizes<Name extends string> = Readonly<Record<Name, 1 | 2 | 4 | 8>>

export interface FixedLayout<Name extends string> {
  readonly size: number
  read(bytes: Uint8Array, offset?: number): Record<Name, number>
  /** Fields that are left out are zero. */
  write(values: Partial<Record<Name, number>>): Uint8Array
}

export function fixedLayout<Name extends string>(
  sizes: FieldSizes<Name>,
  byteOrder?: ByteOrder,
): FixedLayout<Name>
export function fixedLayout(sizes: FieldSizes<string>, byteOrder: ByteOrder = 'little'): FixedLayout<string> {
  let size = 0
  const fields = Object.entries(sizes).map(([name, width]) => {
    size += width
    return { name, width, at: size - width }
  })
  const zeros = Object.fromEntries(fields.map(({ name }) => [name, 0]))
  return {
    size,
    read(bytes, offset = 0) {
      const view = viewOf(bytes)
      const values = { ...zeros }
      for (const { name, width, at } of fields) values[name] = unsignedIn(view, offset + at, width, byteOrder)
      return values
    },
    write(values) {
      const bytes = new Uint8Array(size)
      for (const { name, width, at } of fields) writeUnsigned(bytes, at, width, values[name] ?? 0, byteOrder)
      return bytes
    },
  }
}

export function readUnsigned(
  bytes: Uint8Array,
  offset: number,
  width: 1 | 2 | 4 | 8,
  byteOrder: ByteOrder = 'little',
): number {
  return unsignedIn(viewOf(bytes), offset, width, byteOrder)
}

function unsignedIn(view: DataView, offset: number, width: 1 | 2 | 4 | 8, byteOrder: ByteOrder): number {
  const little = byteOrder === 'little'
  if (width === 8) return toLength(view.getBigUint64(offset, little))
  return width === 4
    ? view.getUint32(offset, little)
    : width === 2
      ? view.getUint16(offset, little)
      : view.getUint8(offset)
}

export function writeUnsigned(
  bytes: Uint8Array,
  offset: number,
  width: number,
  value: number,
  byteOrder: ByteOrder = 'little',
): void {
  for (let i = 0, rest = value; i < width; i++, rest = Math.floor(rest / 256))
    bytes[offset + (byteOrder === 'little' ? i : width - 1 - i)] = rest % 256
}

export function unsignedBytes(value: number, width: number, byteOrder: ByteOrder = 'little'): Uint8Array {
  const bytes = new Uint8Array(width)
  writeUnsigned(bytes, 0, width, value, byteOrder)
  return bytes
}
