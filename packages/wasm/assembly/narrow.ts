/**
 * Turns values of 8 bytes into values of 4, in place and four at a time, and tells whether all have been kept.
 * Without SIMD the caller's own loops are as fast, so each function then declines.
 */
export { reserve } from './memory'

/** With this added, a double below 2 ** 51 has no fraction, and its low word is that of its integer. */
const WHOLE: f64 = 6755399441055744

/** Of doubles that are whole numbers from `least` to `most`. */
export function wordsFromDoubles(start: usize, end: usize, least: f64, most: f64): bool {
  if (ASC_FEATURE_SIMD) {
    const wholes = f64x2.splat(WHOLE)
    const leasts = f64x2.splat(least)
    const mosts = f64x2.splat(most)
    let changed = f64x2.splat(0)
    for (let at = start, to = start; at < end; at += 32, to += 16) {
      const a = v128.load(at)
      const b = v128.load(at, 16)
      const wholeA = f64x2.add(f64x2.pmin(f64x2.pmax(a, leasts), mosts), wholes)
      const wholeB = f64x2.add(f64x2.pmin(f64x2.pmax(b, leasts), mosts), wholes)
      changed = v128.or(changed, f64x2.ne(f64x2.sub(wholeA, wholes), a))
      changed = v128.or(changed, f64x2.ne(f64x2.sub(wholeB, wholes), b))
      v128.store(to, i32x4.shuffle(wholeA, wholeB, 0, 2, 4, 6))
    }
    return !v128.any_true(changed)
  } else return false
}

/** Of 64-bit integers from `least` to `most`, between which lie a power of two of values. */
export function wordsFromLongs(start: usize, end: usize, least: f64, most: f64): bool {
  if (ASC_FEATURE_SIMD) {
    const leasts = i64x2.splat(i64(least))
    let spread = i64x2.splat(0)
    for (let at = start, to = start; at < end; at += 32, to += 16) {
      const a = v128.load(at)
      const b = v128.load(at, 16)
      spread = v128.or(spread, v128.or(i64x2.sub(a, leasts), i64x2.sub(b, leasts)))
      v128.store(to, i32x4.shuffle(a, b, 0, 2, 4, 6))
    }
    return !v128.any_true(v128.andnot(spread, i64x2.splat(i64(most - least))))
  } else return false
}

/** Of doubles that do not overflow. Unless it `rounds`, they must not change at all. */
export function floatsFromDoubles(start: usize, end: usize, rounds: bool): bool {
  if (ASC_FEATURE_SIMD) {
    const leastRefused = f64x2.splat(rounds ? Number.POSITIVE_INFINITY : f64.MIN_VALUE)
    let changed = f64x2.splat(0)
    for (let at = start, to = start; at < end; at += 16, to += 8) {
      const values = v128.load(at)
      const floats = f32x4.demote_f64x2_zero(values)
      // The error of an infinity or a NaN is NaN, which passes.
      const error = f64x2.abs(f64x2.sub(f64x2.promote_low_f32x4(floats), values))
      changed = v128.or(changed, f64x2.ge(error, leastRefused))
      v128.store64_lane(to, floats, 0)
    }
    return !v128.any_true(changed)
  } else return false
}
