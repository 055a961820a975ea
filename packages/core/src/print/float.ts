/** Floats as NumPy prints them: the shortest digits that identify each, aligned across an array. */
import { roundToFloat16 } from '../binary/float16'
import type { FloatDType } from '../dtype/types'

const PRECISION = 8

/** Magnitudes from here on print with an exponent. */
const POSITIONAL_LIMIT: Record<FloatDType, number> = { float16: 1e3, float32: 1e6, float64: 1e8 }

const ROUND: Record<FloatDType, (value: number) => number> = {
  float16: roundToFloat16,
  float32: Math.fround,
  float64: Number,
}

/** The double with the fewest decimal digits that rounds to `value` in its own type. */
export function shortestDecimal(value: number, dtype: FloatDType): number {
  if (dtype === 'float64' || value === 0 || !Number.isFinite(value)) return value
  // Six digits always survive float32, and three float16, so any shorter form shows in these as trailing zeros.
  const subnormal = Math.abs(value) < (dtype === 'float32' ? 2 ** -126 : 2 ** -14)
  for (let digits = subnormal ? 1 : dtype === 'float32' ? 6 : 3; ; digits++) {
    const sure = roundedClearly(value, digits)
    const decimal = sure ?? Number(value.toPrecision(digits))
    if (ROUND[dtype](decimal) !== value) continue
    // Halfway between two candidates, JavaScript takes the larger and NumPy the even one.
    return sure === undefined && value.toPrecision(digits + 1).endsWith('5')
      ? evenCandidate(value, digits, dtype, decimal)
      : decimal
  }
}

/** All that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

/** To at most nine digits without making a string, unless the value is near a tie, or very large or small. */
function roundedClearly(value: number, digits: number): number | undefined {
  const power = digits - 1 - Math.floor(Math.log10(Math.abs(value)))
  if (Math.abs(power) >= POWERS_OF_TEN.length) return undefined
  const scale = POWERS_OF_TEN[Math.abs(power)]
  const scaled = power < 0 ? value / scale : value * scale
  const whole = Math.round(scaled)
  if (Math.abs(scaled - whole) > 0.4999) return undefined
  return power < 0 ? whole * scale : whole / scale
}

function evenCandidate(value: number, digits: number, dtype: FloatDType, other: number): number {
  const even = Number(roundHalfEven(value, digits - 1, 'toExponential'))
  return ROUND[dtype](even) === value ? even : other
}

/** JavaScript rounds an exact tie away from zero, and NumPy to the even digit. */
function roundHalfEven(value: number, digits: number, method: 'toFixed' | 'toExponential'): string {
  const tie = /^(-?[\d.]*[02468])\.?50{39}(e.*)?$/.exec(value[method](digits + 40))
  return tie ? tie[1] + (tie[2] ?? '') : value[method](digits)
}

function signOf(value: number, plus: string): string {
  return value < 0 || Object.is(value, -0) ? '-' : plus
}

function nonFinite(value: number, plus: string): string {
  return signOf(value, plus) + (Number.isNaN(value) ? 'nan' : 'inf')
}

interface Digits {
  whole: string
  fraction: string
  exponent: string
}

function split(text: string, sign: string): Digits {
  const [, whole = '', fraction = '', exponent = ''] = /^(\d+)\.?(\d*)e?(.*)$/.exec(text) ?? []
  return { whole: sign + whole, fraction, exponent }
}

function digitsOf(value: number, dtype: FloatDType, scientific: boolean, plus: string): Digits {
  const magnitude = Math.abs(value)
  const shortest = shortestDecimal(magnitude, dtype)
  const digits = split(scientific ? shortest.toExponential() : String(shortest), signOf(value, plus))
  if (digits.fraction.length <= PRECISION) return digits
  const rounded = split(
    roundHalfEven(magnitude, PRECISION, scientific ? 'toExponential' : 'toFixed'),
    signOf(value, plus),
  )
  return { ...rounded, fraction: rounded.fraction.replace(/0+$/, '') }
}

/** A formatter that gives each of `values` the same width. `plus` is what marks a positive value. */
export function floatFormatter(
  values: readonly number[],
  dtype: FloatDType,
  plus = '',
): (value: number) => string {
  const finite = values.filter(Number.isFinite)
  const magnitudes = finite.filter((value) => value !== 0).map(Math.abs)
  const largest = magnitudes.reduce((a, b) => Math.max(a, b), 0)
  const smallest = magnitudes.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY)
  const round = ROUND[dtype]
  const scientific =
    largest >= POSITIONAL_LIMIT[dtype] || smallest < round(1e-4) || round(largest / smallest) > 1000

  const all = finite.map((value) => digitsOf(value, dtype, scientific, plus))
  const widest = (part: keyof Digits): number =>
    all.reduce((width, digits) => Math.max(width, digits[part].length), 0)
  const fractionWidth = widest('fraction')
  const exponentDigits = Math.max(widest('exponent') - 1, 2)
  const right = fractionWidth + (scientific ? exponentDigits + 2 : 0)
  const width = values.reduce(
    (needed, value) => (Number.isFinite(value) ? needed : Math.max(needed, nonFinite(value, plus).length)),
    widest('whole') + 1 + right,
  )

  return (value) => {
    if (!Number.isFinite(value)) return nonFinite(value, plus).padStart(width)
    const digits = digitsOf(value, dtype, scientific, plus)
    if (!scientific) return `${digits.whole}.${digits.fraction.padEnd(fractionWidth)}`.padStart(width)
    const { whole, fraction, exponent } =
      digits.fraction.length === fractionWidth
        ? digits
        : split(roundHalfEven(Math.abs(value), fractionWidth, 'toExponential'), signOf(value, plus))
    return `${whole}.${fraction}e${exponent[0]}${exponent.slice(1).padStart(exponentDigits, '0')}`.padStart(
      width,
    )
  }
}

/** One float with all of its digits, as Python prints it. */
export function formatFloat(value: number, dtype: FloatDType): string {
  if (!Number.isFinite(value)) return nonFinite(value, '')
  const magnitude = shortestDecimal(Math.abs(value), dtype)
  const limit = dtype === 'float64' ? 1e16 : POSITIONAL_LIMIT[dtype]
  const text =
    magnitude === 0 || (magnitude >= 1e-4 && magnitude < limit)
      ? `${magnitude}${Number.isInteger(magnitude) ? '.0' : ''}`
      : magnitude.toExponential().replace(/(e[+-])(\d)$/, '$10$2')
  return signOf(value, '') + text
}
