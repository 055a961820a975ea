/** Rounds a decimal number to the nearest double, with arithmetic on doubles alone. */

/** Each is exact, so one multiplication or division by it rounds correctly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

/** Up to here, no term below overflows, and what underflows is far within `MARGIN`. */
const MOST_POWER = 280
/** The sum below is within 2^-97 of the true product, relative to it. */
const MARGIN = 2 ** -90
/** Splits a double into two of 26 bits, whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1

/** For each power of ten, the nearest double and what that lacks. Filled on first use. */
const nearest = new Float64Array(2 * MOST_POWER + 1)
const lacking = new Float64Array(2 * MOST_POWER + 1)

function tabulate(power: number): void {
  const places = 40
  const double = Number(`1e${power}`)
  const [digits, exponent] = double.toExponential(places).replace('.', '').split('e')
  const unit = Number(exponent) - places
  nearest[power + MOST_POWER] = double
  lacking[power + MOST_POWER] = Number(`${10n ** BigInt(power - unit) - BigInt(digits)}e${unit}`)
}

/**
 * The double nearest to (whole + fraction) × 10^power, or NaN where that is too close to call or out of range.
 * `whole` is an integer below 2^53, and at least 10^14 if there is a fraction, which may itself be rounded.
 */
export function nearestDouble(whole: number, fraction: number, power: number): number {
  if (!(Math.abs(power) <= MOST_POWER)) return Number.NaN
  const index = (power + MOST_POWER) | 0
  if (nearest[index] === 0) tabulate(power)
  const scale = nearest[index]
  const product = whole * scale
  const wholeHigh = whole * SPLITTER - (whole * SPLITTER - whole)
  const scaleHigh = scale * SPLITTER - (scale * SPLITTER - scale)
  const wholeLow = whole - wholeHigh
  const scaleLow = scale - scaleHigh
  const roundedOff =
    wholeHigh * scaleHigh - product + wholeHigh * scaleLow + wholeLow * scaleHigh + wholeLow * scaleLow
  const rest = roundedOff + whole * lacking[index] + fraction * scale
  // The true value lies between these two, so where they round alike, it does too.
  const below = product + (rest - product * MARGIN)
  const above = product + (rest + product * MARGIN)
  return below === above ? below : Number.NaN
}
