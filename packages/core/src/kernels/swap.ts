import { copyOf, viewOf } from '../binary/bytes'
import { fieldSize, leafTypes, swapUnit } from '../dtype/build'
import type { DataType } from '../dtype/types'
import { accelerators } from './accelerators'

/** Reverses each run of `unit` bytes, in place. */
export function swapBytes(bytes: Uint8Array, unit: number): void {
  if (accelerators.swap && (unit === 2 || unit === 4 || unit === 8)) accelerators.swap(bytes, unit)
  else swapRuns(viewOf(bytes), 0, bytes.length, unit)
}

function swapRuns(view: DataView, start: number, end: number, unit: number): void {
  if (unit === 2) {
    for (let at = start; at < end; at += 2) view.setUint16(at, view.getUint16(at), true)
  } else if (unit === 4) {
    for (let at = start; at < end; at += 4) view.setInt32(at, view.getInt32(at), true)
  } else {
    // Wider units are whole words: exchange them from the outside in, reversing each.
    for (let at = start; at < end; at += unit) {
      for (let low = at, high = at + unit - 4; low <= high; low += 4, high -= 4) {
        const word = view.getInt32(low)
        view.setInt32(low, view.getInt32(high), true)
        view.setInt32(high, word, true)
      }
    }
  }
}

/**
 * The same values in the byte order of `to`, a type that differs from `from` in nothing else.
 * Works in place when the caller `owns` the bytes; otherwise they are left as they are.
 */
export function reorderBytes(bytes: Uint8Array, from: DataType, to: DataType, owns = false): Uint8Array {
  const targets = leafTypes(to)
  if (leafTypes(from).every((leaf, i) => leaf.byteOrder === targets[i].byteOrder)) return bytes
  const result = owns ? bytes : copyOf(bytes)
  if (from.dtype === 'record') swapperFor(from, to)(viewOf(result), 0, result.length)
  else swapBytes(result, swapUnit(from))
  return result
}

type Swapper = (view: DataView, start: number, end: number) => void

function swapperFor(from: DataType, to: DataType): Swapper {
  if (from.dtype !== 'record' || to.dtype !== 'record') {
    const unit = swapUnit(from)
    return from.byteOrder === to.byteOrder ? () => {} : (view, start, end) => swapRuns(view, start, end, unit)
  }
  // Bit fields have an order of their own, which no type changes.
  const fields = from.fields.map((field, i) => ({
    swap: swapperFor(field.type, field.bits ? field.type : to.fields[i].type),
    first: field.offset,
    last: field.offset + fieldSize(field),
  }))
  return (view, start, end) => {
    for (let at = start; at < end; at += from.itemSize) {
      for (const { swap, first, last } of fields) swap(view, at + first, at + last)
    }
  }
}
