import { type DataType, formatDatetime } from '@ndfile/core'
import { eastAsianWidth } from 'get-east-asian-width'

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 }

export type Paint = (style: keyof typeof CODES, text: string) => string

export function usesColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
}

export function painterFor(stream: NodeJS.WriteStream): Paint {
  return usesColour(stream)
    ? (style, text) => (text ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text)
    : (_, text) => text
}

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB']

export function humanSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), UNITS.length - 1)
  const amount = bytes / 1024 ** power
  return `${power === 0 || amount >= 100 ? Math.round(amount) : amount.toFixed(1)} ${UNITS[power]}`
}

export function humanShape(shape: readonly number[]): string {
  return shape.length === 0 ? 'scalar' : shape.join(' × ')
}

let graphemes: Intl.Segmenter | undefined

/** Columns that text takes in a terminal: two for East Asian characters and emoji, none for accents. */
export function displayWidth(text: string): number {
  if (/^[ -~×─-╿]*$/.test(text)) return text.length
  graphemes ??= new Intl.Segmenter()
  let width = 0
  for (const { segment } of graphemes.segment(text))
    width += /\p{Emoji_Presentation}|\ufe0f/u.test(segment) ? 2 : eastAsianWidth(segment.codePointAt(0) ?? 0)
  return width
}

/** Text cut to a width in the terminal, between characters. */
export function shortened(text: string, width: number): string {
  if (displayWidth(text) <= width) return text
  graphemes ??= new Intl.Segmenter()
  let kept = ''
  for (const { segment } of graphemes.segment(text)) {
    if (displayWidth(kept + segment) >= width) break
    kept += segment
  }
  return `${kept}…`
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** Whole numbers in full, others to a few significant digits. */
export function humanNumber(value: number | bigint, digits = 6): string {
  if (typeof value === 'bigint' || (Number.isInteger(value) && Math.abs(value) < 1e10)) return String(value)
  const rounded = Number(value.toPrecision(digits))
  const text =
    Math.abs(rounded) >= 10 ** Math.max(digits, 6) || Math.abs(rounded) < 1e-4
      ? rounded.toExponential()
      : String(rounded)
  return Number.isFinite(rounded) ? text : String(value)
}

/** Writes values of a type that lie between two ends, with enough digits to tell them apart. */
export function valueWriter(
  type: DataType,
  low: number | bigint,
  high: number | bigint,
  leastDigits: number,
): (value: number | bigint) => string {
  const [from, to] = [Number(low), Number(high)]
  const shared = from === to ? 0 : Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from)))
  const digits = Math.min(Math.max(shared + 3, leastDigits), 17)
  return (value) => {
    if (type.dtype !== 'datetime64') return humanNumber(value, digits)
    const count = typeof value === 'bigint' ? value : BigInt(Math.round(value))
    return formatDatetime(
      typeof low === 'bigint' && count < low ? low : typeof high === 'bigint' && count > high ? high : count,
      type.unit,
    )
  }
}
