/** Rounds a decimal number to the nearest double, with arithmetic on doubles alone. */

/** Up to here a power of ten is exact, so one multiplication or division by it rounds correctly. */
export const EXACT_POWER = 22
const EXACT_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
])

/** Up to here, no term below overflows, and what underflows is far within `MARGIN`. */
const MOST_POWER = 280
/** Just over 2^-88. The sum below is within 2^-92 of the true product, relative to it. */
const MARGIN = 3.3e-27
/** 2^27 + 1 splits a double into two of 26 bits, whose products are exact (Dekker, 1971). */
const SPLITTER = 134217729.0

/** For each power of ten, a double and what that lacks, to within 2^-99. Filled on first use. */
const SCALES = memory.data(16 * (2 * MOST_POWER + 1), 16)

export function exactPower(power: i32): f64 {
  return load<f64>(EXACT_POWERS + 8 * power)
}

/** What the product of two doubles loses by being rounded. */
function roundedOff(a: f64, b: f64): f64 {
  const aHigh = a * SPLITTER - (a * SPLITTER - a)
  const bHigh = b * SPLITTER - (b * SPLITTER - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow
}

function tabulate(power: i32, entry: usize): void {
  let high = 1.0
  let low = 0.0
  for (let left = abs(power); left > 0; left -= EXACT_POWER) {
    const factor = exactPower(min(left, EXACT_POWER))
    const next = power > 0 ? high * factor : high / factor
    const rest =
      power > 0
        ? roundedOff(high, factor) + low * factor
        : (high - next * factor - roundedOff(next, factor) + low) / factor
    high = next + rest
    low = rest - (high - next)
  }
  store<f64>(entry, high)
  store<f64>(entry, low, 8)
}

/**
 * The double nearest to (digits + fraction) × 10^power, or NaN where that is too close to call or out of range.
 * There are 19 digits if there is a fraction, which may itself be rounded.
 */
export function nearestDouble(digits: u64, fraction: f64, power: i32): f64 {
  if (abs(power) > MOST_POWER) return f64.NaN
  const entry = SCALES + 16 * (power + MOST_POWER)
  if (load<f64>(entry) === 0) tabulate(power, entry)
  const scale = load<f64>(entry)
  // The bits that a double may have no room for.
  const spare = select<i32>(i32(digits) & 0x7ff, 0, digits >> 53 !== 0)
  const whole = f64(digits - u64(spare))
  const product = whole * scale
  const rest =
    inline.always(roundedOff(whole, scale)) + whole * load<f64>(entry, 8) + (f64(spare) + fraction) * scale
  // The true value lies between these two, so where they round alike, it does too.
  const below = product + (rest - product * MARGIN)
  const above = product + (rest + product * MARGIN)
  return below === above ? below : f64.NaN
}
