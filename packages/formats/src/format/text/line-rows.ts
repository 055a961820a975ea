/**
 * Nearly every row is one line with a cell for each column. One loop splits, reads and surveys such rows, whatever
 * their columns hold. It stops at any other row, which `DataRows` then takes. The calls that it spares are a third
 * of the time that a table takes.
 */
import { decodeUtf8 } from '@ndfile/core'
import type { DataRows } from './body'
import { DecimalReader } from './decimals'
import type { Dialect } from './dialect'
import { CELL, NOT_NUMBER } from './kinds'
import { POWERS_OF_TEN } from './rounding'
import { textSlot } from './slots'
import type { ColumnSurvey } from './survey'

export class LineRows {
  readonly #rows: DataRows
  readonly #dialect: Dialect
  readonly #survey: ColumnSurvey
  readonly #decimals: DecimalReader
  /** The columns in which the current row has text. */
  readonly #rowTexts: Int32Array

  constructor(rows: DataRows, dialect: Dialect, survey: ColumnSurvey) {
    this.#rows = rows
    this.#dialect = dialect
    this.#survey = survey
    this.#decimals = new DecimalReader(rows.reader.bytes, dialect.decimal)
    this.#rowTexts = new Int32Array(dialect.width)
  }

  /** Fills `slots` from `first`, and gives the number of rows. */
  read(slots: Float64Array, first: number): number {
    // The compiler folds local constants, and not those of a bundled module.
    const LF = 10
    const CR = 13
    const SPACE = 32
    const QUOTE = 34
    const HASH = 35
    const PERCENT = 37
    const BRACKET = 40
    const MINUS = 45
    const ZERO = 48
    const LOWER_E = 101
    /** A number of up to so many characters is sure to have digits that are exact in a double. */
    const SHORT = 15

    const { reader, cells } = this.#rows
    const { delimiter, decimal, width, widths, quotes } = this.#dialect
    if (widths || delimiter === decimal) return 0
    const { kinds, longest, lowest, highest, texts, dates } = this.#survey
    const { bytes, lastLineFeed } = reader
    const { real, integer, longInteger } = CELL
    const decimals = this.#decimals
    const powers = POWERS_OF_TEN
    const bySpaces = delimiter === SPACE
    let at = reader.position
    let rowStart = at
    let next = first
    let rows = 0
    let textCount = 0
    // Every inner loop stops at a line feed, so none runs past the last.
    for (let column = 0; at < lastLineFeed; at++) {
      let byte = bytes[at]
      while (byte === SPACE) byte = bytes[++at]
      let start = at
      let kind = 0
      let value = 0

      // A number: a short one without an exponent here, and any other by the reader.
      const mayBeShort = longest[column] <= SHORT
      if (mayBeShort) {
        const negative = +(byte === MINUS)
        at += negative
        for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
          value = value * 10 + (byte - ZERO)
        const whole = at - start - negative
        if (byte === decimal) {
          const point = at
          for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
            value = value * 10 + (byte - ZERO)
          if (whole > 0 && at - start <= SHORT) {
            kind = real
            value /= powers[at - point - 1]
          }
        } else if (whole > 0 && at - start <= SHORT && (whole === 1 || bytes[start] !== ZERO)) kind = integer
        value *= 1 - 2 * negative
      }
      if (!mayBeShort || (at > start && (kind === 0 || (byte | 0x20) === LOWER_E))) {
        at = decimals.read(start, lastLineFeed)
        byte = bytes[at]
        kind = decimals.kind
        value = decimals.value
      }

      // Anything else, in quotes or not.
      let end = at
      let allBits = 0
      if (kind === 0 || (byte !== delimiter && byte !== LF && byte !== CR)) {
        at = start
        byte = bytes[at]
        const mayBeNoCell = column === 0 || bySpaces
        if (mayBeNoCell && (byte === HASH || byte === PERCENT || byte === BRACKET)) break
        if (byte === QUOTE && quotes) {
          for (byte = bytes[++at]; byte >= SPACE && byte !== QUOTE; byte = bytes[++at]) allBits |= byte
          if (byte !== QUOTE) break
          start++
          end = at
          byte = bytes[++at]
        } else {
          for (; byte >= SPACE && byte !== delimiter; byte = bytes[++at]) allBits |= byte
          for (end = at; end > start && bytes[end - 1] === SPACE; ) end--
        }
        if ((byte !== delimiter && byte !== LF && byte !== CR) || (mayBeNoCell && end === start)) break
        kind = cells.parse(bytes, start, end)
        value = cells.value
      }

      const isLast = column === width - 1
      if (isLast) {
        if (byte === delimiter) for (byte = bytes[++at]; byte === SPACE; ) byte = bytes[++at]
        if (byte === CR) byte = bytes[++at]
        if (byte !== LF) break
      } else if (byte !== delimiter) break

      let length = end - start
      if (kind === integer) {
        if (value < lowest[column]) lowest[column] = value
        if (value > highest[column]) highest[column] = value
      } else if (kind & NOT_NUMBER) {
        if (allBits > 0x7f) length = decodeUtf8(bytes.subarray(start, end))?.length ?? -1
        if (length < 0 || texts[column] === 0 || dates.size > 0) break
        texts[column]++
        this.#rowTexts[textCount++] = column
      } else if (kind === longInteger) break
      if (length > longest[column]) longest[column] = length
      kind |= kinds[column]
      kinds[column] = kind
      // Quoted text has nothing to unescape here.
      slots[next++] = kind & NOT_NUMBER ? textSlot(start, end, false) : value

      column++
      if (isLast) {
        column = 0
        textCount = 0
        rowStart = at + 1
        rows++
      }
    }
    // The row that stopped the loop is surveyed again, which changes nothing but these counts.
    while (textCount > 0) texts[this.#rowTexts[--textCount]]--
    reader.position = rowStart
    reader.line += rows
    return rows
  }
}
