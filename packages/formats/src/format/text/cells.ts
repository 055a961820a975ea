/** Tells what a cell holds, and reads its number correctly rounded. */
import { decodeText } from '@ndfile/core'
import { ANY_RANGE, CELL, RANGE } from './kinds'
import { cellMachine, type Machine, SLACK } from './machine'

export const [POINT, COMMA] = [46, 44]

const MISSING = /^(|na|n\/a|null|none|<na>|#(n\/a|div\/0!|value!|num!|ref!|null!|name\?))$/i
const NAN = /^[+-]?(nan(q|s|\(\w*\))?|1\.#(ind|[qs]nan)0*)$/i
const INFINITY = /^[+-]?(inf(inity)?|∞|1\.#inf0*)$/i
/** Fortran writes D for E, and leaves the letter out before an exponent of three digits. */
const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+)|(?=[+-])(?<=\.\d+)([+-]\d{3}))?$/i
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

/** A longer cell is read as a string. */
const MOST_BYTES = 1024
let machine: Machine | undefined

export class CellParser {
  /** Of the latest cell. `integer` is set for a long one only. */
  value = Number.NaN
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

  /** Gives one of `CELL`. Most cells are told from their bytes; the others as strings. */
  parse(bytes: Uint8Array, start: number, end: number): number {
    if (end - start <= MOST_BYTES) {
      machine ??= cellMachine(MOST_BYTES + SLACK)
      const { calls, bytes: memory, start: cell } = machine
      let to = cell
      for (let at = start; at < end; at++) memory[to++] = bytes[at]
      memory[to] = 0
      const kind = calls.classify(cell, to, this.#decimal)
      this.value = calls.latestValue()
      if (kind !== 0 && !(kind & RANGE.large)) return kind & ~ANY_RANGE
    }
    return this.#parseText(decodeText(bytes.subarray(start, end)))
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
