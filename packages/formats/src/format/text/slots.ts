/**
 * The scan leaves a double for each cell, its slot: its number, or in a column of text, where it is among the
 * bytes of its segment. Tables of float64 and text, which most are, are put together from those.
 */
import {
  allocateBytes,
  type DataType,
  encodeStrings,
  type Field,
  numberType,
  type StringType,
  sameType,
  viewOf,
} from '@ndfile/core'
import { CELL, NOT_NUMBER } from './kinds'
import type { RowReader } from './rows'

/** Twice the longest segment, so that a start and a length fit a double together. */
const SPAN = 2 ** 27

/** The start and length of a cell; negative for a quoted one, whose start is never 0. */
export function textSlot(start: number, end: number, isQuoted: boolean): number {
  const slot = start * SPAN + (end - start)
  return isQuoted ? -slot : slot
}

/** Whether slots can give a column with these kinds of cell in this type. */
export function suitsSlots(type: DataType, kinds: number): boolean {
  if (type.dtype === 'string')
    return type.encoding === 'utf-32' && type.byteOrder === 'little' && !type.variableLength
  return sameType(type, numberType('float64')) && !(kinds & (NOT_NUMBER | CELL.complex | CELL.imaginary))
}

/** Where a column is in the slots, and in the bytes of the rows. */
interface Column {
  readonly index: number
  readonly width: number
  readonly offset: number
  readonly rowSize: number
}

function putNumbers(slots: Float64Array, { index, width, offset, rowSize }: Column, rows: Uint8Array): void {
  const view = viewOf(rows)
  for (let i = index, to = offset; i < slots.length; i += width, to += rowSize)
    view.setFloat64(to, slots[i], true)
}

/** Gives whether all of them fit the type. */
function putTexts(
  slots: Float64Array,
  { index, width, offset, rowSize }: Column,
  rows: Uint8Array,
  reader: RowReader,
  type: StringType,
): boolean {
  const { bytes } = reader
  const { itemSize } = type
  let fits = true
  const onLoss = (): void => {
    fits = false
  }
  for (let i = index, to = offset; i < slots.length; i += width, to += rowSize) {
    const slot = Math.abs(slots[i])
    const start = (slot * (1 / SPAN)) | 0
    const end = (start + (slot - start * SPAN)) | 0
    // Printable ASCII outside quotes is its own UTF-32, with three zeros after each byte.
    let from = start
    if (slots[i] >= 0 && 4 * (end - start) <= itemSize)
      for (let unit = to; from < end && (bytes[from] - 0x20) >>> 0 < 0x60; unit += 4)
        rows[unit] = bytes[from++]
    if (from === end) continue
    const text = reader.textBetween(start, end, slots[i] < 0)
    rows.set(encodeStrings([text], type, onLoss), to)
  }
  return fits
}

/** `reader` has the bytes of the segment. `undefined` if some text does not fit its type. */
export function rowsFromSlots(
  slots: Float64Array,
  reader: RowReader,
  cells: readonly Pick<Field, 'type' | 'offset'>[],
  rowSize: number,
): Uint8Array | undefined {
  const width = cells.length
  const rows = allocateBytes((slots.length / width) * rowSize)
  for (const [index, { type, offset }] of cells.entries()) {
    const column = { index, width, offset, rowSize }
    if (type.dtype !== 'string') putNumbers(slots, column, rows)
    else if (!putTexts(slots, column, rows, reader, type)) return undefined
  }
  return rows
}
