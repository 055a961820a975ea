/**
 * Most rows of most tables are short decimals between single delimiters. These loops read and write those
 * straight from and to bytes, with the same result as the general code, which takes all other cases.
 */
import type { TypedArray } from '@ndfile/core'
import type { Dialect } from './dialect'
import { CELL } from './kinds'
import { POWERS_OF_TEN } from './rounding'
import type { RowReader } from './rows'
import type { ColumnSurvey } from './survey'

const LF = 10
const CR = 13
const MINUS = 45
const POINT = 46
const ZERO = 48
/** Digits that are sure to be exact in a double. */
const MOST_DIGITS = 15

/** Reads rows into `values` from `start`, up to the first that is not plain, and gives their number. */
export function readPlainRows(
  reader: RowReader,
  { delimiter, decimal, width, widths }: Dialect,
  survey: ColumnSurvey,
  values: Float64Array,
  start: number,
): number {
  if (widths) return 0
  const { bytes } = reader
  const { kinds, longest, lowest, highest } = survey
  const { real, integer } = CELL
  // Every loop below stops at a line feed, so none runs past this one.
  const end = reader.lastLineFeed
  let at = reader.position
  let next = start
  let rows = 0
  for (let column = 0; at < end; ) {
    const from = at
    let byte = bytes[at]
    const negative = byte === MINUS ? 1 : 0
    at += negative
    let mantissa = 0
    for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
      mantissa = mantissa * 10 + (byte - ZERO)
    const whole = at - from - negative
    let places = 0
    if (byte === decimal) {
      const point = at
      for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
        mantissa = mantissa * 10 + (byte - ZERO)
      places = at - point - 1
      if (places === 0) break
    } else if (whole > 1 && bytes[from] === ZERO) break
    const length = at - from
    const isLast = column === width - 1
    if (isLast && byte === CR) byte = bytes[++at]
    if (byte !== (isLast ? LF : delimiter) || whole === 0 || whole + places > MOST_DIGITS) break

    const value = (mantissa / POWERS_OF_TEN[places]) * (1 - 2 * negative)
    values[next++] = value
    kinds[column] |= places > 0 ? real : integer
    if (length > longest[column]) longest[column] = length
    if (places === 0 && value < lowest[column]) lowest[column] = value
    if (places === 0 && value > highest[column]) highest[column] = value
    at++
    column++
    if (isLast) {
      column = 0
      rows++
      reader.position = at
    }
  }
  reader.line += rows
  return rows
}

/** Room for the longest double and its delimiter. */
const CELL_BYTES = 26
const MILLION = 1e6

/** Lines of `width` doubles or integers. `cell` gives the text of a value with over nine digits, or six places. */
export function writePlainRows(
  data: TypedArray,
  width: number,
  delimiter: number,
  cell: (i: number) => string,
): Uint8Array {
  const bytes = new Uint8Array(data.length * CELL_BYTES)
  let at = 0
  for (let i = 0, column = 1; i < data.length; i++, column++) {
    const value = Number(data[i])
    const size = Math.abs(value)
    const millionths = Math.floor(size * MILLION + 0.5)
    // A decimal of up to 15 digits that reads back as the value is its shortest.
    if (size > 0 && size < 1e9 && millionths / MILLION === size) {
      bytes[at] = MINUS
      at += value < 0 ? 1 : 0
      const whole = size | 0
      for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) at++
      for (let rest = whole, to = at; to === at || rest > 0; rest = (rest / 10) | 0)
        bytes[to--] = ZERO + (rest % 10)
      let fraction = (millionths - whole * MILLION) | 0
      at++
      if (fraction > 0) bytes[at++] = POINT
      for (; fraction > 0; fraction = (fraction % 100_000) * 10)
        bytes[at++] = ZERO + ((fraction / 100_000) | 0)
    } else {
      const text = cell(i)
      for (let k = 0; k < text.length; k++) bytes[at++] = text.charCodeAt(k)
    }
    bytes[at++] = column === width ? LF : delimiter
    if (column === width) column = 0
  }
  return bytes.subarray(0, at)
}
