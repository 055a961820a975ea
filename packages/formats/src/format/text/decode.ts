/** Parses a segment into rows of a known type. */
import {
  allocateBytes,
  bytesOf,
  castStored,
  type DataType,
  describeType,
  isComplex,
  isInteger,
  NAT,
  NdfileError,
  numberType,
  option,
  parseDatetime,
  recordType,
  type Stored,
  storedBytes,
  VARIABLE_STRING,
  writeField,
} from '@ndfile/core'
import type { DataRows } from './body'
import { type DateOrder, parseDate } from './dates'
import { CELL } from './kinds'
import type { TableType } from './types'

/** Gathers one column in the type that holds its cells as they are written. */
interface Collector {
  readonly type: DataType
  readonly stored: Stored
  /** Whether the cell is one that the type can take. */
  add(rows: DataRows, column: number, row: number): boolean
}

const WHOLE = CELL.integer | CELL.code
const REAL = WHOLE | CELL.real | CELL.missing | CELL.longInteger

function collectorFor(type: DataType, count: number, order: DateOrder | undefined): Collector {
  if (type.dtype === 'string') {
    const stored: string[] = []
    return { type: VARIABLE_STRING, stored, add: (rows, column) => stored.push(rows.reader.text(column)) > 0 }
  }
  if (type.dtype === 'datetime64' || type.dtype === 'timedelta64' || type.dtype === 'bool' || isInteger(type))
    return wholeCollector(type, count, order)
  const parts = isComplex(type) ? 2 : 1
  const values = new Float64Array(parts * count)
  return {
    type: numberType(parts === 2 ? 'complex128' : 'float64'),
    stored: bytesOf(values),
    add(rows, column, row) {
      const kind = rows.parse(column)
      values[parts * row] = rows.cells.value
      if (kind & REAL) return true
      if (parts === 2 && kind !== CELL.text) values[2 * row + 1] = rows.cells.imaginary
      return parts === 2 && kind !== CELL.text
    },
  }
}

function wholeCollector(type: DataType, count: number, order: DateOrder | undefined): Collector {
  const values = type.dtype === 'uint64' ? new BigUint64Array(count) : new BigInt64Array(count)
  function wholeAt(rows: DataRows, column: number): bigint | undefined {
    if (type.dtype === 'datetime64') {
      const text = rows.reader.text(column)
      if (!order) return parseDatetime(text, type.unit)
      return parseDate(text, order, type.unit) ?? (rows.parse(column) === CELL.missing ? NAT : undefined)
    }
    const kind = rows.parse(column)
    const { value, integer } = rows.cells
    if (kind === CELL.longInteger || (kind & WHOLE && !Number.isSafeInteger(value))) return integer
    if (kind & REAL && Number.isSafeInteger(value)) return BigInt(value)
    const word = rows.reader.text(column).toLowerCase()
    if (type.dtype === 'timedelta64' && (word === 'nat' || word === '')) return NAT
    return type.dtype === 'bool' && (word === 'true' || word === 'false')
      ? BigInt(word === 'true')
      : undefined
  }
  return {
    type:
      type.dtype === 'datetime64' || type.dtype === 'timedelta64'
        ? { ...type, byteOrder: 'little' }
        : numberType(type.dtype === 'uint64' ? 'uint64' : 'int64'),
    stored: bytesOf(values),
    add(rows, column, row) {
      const value = wholeAt(rows, column)
      values[row] = value ?? 0n
      return values[row] === value
    },
  }
}

function decodeRows(
  rows: DataRows,
  count: number,
  { cells }: TableType,
  rowSize: number,
  orders: ReadonlyMap<number, DateOrder>,
): Uint8Array {
  const collectors = cells.map(({ type }, column) => collectorFor(type, count, orders.get(column)))
  const firstLine = rows.reader.line
  for (let row = 0; row < count; row++) {
    if (!rows.next()) throw new NdfileError('io', 'the file has changed since it was opened.')
    for (let column = 0; column < collectors.length; column++) {
      if (collectors[column].add(rows, column, row)) continue
      const found = JSON.stringify(rows.reader.text(column).slice(0, 40))
      throw new NdfileError(
        'lossy',
        `line ${rows.reader.rowLine}, column ${column + 1}, has ${found}, which is no ${describeType(cells[column].type)}. Give another ${option('dtype')}, or none.`,
      )
    }
  }

  const bytes = allocateBytes(count * rowSize)
  const row = recordType([], rowSize)
  cells.forEach(({ type, offset, isLeftOut }, column) => {
    if (isLeftOut) return
    const onLoss = (change: string): never => {
      throw new NdfileError(
        'lossy',
        `in column ${column + 1} of lines ${firstLine} to ${rows.reader.rowLine}, ${change}. Give another ${option('dtype')}, or none.`,
      )
    }
    const { stored, type: collected } = collectors[column]
    writeField(
      bytes,
      row,
      { name: '', type, offset, shape: [] },
      storedBytes(castStored(stored, count, collected, type, { onLoss })),
    )
  })
  return bytes
}

/** One long cell widens every row, so a segment's rows may be far larger than its text. */
const PART_BYTES = 2 ** 23

/** Fills `into` with the bytes of a segment's rows from `offset`. */
export type DecodedRows = (offset: number, into: Uint8Array) => void

/** The rows are decoded a part at a time, and the latest part is kept. */
export function decodedRows(
  fromStart: () => DataRows,
  count: number,
  typed: TableType,
  rowSize: number,
  orders: ReadonlyMap<number, DateOrder>,
): DecodedRows {
  const partRows = Math.ceil(PART_BYTES / rowSize)
  let latest: { first: number; bytes: Uint8Array; following: DataRows } | undefined

  function partFrom(first: number): Uint8Array {
    if (latest?.first === first) return latest.bytes
    const before = latest && latest.first < first ? latest : undefined
    // A failure leaves the reader amid a part.
    latest = undefined
    const rows = before?.following ?? fromStart()
    for (let row = before ? before.first + partRows : 0; row < first; row++) rows.next()
    const bytes = decodeRows(rows, Math.min(partRows, count - first), typed, rowSize, orders)
    latest = { first, bytes, following: rows }
    return bytes
  }

  return (offset, into) => {
    for (let done = 0; done < into.length; ) {
      const first = Math.floor((offset + done) / (partRows * rowSize)) * partRows
      const from = offset + done - first * rowSize
      const piece = partFrom(first).subarray(from, from + into.length - done)
      into.set(piece, done)
      done += piece.length
    }
  }
}
