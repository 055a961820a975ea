/** Most rows of most tables are short decimals. This loop writes those straight to bytes. */
import type { TypedArray } from '@ndfile/core'

const LF = 10
const MINUS = 45
const POINT = 46
const ZERO = 48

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
