/** Tells what a cell holds, and reads its number correctly rounded. */
import { decodeText } from '@ndfile/core'
import { CELL } from './kinds'

const [PLUS, MINUS, ZERO, LOWER_E] = [43, 45, 48, 101]
export const [POINT, COMMA] = [46, 44]

/** Each is exact, so one multiplication or division by it rounds correctly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

const MISSING = /^(|na|n\/a|null|none|<na>|#(n\/a|div\/0!|value!|num!|ref!|null!|name\?))$/i
const NAN = /^[+-]?(nan(q|s|\(\w*\))?|1\.#(ind|[qs]nan)0*)$/i
const INFINITY = /^[+-]?(inf(inity)?|∞|1\.#inf0*)$/i
/** Fortran writes D for E, and leaves the letter out before an exponent of three digits. */
const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))?$/i
const COMPLEX =
  /^\(?\s*(?:(.*?[^eEdD\s+(-])\s*(?=[+-]))?([+-]?)\s*([^\s+()-]+(?:(?<=[eEdD])[+-]\d+)?)\*?[ij]\s*\)?$/

function parseReal(text: string): number | undefined {
  const [, mantissa, exponent, bare] = DECIMAL.exec(text) ?? []
  if (mantissa === undefined)
    return NAN.test(text) ? Number.NaN : INFINITY.test(text) ? (text[0] === '-' ? -1 : 1) / 0 : undefined
  const value = Number(`${mantissa}e${exponent ?? bare ?? 0}`)
  // Beyond the range of float64, this is more likely a label such as 12E345.
  return Number.isFinite(value) && (value !== 0 || !/[1-9]/.test(mantissa)) ? value : undefined
}

/** A complex number as Fortran lists it. */
export const PAIR = /^\( *([+-]?\d*\.[\w+-]*|NaN|[+-]?Inf\w*) *, *([+-]?\d*\.[\w+-]*|NaN|[+-]?Inf\w*) *\)/

/** How numbers are written. */
export interface Marks {
  /** A byte. */
  readonly decimal: number
  readonly thousands?: string
  /** Whether `(1.0,2.0)` is a complex number. */
  readonly pairs?: boolean
}

/** Matches the whole part of a number whose digits are grouped: in threes, or as in India. */
function groupedBy(mark: string): RegExp {
  const between = /\s/.test(mark) ? '\\s' : `[${mark}]`
  return new RegExp(`^[+-]?[1-9]\\d{0,2}(${between}\\d{2,3})*${between}\\d{3}(?!\\d|${between})`)
}

export class CellParser {
  /** Of the latest cell. `integer` is set for a long one only. */
  value = 0
  imaginary = 0
  integer = 0n
  /** The first number whose exponent had no letter. It may be two numbers that touch. */
  bareExponent?: string
  readonly #decimal: number
  readonly #grouped?: RegExp
  readonly #pairs: boolean

  constructor({ decimal, thousands, pairs = false }: Marks) {
    this.#decimal = decimal
    this.#grouped = thousands === undefined ? undefined : groupedBy(thousands)
    this.#pairs = pairs
  }

  /** Gives one of `CELL`. Most numbers are read here, from their bytes; the others as strings. */
  parse(bytes: Uint8Array, start: number, end: number): number {
    let at = start
    const negative = bytes[at] === MINUS
    if (negative || bytes[at] === PLUS) at++
    const first = at
    let [mantissa, power] = [0, 0]
    for (let digit = bytes[at] - ZERO; at < end && digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO)
      mantissa = mantissa * 10 + digit
    const wholeDigits = at - first
    const isWhole = at === end
    if (at < end && bytes[at] === this.#decimal) {
      for (
        let digit = bytes[++at] - ZERO;
        at < end && digit >= 0 && digit <= 9;
        digit = bytes[++at] - ZERO, power--
      )
        mantissa = mantissa * 10 + digit
    }
    const digits = wholeDigits - power
    if (at + 1 < end && (bytes[at] | 0x20) === LOWER_E) {
      const sign = bytes[at + 1] === MINUS ? -1 : 1
      let exponent = 0
      if (at + 2 < end && (sign < 0 || bytes[at + 1] === PLUS)) at++
      for (let digit = bytes[++at] - ZERO; at < end && digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO)
        exponent = exponent * 10 + digit
      power += sign * exponent
    }
    if (at !== end || digits === 0 || mantissa >= 2 ** 53 || power < -22 || power > 22) {
      const text = decodeText(bytes.subarray(start, end))
      // Such as the 19 digits that NumPy writes by default.
      this.value = at === end && !isWhole ? Number(text) : Number.NaN
      return Number.isFinite(this.value) && this.value !== 0 ? CELL.real : this.#parseText(text)
    }

    const magnitude = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]
    this.value = negative ? -magnitude : magnitude
    if (!isWhole) return CELL.real
    return wholeDigits > 1 && bytes[first] === ZERO && first === start ? CELL.code : CELL.integer
  }

  #parseText(given: string): number {
    let trimmed = given.trim().replaceAll('−', '-')
    if (this.#grouped) trimmed = trimmed.replace(this.#grouped, (whole) => whole.replace(/[^\d+-]/g, ''))
    this.value = Number.NaN
    if (MISSING.test(trimmed)) return CELL.missing
    if (this.#decimal === COMMA && /\.\d/.test(trimmed)) return CELL.text
    const text = this.#decimal === COMMA ? trimmed.replace(/,(?=\d)/g, '.') : trimmed

    if (/^[+-]?\d+$/.test(text)) {
      ;[this.value, this.integer] = [Number(text), BigInt(text)]
      if (/^0\d/.test(text)) return CELL.code
      return Number.isFinite(this.value) && BigInt(this.value) === this.integer
        ? CELL.integer
        : CELL.longInteger
    }
    const real = parseReal(text)
    if (real !== undefined) {
      this.value = real
      if (/\d[+-]/.test(text)) this.bareExponent ??= text
      return CELL.real
    }
    const pair = this.#pairs ? PAIR.exec(text) : null
    if (pair?.[0] === text) return this.#complex(parseReal(pair[1]), parseReal(pair[2]), CELL.complex)
    // NumPy's savetxt once wrote `+-` before a negative imaginary part.
    const [, realPart, sign, imaginaryPart = ''] =
      (text.length < 100 && COMPLEX.exec(text.replace('+-', '-'))) || []
    const im = parseReal(sign + imaginaryPart)
    return realPart === undefined
      ? this.#complex(0, im, CELL.imaginary)
      : this.#complex(parseReal(realPart), im, CELL.complex)
  }

  #complex(re: number | undefined, im: number | undefined, kind: number): number {
    if (re === undefined || im === undefined) return CELL.text
    ;[this.value, this.imaginary] = [re, im]
    return kind
  }
}
