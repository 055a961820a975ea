import { option } from '@ndfile/core'
import { breathe, type Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { ReadOptions } from '../../ops/options'
import { type DataRows, rowsAt } from './body'
import type { Dialect } from './dialect'
import { LineRows } from './line-rows'
import { ColumnSurvey } from './survey'

/** A run of whole rows, which can be parsed again by itself. */
export interface Segment {
  readonly start: number
  readonly end: number
  readonly line: number
  readonly firstRow: number
  readonly rows: number
  /** See `slots.ts`. They are kept while there is room. */
  slots?: Float64Array
}

export interface Scan {
  readonly rows: number
  /** The line after the last. */
  readonly endLine: number
  readonly segments: readonly Segment[]
  readonly survey: ColumnSurvey
}

/** Slots are kept up to here, so that loading a file of common size parses it once. */
const KEPT_BYTES = 48 * 2 ** 20

/** Surveys the rows, fills their slots, and gives their number. */
export function scanRows(
  data: DataRows,
  dialect: Dialect,
  survey: ColumnSurvey,
  slots: Float64Array,
): number {
  const lines = new LineRows(data, dialect, survey)
  for (let count = 0; ; count++) {
    count += lines.read(slots, count * dialect.width)
    if (!data.next()) return count
    survey.add(data, slots, count * dialect.width)
  }
}

export async function scanTable(
  source: ByteSource,
  dialect: Dialect,
  dates: ReadOptions['dates'],
  scope: Scope,
): Promise<Scan> {
  const { width } = dialect
  const survey = new ColumnSurvey(width, dates)
  const segments: Segment[] = []
  const commentedOut: number[] = []
  let bareExponent: string | undefined
  let slots = new Float64Array(0)
  let [start, line, total] = [dialect.start, dialect.line, 0]
  while (start < source.size && width > 0) {
    let count = 0
    const rows = await rowsAt(source, dialect, start, line, (data) => {
      // Every cell takes a byte at least: its delimiter, or the end of its line.
      if (slots.length <= data.reader.bytes.length) slots = new Float64Array(data.reader.bytes.length + 1)
      count = scanRows(data, dialect, survey, slots)
    })
    const end = rows.reader.final ? source.size : start + rows.reader.position
    const keeps = 8 * (total + count) * width <= KEPT_BYTES
    segments.push({
      start,
      end,
      line,
      firstRow: total,
      rows: count,
      slots: keeps ? slots.slice(0, count * width) : undefined,
    })
    bareExponent ??= rows.cells.bareExponent
    commentedOut.push(...rows.commentedOut.slice(0, 20 - commentedOut.length))
    ;[start, line, total] = [end, rows.reader.line, total + count]
    scope.checkAborted()
    await breathe()
  }
  if (commentedOut.length > 0)
    scope.warn(
      `rows that start with a comment mark are passed over; their lines: ${commentedOut.join(', ')}${commentedOut.length === 20 ? ' and maybe more' : ''}`,
    )
  if (bareExponent !== undefined)
    scope.warn(
      `"${bareExponent}" is read as one number whose exponent has no letter, as Fortran writes it. If it is two columns that touch, give their ${option('widths')}`,
    )
  return { rows: total, endLine: line, segments, survey }
}
