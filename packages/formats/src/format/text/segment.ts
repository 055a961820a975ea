/** Scans the rows among some bytes. It needs nothing of the rows before them, so any thread can do it. */
import { concatBytes, roundUp } from '@ndfile/core'
import { DataRows, type Grammar } from './body'
import { CELL, FORM, NOT_NUMBER, RANGE } from './kinds'
import { COLUMN, JOB, SLACK, segmentMachine } from './machine'

export interface ScanTask {
  readonly grammar: Grammar
  /** One of `FORM` for each column. */
  readonly forms: Uint8Array
  /** Whether the bytes reach the end of the table. */
  readonly final: boolean
  readonly keepsSlots: boolean
}

/** Lines count from the first of the bytes. */
export interface Scanned {
  readonly rows: number
  /** The bytes and the lines that whole rows take. */
  readonly length: number
  readonly lines: number
  readonly commentedOut: readonly number[]
  readonly bareExponent?: string
  /** See `COLUMN`. */
  readonly columns: Int32Array
  readonly slots: Uint8Array
}

/** Gives slots a place of their own, since the next scan overwrites them. */
export type Keep = (slots: Uint8Array) => Uint8Array

/** Of the lines that are commented out. */
export const MOST_LISTED = 20
/** Slots are taken out of the machine when they fill this. */
const ROOM_BYTES = 2 ** 22
/** For slots that nobody wants. */
const WASTE_BYTES = 2 ** 16

function rangeOf(value: number, exact: bigint): number {
  const sign = value < 0 ? RANGE.negative : 0
  if (Number.isSafeInteger(value)) return sign
  if (exact < -(2n ** 63n) || exact >= 2n ** 64n) return sign | RANGE.large | RANGE.outside
  return sign | RANGE.large | (exact >= 2n ** 63n ? RANGE.unsigned : 0)
}

/** Does for the current row what the machine does for those that need no judgement. */
function addRow(
  data: DataRows,
  line: number,
  columns: Int32Array,
  memory: DataView,
  firstSlot: number,
): void {
  const { reader, cells } = data
  let end = reader.rowStart
  for (
    let column = 0, at = 0, slot = firstSlot;
    at < columns.length;
    column++, at += COLUMN.size, slot += 8
  ) {
    const kind = data.parse(column)
    const { value, integer } = cells
    const isWhole = (kind & (CELL.integer | CELL.longInteger | CELL.code)) !== 0
    let length = reader.ends[column] - reader.starts[column]
    // Spans are in order, and a cell that a short row lacks has no place of its own.
    const start = length > 0 ? reader.starts[column] : end
    end = start + length
    const spanEnd = reader.quoted[column] ? ~end : end
    if (kind & NOT_NUMBER) {
      length = reader.text(column).length
      if (columns[at + COLUMN.texts]++ === 0) columns.set([line, start, spanEnd], at + COLUMN.firstLine)
    }
    columns[at + COLUMN.kinds] |= kind | (isWhole ? rangeOf(value, integer) : 0)
    columns[at + COLUMN.longest] = Math.max(columns[at + COLUMN.longest], length)
    const form = columns[at + COLUMN.form]
    if (form === FORM.double) memory.setFloat64(slot, value, true)
    else if (form === FORM.span) {
      memory.setInt32(slot, start, true)
      memory.setInt32(slot + 4, spanEnd, true)
    } else if (isWhole) memory.setBigInt64(slot, Number.isSafeInteger(value) ? BigInt(value) : integer, true)
  }
}

/** `line` is that of the first byte, for errors to name. */
export function scanSegment(input: Uint8Array, task: ScanTask, line: number, keep: Keep): Scanned {
  const { grammar, forms, final, keepsSlots } = task
  const { width, delimiter, decimal, quotes, widths } = grammar
  const data = new DataRows(input, grammar, line, final)
  const { reader } = data
  const { length } = reader.bytes
  const rowBytes = 8 * width
  const room = roundUp(Math.min(keepsSlots ? ROOM_BYTES : WASTE_BYTES, 8 * length + 1), rowBytes)
  const head = 4 * (JOB.size + COLUMN.size * width)
  const { calls, bytes, start } = segmentMachine(head + room + length + SLACK)
  const [slots, text] = [start + head, start + head + room]
  const job = new Int32Array(bytes.buffer, start, JOB.size).fill(0)
  const columns = new Int32Array(bytes.buffer, start + job.byteLength, COLUMN.size * width).fill(0)
  const memory = new DataView(bytes.buffer)
  for (let column = 0; column < width; column++) columns[COLUMN.size * column + COLUMN.form] = forms[column]
  job.set([text, 0, slots, text, text, text + length, columns.byteOffset, width, delimiter, decimal, +quotes])
  bytes.set(reader.bytes, text)
  bytes[text + length] = 0

  const parts: Uint8Array[] = []
  let rows = 0
  for (;;) {
    if (!widths) calls.scanRows(start)
    if (job[JOB.slot] === text) {
      if (keepsSlots) parts.push(bytes.slice(slots, text))
      rows += room / rowBytes
      job[JOB.slot] = slots
      continue
    }
    reader.position = job[JOB.position] - text
    reader.line = line + job[JOB.line]
    if (!data.next()) break
    addRow(data, reader.rowLine - line, columns, memory, job[JOB.slot])
    job[JOB.position] = text + reader.position
    job[JOB.line] = reader.line - line
    job[JOB.slot] += rowBytes
  }
  const rest = bytes.subarray(slots, keepsSlots ? job[JOB.slot] : slots)
  return {
    rows: rows + (job[JOB.slot] - slots) / rowBytes,
    length: final ? input.length : reader.position,
    lines: reader.line - line,
    commentedOut: data.commentedOut.slice(0, MOST_LISTED).map((found) => found - line),
    bareExponent: data.cells.bareExponent,
    columns: columns.slice(),
    slots: parts.length === 0 ? keep(rest) : concatBytes([...parts, rest]),
  }
}
