/** Puts rows of numbers and text together from the slots that a scan leaves. */
import {
  castStored,
  type DataType,
  isComplex,
  isInteger,
  isNumber,
  numberType,
  readField,
  recordType,
  roundUp,
  sameType,
  storedBytes,
  writeField,
} from '@ndfile/core'
import { ANY_RANGE, CELL, FORM, RANGE } from './kinds'
import { SLACK, segmentMachine } from './machine'
import type { TableType } from './types'

const WHOLE = CELL.integer | CELL.longInteger | CELL.code | ANY_RANGE
const [FLOAT64, INT64, UINT64] = [numberType('float64'), numberType('int64'), numberType('uint64')]

/** The type in which slots can hold such cells on their way to `type`. For a span, it is `type` itself. */
function heldType(type: DataType, kinds: number): DataType | undefined {
  if (type.dtype === 'string')
    return type.encoding === 'utf-32' &&
      type.byteOrder === 'little' &&
      type.itemSize > 0 &&
      !type.variableLength
      ? type
      : undefined
  if (!isNumber(type) || isComplex(type) || type.dtype === 'bool') return undefined
  if (!isInteger(type)) return kinds & ~(WHOLE | CELL.real | CELL.missing) ? undefined : FLOAT64
  if (kinds & ~WHOLE || kinds & RANGE.outside) return undefined
  if (!(kinds & RANGE.large)) return FLOAT64
  if (type.dtype === 'uint64') return kinds & RANGE.negative ? undefined : UINT64
  return kinds & RANGE.unsigned ? undefined : INT64
}

function formOf({ dtype }: DataType): number {
  return dtype === 'string' ? FORM.span : dtype === 'float64' ? FORM.double : FORM.integer
}

/** `undefined` where a value would change. */
function castExactly(values: Uint8Array, from: DataType, to: DataType): Uint8Array | undefined {
  let isExact = true
  const onLoss = (): void => {
    isExact = false
  }
  const cast = storedBytes(castStored(values, values.length / 8, from, to, { onLoss }))
  return isExact ? cast : undefined
}

export interface RowMaker {
  /** One of `FORM` for each column. */
  readonly forms: Uint8Array
  readonly needsText: boolean
  /** Takes the slots of whole rows. The result lasts until the next wait; it is `undefined` if a cell does not fit. */
  make(slots: Uint8Array, text: Uint8Array): Uint8Array | undefined
}

function matrixMaker(type: DataType, held: DataType, width: number): RowMaker {
  const forms = new Uint8Array(width).fill(formOf(held))
  return { forms, needsText: false, make: (slots) => castExactly(slots, held, type) }
}

function recordMaker(
  cells: TableType['cells'],
  held: readonly DataType[],
  rowSize: number,
  joinsBreaks: boolean,
): RowMaker {
  const width = cells.length
  const forms = Uint8Array.from(held, formOf)
  const [firstSpan, lastSpan] = [forms.indexOf(FORM.span), forms.lastIndexOf(FORM.span)]
  const toCast: number[] = []
  const plan = new Int32Array(2 * width)
  cells.forEach(({ type, offset, isLeftOut }, column) => {
    plan[2 * column] = offset
    if (isLeftOut) plan[2 * column + 1] = -1
    else if (type.dtype === 'string') plan[2 * column + 1] = type.itemSize
    else if (!sameType(type, held[column])) {
      plan[2 * column + 1] = -1
      toCast.push(column)
    }
  })

  /** The part of the text that the spans of these slots lie in. */
  function reach(slots: Uint8Array): [number, number] {
    if (firstSpan < 0) return [0, 0]
    const view = new DataView(slots.buffer, slots.byteOffset, slots.length)
    const end = view.getInt32(slots.length - 8 * (width - lastSpan) + 4, true)
    return [view.getInt32(8 * firstSpan, true), end < 0 ? ~end : end]
  }

  function make(slots: Uint8Array, text: Uint8Array): Uint8Array | undefined {
    const count = slots.length / (8 * width)
    const [from, to] = reach(slots)
    const size = count * rowSize
    const { calls, bytes, start } = segmentMachine(
      plan.byteLength + slots.length + roundUp(size, 8) + to - from + SLACK,
    )
    const slotsAt = start + plan.byteLength
    const rowsAt = slotsAt + slots.length
    const textAt = rowsAt + roundUp(size, 8)
    new Int32Array(bytes.buffer, start, plan.length).set(plan)
    bytes.set(slots, slotsAt)
    bytes.set(text.subarray(from, to + 1), textAt)
    if (!calls.putRows(slotsAt, count, start, width, textAt - from, joinsBreaks, rowsAt, rowSize))
      return undefined
    const rows = bytes.subarray(rowsAt, rowsAt + size)
    for (const column of toCast) {
      const slot = { name: '', type: held[column], offset: 8 * column, shape: [] }
      const cast = castExactly(
        readField(slots, recordType([], 8 * width), slot, count),
        slot.type,
        cells[column].type,
      )
      if (!cast) return undefined
      writeField(rows, recordType([], rowSize), { ...slot, ...cells[column] }, cast)
    }
    return rows
  }
  return { forms, needsText: firstSpan >= 0, make }
}

/** `undefined` for a type that slots cannot give, such as one with dates or complex numbers. */
export function rowMaker(
  { type, cells }: TableType,
  kinds: Uint16Array,
  rowSize: number,
  joinsBreaks: boolean,
): RowMaker | undefined {
  if (isNumber(type)) {
    const held = heldType(
      type,
      kinds.reduce((all, kind) => all | kind, 0),
    )
    return held && matrixMaker(type, held, kinds.length)
  }
  const held = cells.flatMap((cell, column) => heldType(cell.type, kinds[column]) ?? [])
  return held.length === cells.length ? recordMaker(cells, held, rowSize, joinsBreaks) : undefined
}
