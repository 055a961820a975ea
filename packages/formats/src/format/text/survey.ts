import type { ReadOptions } from '../../ops/options'
import type { DataRows } from './body'
import { type DateOrder, DateSurvey, looksLikeDate } from './dates'
import { CELL, NOT_NUMBER } from './kinds'
import { textSlot } from './slots'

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

  /** Notes the current row, and fills its slots from `at`. A column has those of text from its first text on. */
  add(rows: DataRows, slots: Float64Array, at: number): void {
    const { reader, cells } = rows
    const { kinds, longest, lowest, highest } = this
    for (let column = 0; column < kinds.length; column++) {
      const kind = rows.parse(column)
      const value = cells.value
      let length = reader.ends[column] - reader.starts[column]
      kinds[column] |= kind
      slots[at + column] =
        kinds[column] & NOT_NUMBER
          ? textSlot(reader.starts[column], reader.ends[column], reader.quoted[column] === 1)
          : value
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

/** An integer may have been rounded onto the limit of a type; this moves it back to its own side of it. */
function towardsExact(rounded: number, exact: bigint): number {
  return rounded + (exact > rounded ? 1 : -1) * Math.abs(rounded) * Number.EPSILON
}
