/** Values as the shortest text that reads back as them. */
import {
  type DataOf,
  type DataType,
  type FloatDType,
  formatDatetime,
  isComplex,
  isFloat,
  NAT,
  shortestDecimal,
} from '@ndfile/core'

function formatReal(value: number, dtype: FloatDType): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'Inf' : '-Inf'
  if (value === 0) return 1 / value < 0 ? '-0' : '0'
  const shortest = shortestDecimal(value, dtype)
  // Written out, this would look like an integer with other digits than it has.
  return Math.abs(shortest) >= 2 ** 53 ? shortest.toExponential() : String(shortest)
}

/** Gives the text of element `i` of packed data. Strings go through `text`. */
export function cellFormatter(
  type: DataType,
  data: DataOf,
  text: (value: string) => string,
): (i: number) => string {
  if (Array.isArray(data)) return (i) => text(data[i])
  if (isFloat(type)) return (i) => formatReal(Number(data[i]), type.dtype)
  if (isComplex(type)) {
    const part = (i: number): string =>
      formatReal(Number(data[i]), type.dtype === 'complex64' ? 'float32' : 'float64')
    return (i) => `${part(2 * i)}${part(2 * i + 1).replace(/^(?!-)/, '+')}j`
  }
  if (type.dtype === 'datetime64') return (i) => formatDatetime(BigInt(data[i]), type.unit)
  if (type.dtype === 'timedelta64') return (i) => (data[i] === NAT ? 'NaT' : String(data[i]))
  return type.dtype === 'bool' ? (i) => (data[i] ? '1' : '0') : (i) => String(data[i])
}

/** Anything that a reader could take for a delimiter, padding, a comment, the end of the cell, or binary data. */
const NEEDS_QUOTES = /["\0\r\n\t,;|]|^[\s#%]|\s$|^$/

export function quoted(text: string, delimiter: string): string {
  return NEEDS_QUOTES.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text
}

/** A spreadsheet runs a cell that starts like this, unless all of it is a number. */
export function isFormula(text: string): boolean {
  return /^\s*[=+@-]|^[\t\r]/.test(text) && !/^[+-](\d+\.?\d*(e[+-]?\d+)?)?$/i.test(text)
}
