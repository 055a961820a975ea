import { breathe, type Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { ReadOptions } from '../../ops/options'
import { type DataRows, rowsAt } from './body'
import { CELL, NOT_NUMBER } from './cells'
import { type DateOrder, DateSurvey, looksLikeDate } from './dates'
import type { Dialect } from './dialect'
import { readPlainRows } from './plain-rows'

/** A run of whole rows, which can be parsed again by itself. */
export interface Segment {
  readonly start: number
  readonly end: number
  readonly line: number
  readonly firstRow: number
  readonly rows: number
  /** Every cell as a float64, where that was worth keeping. */
  numbers?: Float64Array
}

/** An integer may have been rounded onto the limit of a type; this moves it back to its own side of it. */
function towardsExact(rounded: number, exact: bigint): number {
  return rounded + (exact > rounded ? 1 : -1) * Math.abs(rounded) * Number.EPSILON
}

export class ColumnSurvey {
  /** All the kinds of `CELL` that each column has. */
  readonly kinds: Uint8Array
  /** The most characters, and the least and greatest integer, in each. */
  readonly longest: Int32Array
  readonly lowest: Float64Array
  readonly highest: Float64Array
  /** The cells that are no numbers: how many each column has, and its first. */
  readonly texts: Float64Array
  readonly firstText = new Map<number, { line: number; text: string }>()
  /** The columns that start with a date, where dates are asked for. */
  readonly dates = new Map<number, DateSurvey>()
  readonly #order: ReadOptions['dates']

  constructor(width: number, dates: ReadOptions['dates']) {
    this.#order = dates
    this.kinds = new Uint8Array(width)
    this.longest = new Int32Array(width)
    this.lowest = new Float64Array(width)
    this.highest = new Float64Array(width)
    this.texts = new Float64Array(width)
  }

  /** Notes the current row, and puts its numbers into `values` from `at`. */
  add(rows: DataRows, values: Float64Array, at: number): void {
    const { reader, cells } = rows
    const { kinds, longest, lowest, highest } = this
    for (let column = 0; column < kinds.length; column++) {
      const kind = rows.parse(column)
      const value = cells.value
      let length = reader.ends[column] - reader.starts[column]
      values[at + column] = value
      kinds[column] |= kind
      if (kind === CELL.integer || kind === CELL.longInteger) {
        const ranked = kind === CELL.integer ? value : towardsExact(value, cells.integer)
        if (ranked < lowest[column]) lowest[column] = ranked
        if (ranked > highest[column]) highest[column] = ranked
      } else if (kind & NOT_NUMBER) {
        const text = reader.text(column)
        length = text.length
        if (this.texts[column]++ === 0) this.firstText.set(column, { line: reader.rowLine, text })
        if (this.#order) this.#addDate(column, text, reader.rowLine, this.#order)
      }
      if (length > longest[column]) longest[column] = length
    }
  }

  #addDate(column: number, text: string, line: number, order: true | DateOrder): void {
    if (this.texts[column] === 1 && looksLikeDate(text)) this.dates.set(column, new DateSurvey(order))
    this.dates.get(column)?.add(text, line)
  }
}

export interface Scan {
  readonly rows: number
  /** The line after the last. */
  readonly endLine: number
  readonly segments: readonly Segment[]
  readonly survey: ColumnSurvey
}

/** Numbers are kept up to here, so that loading a file of common size parses it once. */
const KEPT_BYTES = 48 * 2 ** 20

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
  let values = new Float64Array(0)
  let [start, line, total] = [dialect.start, dialect.line, 0]
  while (start < source.size && width > 0) {
    let count = 0
    const rows = await rowsAt(source, dialect, start, line, (data) => {
      // Every cell takes a byte at least: its delimiter, or the end of its line.
      if (values.length <= data.reader.bytes.length) values = new Float64Array(data.reader.bytes.length + 1)
      for (; ; count++) {
        count += readPlainRows(data.reader, dialect, survey, values, count * width)
        if (!data.next()) break
        survey.add(data, values, count * width)
      }
    })
    const end = rows.reader.final ? source.size : start + rows.reader.position
    const keeps = 8 * (total + count) * width <= KEPT_BYTES && survey.firstText.size === 0
    segments.push({
      start,
      end,
      line,
      firstRow: total,
      rows: count,
      numbers: keeps ? values.slice(0, count * width) : undefined,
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
      `"${bareExponent}" is read as one number whose exponent has no letter, as Fortran writes it. If it is two columns that touch, give their --widths`,
    )
  return { rows: total, endLine: line, segments, survey }
}
