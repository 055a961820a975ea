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

const EACH_BYTE: u64 = u64(0x01010101) * 0x100000001

/** How many digits there are at a place, up to eight. All are tried at once, since a loop's end is seldom predicted. */
function countDigits(at: usize): i32 {
  if (ASC_FEATURE_SIMD) {
    const word = load<u64>(at) ^ (EACH_BYTE * 0x30)
    return i32(ctz(((word + EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80))) >> 3
  }
  let count = 0
  while (count < 8 && isDigit(byteAt(at + count))) count++
  return count
}

function valueOfDigits(at: usize, count: i32): u64 {
  if (ASC_FEATURE_SIMD) {
    // Pairs of digits are joined, then pairs of pairs, and then those.
    const half = 32 - 4 * count
    let word = (load<u64>(at) << half) << half
    word = ((word & (EACH_BYTE * 0x0f)) * ((10 << 8) + 1)) >> 8
    word = ((word & (u64(0x00ff00ff) * 0x100000001)) * ((100 << 16) + 1)) >> 16
    return ((word & (u64(0xffff) * 0x100000001)) * ((u64(10_000) << 32) + 1)) >> 32
  }
  let digits = 0
  for (let i = 0; i < count; i++) digits = digits * 10 + byteAt(at + i) - ZERO
  return digits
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
  let run: i32
  do {
    run = inline.always(countDigits(at))
    digits = digits * load<u32>(SHIFTS + 4 * run) + inline.always(valueOfDigits(at, run))
    at += run
  } while (run === 8)
  let count = i32(at - first)
  let power = 0
  const hasMark = byteAt(at) === mark
  if (hasMark) {
    const places = ++at
    do {
      run = inline.always(countDigits(at))
      digits = digits * load<u32>(SHIFTS + 4 * run) + inline.always(valueOfDigits(at, run))
      at += run
    } while (run === 8)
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
    run = inline.always(countDigits(at))
    if (run === 0 || run === 8) return at
    power += i32(inline.always(valueOfDigits(at, run))) * (1 - 2 * down)
    at += run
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
