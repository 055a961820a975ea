/** What the scans of all segments have found in each column. */
import type { DataRows } from './body'
import { type DateOrder, DateSurvey, looksLikeDate } from './dates'
import { NOT_NUMBER } from './kinds'
import { COLUMN } from './machine'
import type { RowReader } from './rows'

export class ColumnSurvey {
  /** All the bits of `CELL` and `RANGE` that each column has. */
  readonly kinds: Uint16Array
  /** The most characters in each. */
  readonly longest: Int32Array
  /** The cells that are no numbers: how many each column has, and its first. */
  readonly texts: Float64Array
  readonly firstText = new Map<number, { line: number; text: string }>()
  /** The columns that start with a date, where dates are asked for. */
  readonly dates = new Map<number, DateSurvey>()
  readonly #undated = new Set<number>()

  constructor(width: number) {
    this.kinds = new Uint16Array(width)
    this.longest = new Int32Array(width)
    this.texts = new Float64Array(width)
  }

  /** Notes the next segment. `reader` is at the start of it. */
  add(columns: Int32Array, reader: RowReader): void {
    const { kinds, longest, texts } = this
    for (let column = 0, at = 0; column < kinds.length; column++, at += COLUMN.size) {
      kinds[column] |= columns[at + COLUMN.kinds]
      longest[column] = Math.max(longest[column], columns[at + COLUMN.longest])
      if (texts[column] === 0 && columns[at + COLUMN.texts] > 0) {
        const end = columns[at + COLUMN.firstEnd]
        this.firstText.set(column, {
          line: reader.line + columns[at + COLUMN.firstLine],
          text: reader.textBetween(columns[at + COLUMN.firstStart], end < 0 ? ~end : end, end < 0),
        })
      }
      texts[column] += columns[at + COLUMN.texts]
    }
  }

  addDates(rows: DataRows, order: true | DateOrder): void {
    const { reader } = rows
    while (this.#undated.size < this.kinds.length && rows.next()) {
      for (let column = 0; column < this.kinds.length; column++) {
        if (this.#undated.has(column) || !(rows.parse(column) & NOT_NUMBER)) continue
        const text = reader.text(column)
        if (!this.dates.has(column)) {
          if (looksLikeDate(text)) this.dates.set(column, new DateSurvey(order))
          else this.#undated.add(column)
        }
        this.dates.get(column)?.add(text, reader.rowLine)
      }
    }
  }
}
