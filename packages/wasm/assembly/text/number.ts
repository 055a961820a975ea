/** Reads numbers such as `-12`, `0.5` and `1.25e-3`, correctly rounded. */
import { byteAt, isDigit, MINUS, PLUS, ZERO } from './bytes'
import { CODE, INTEGER, LARGE, LONG_INTEGER, NEGATIVE, OUTSIDE, REAL, UNDECIDED, UNSIGNED } from './kinds'
import { EXACT_POWER, exactPower, nearestDouble } from './rounding'

/** Of the latest number. `integer` is set for a whole one only, and wraps around. */
export let kind = UNDECIDED
export let value = 0.0
export let integer: u64 = 0

export function latestValue(): f64 {
  return value
}

export function setValue(given: f64): void {
  value = given
}

/** So many always fit in 64 bits. */
const MOST_DIGITS = 19
const SHIFTS = memory.data<u32>([1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000])
const LOWER_E = 101

/** The digits at a place, up to eight: their value times 16, plus their count. */
function runAt(at: usize): u32 {
  if (ASC_FEATURE_SIMD) {
    // All eight at once, because the end of a loop over them is seldom predicted.
    const bytes = u64(0x01010101) * ((u64(1) << 32) + 1)
    let word = load<u64>(at) ^ (bytes * 0x30)
    const count = ctz(((word + bytes * 0x76) | word) & (bytes * 0x80)) >> 3
    word = (word << (32 - 4 * count)) << (32 - 4 * count)
    word = (word * 10 + (word >> 8)) & ((u64(0x00ff00ff) << 32) | 0x00ff00ff)
    word = (word * 100 + (word >> 16)) & ((u64(0xffff) << 32) | 0xffff)
    return (u32(word * 10_000 + (word >> 32)) << 4) | u32(count)
  }
  let digits: u32 = 0
  let count: u32 = 0
  for (; count < 8 && isDigit(byteAt(at + count)); count++) digits = digits * 10 + byteAt(at + count) - ZERO
  return (digits << 4) | count
}

/** For more digits than 64 bits hold. `power` is that of the last. */
function roundMany(first: usize, end: usize, power: i32): f64 {
  let digits: u64 = 0
  let taken = 0
  let further = 0.0
  let furtherCount = 0
  for (let at = first; at < end; at++) {
    const digit = byteAt(at) - ZERO
    if (u32(digit) > 9 || (taken === 0 && digit === 0)) continue
    if (taken++ < MOST_DIGITS) digits = digits * 10 + digit
    else if (furtherCount < EXACT_POWER) {
      further = further * 10 + digit
      furtherCount++
    }
  }
  return nearestDouble(digits, further / exactPower(furtherCount), power + max(taken - MOST_DIGITS, 0))
}

function kindOfLarge(digits: u64, isNegative: bool): i32 {
  const found = LARGE | (clz(digits) + ctz(digits) >= 11 ? INTEGER : LONG_INTEGER)
  if (isNegative) return found | NEGATIVE | (digits > u64(1) << 63 ? OUTSIDE : 0)
  return found | (digits >> 63 ? UNSIGNED : 0)
}

/** Reads as much as looks like a number, and gives the place after it. `mark` stands before the decimal places. */
export function readNumber(start: usize, mark: i32): usize {
  const sign = byteAt(start)
  // Signs come at random, and a branch on them is often mispredicted.
  const negative = i32(sign === MINUS)
  const first = start + (negative | i32(sign === PLUS))
  let at = first
  let digits: u64 = 0
  let run: u32
  do {
    run = inline.always(runAt(at))
    digits = digits * load<u32>(SHIFTS + 4 * (run & 15)) + (run >> 4)
    at += run & 15
  } while (run & 8)
  let count = i32(at - first)
  let power = 0
  const hasMark = byteAt(at) === mark
  if (hasMark) {
    const places = ++at
    do {
      run = inline.always(runAt(at))
      digits = digits * load<u32>(SHIFTS + 4 * (run & 15)) + (run >> 4)
      at += run & 15
    } while (run & 8)
    power = i32(places - at)
    count -= power
  }
  kind = UNDECIDED
  if (count === 0) return start

  const digitsEnd = at
  const endsInMark = hasMark && power === 0
  const isShort = count <= MOST_DIGITS && digits >> 53 === 0
  const factor = f64(1 - 2 * negative)
  if ((byteAt(at) | 0x20) === LOWER_E) {
    const down = i32(byteAt(++at) === MINUS)
    at += down | i32(byteAt(at) === PLUS)
    run = inline.always(runAt(at))
    if ((run & 7) === 0) return at
    at += run & 7
    power += i32(run >> 4) * (1 - 2 * down)
  } else if (!hasMark) {
    const isCode = sign === ZERO && count > 1
    if (isShort) {
      kind = isCode ? CODE : INTEGER | ((negative & i32(digits !== 0)) * NEGATIVE)
      value = f64(i64(digits)) * factor
    } else if (count <= MOST_DIGITS && !isCode) {
      kind = kindOfLarge(digits, negative !== 0)
      value = f64(digits) * factor
    }
    integer = digits * i64(1 - 2 * negative)
    return at
  }

  let magnitude: f64
  if (isShort && abs(power) <= EXACT_POWER)
    magnitude = power <= 0 ? f64(i64(digits)) / exactPower(-power) : f64(i64(digits)) * exactPower(power)
  else if (endsInMark) return at
  else magnitude = count <= MOST_DIGITS ? nearestDouble(digits, 0, power) : roundMany(first, digitsEnd, power)
  if (magnitude >= 0) kind = REAL
  value = magnitude * factor
  return at
}
