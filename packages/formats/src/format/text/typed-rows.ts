/** The table as if it were stored in its type. */
import { bytesOf, sizeOf } from '@ndfile/core'
import { type ByteSource, joinSources, readBytes } from '../../base/source'
import { DataRows } from './body'
import { decodeRows } from './decode'
import type { Dialect } from './dialect'
import { CELL } from './kinds'
import { type Scan, type Segment, scanRows } from './scan'
import { rowsFromSlots, suitsSlots } from './slots'
import { ColumnSurvey } from './survey'
import type { TableType } from './types'

/** The line from which each column of text has the slots of text. */
function slotsFrom({ cells }: TableType, { firstText }: ColumnSurvey): number {
  return cells.reduce(
    (line, { type }, column) =>
      type.dtype === 'string' ? Math.max(line, firstText.get(column)?.line ?? Infinity) : line,
    0,
  )
}

function areSuited({ cells }: TableType, { kinds }: ColumnSurvey): boolean {
  return cells.every(({ type }, column) => suitsSlots(type, kinds[column]))
}

/** For a segment whose slots were not kept. `undefined` if its rows are no longer what the scan found. */
function scanAgain(
  data: DataRows,
  dialect: Dialect,
  rows: number,
  typed: TableType,
): Float64Array | undefined {
  const survey = new ColumnSurvey(dialect.width, undefined)
  survey.kinds.set(typed.cells.map(({ type }) => (type.dtype === 'string' ? CELL.text : 0)))
  const slots = new Float64Array(rows * dialect.width)
  return scanRows(data, dialect, survey, slots) === rows && areSuited(typed, survey) ? slots : undefined
}

/** A segment is put together when it is read, and the latest is kept. */
export function typedRows(
  source: ByteSource,
  dialect: Dialect,
  { segments, survey }: Scan,
  typed: TableType,
): ByteSource {
  const rowSize = typed.type.itemSize * sizeOf(typed.shape.slice(1))
  const usesSlots = areSuited(typed, survey)
  const slotsAreRows =
    rowSize === 8 * dialect.width &&
    typed.cells.every(({ type, offset }, column) => type.dtype === 'float64' && offset === 8 * column)
  const orders = new Map([...survey.dates].map(([column, dates]) => [column, dates.order()]))
  let latest: { segment: Segment; bytes: Uint8Array } | undefined

  async function assemble({ start, end, line, rows, slots: kept }: Segment): Promise<Uint8Array> {
    if (kept && slotsAreRows) return bytesOf(kept)
    const text = await readBytes(source, start, end - start)
    const data = new DataRows(text, dialect, line, true)
    const slots = usesSlots ? (kept ?? scanAgain(data, dialect, rows, typed)) : undefined
    const bytes =
      slots && (slotsAreRows ? bytesOf(slots) : rowsFromSlots(slots, data.reader, typed.cells, rowSize))
    return bytes ?? decodeRows(new DataRows(text, dialect, line, true), rows, typed, rowSize, orders)
  }

  async function bytesOfSegment(segment: Segment): Promise<Uint8Array> {
    if (latest?.segment === segment) return latest.bytes
    const bytes = await assemble(segment)
    latest = { segment, bytes }
    return bytes
  }

  const firstUsable = usesSlots ? slotsFrom(typed, survey) : Infinity
  for (const segment of segments) if (segment.line < firstUsable) segment.slots = undefined
  return joinSources(
    segments.map((segment) => ({
      size: segment.rows * rowSize,
      read: async (offset, into) =>
        into.set((await bytesOfSegment(segment)).subarray(offset, offset + into.length)),
    })),
  )
}
