/**
 * Sweeps over doubles for `stats`. Those that sum take the values into their lanes in turn, and store each
 * lane: the branch without SIMD then rounds exactly as the one with it. The caller adds the lanes.
 */
export { reserve } from './memory'

/** Stores pairs of lanes: the least and the greatest value, the sum of `factor` × each, and what its rounding dropped. */
export function extent(values: usize, end: usize, factor: f64, result: usize): void {
  store<f64>(result, Number.POSITIVE_INFINITY)
  store<f64>(result + 8, Number.POSITIVE_INFINITY)
  store<f64>(result + 16, Number.NEGATIVE_INFINITY)
  store<f64>(result + 24, Number.NEGATIVE_INFINITY)
  memory.fill(result + 32, 0, 32)
  let at = values
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor)
    let min = v128.load(result)
    let max = v128.load(result, 16)
    let sum = f64x2.splat(0)
    let dropped = sum
    for (; at + 16 <= end; at += 16) {
      const value = v128.load(at)
      min = f64x2.pmin(min, value)
      max = f64x2.pmax(max, value)
      const term = f64x2.mul(value, factors)
      const next = f64x2.add(sum, term)
      const taken = f64x2.sub(next, sum)
      dropped = f64x2.add(dropped, f64x2.add(f64x2.sub(sum, f64x2.sub(next, taken)), f64x2.sub(term, taken)))
      sum = next
    }
    v128.store(result, min)
    v128.store(result, max, 16)
    v128.store(result, sum, 32)
    v128.store(result, dropped, 48)
  }
  for (; at < end; at += 8) {
    const lane = result + ((at - values) & 8)
    const value = load<f64>(at)
    if (value < load<f64>(lane)) store<f64>(lane, value)
    if (value > load<f64>(lane, 16)) store<f64>(lane, value, 16)
    // Knuth's TwoSum.
    const sum = load<f64>(lane, 32)
    const term = value * factor
    const next = sum + term
    const taken = next - sum
    store<f64>(lane, next, 32)
    store<f64>(lane, load<f64>(lane, 48) + (sum - (next - taken) + (term - taken)), 48)
  }
}

/**
 * Stores four lanes each of the sum of `scale` × each value − `centre`, and of the sum of the squares of that.
 * With two, each addition would wait for the last.
 */
export function deviations(values: usize, end: usize, scale: f64, centre: f64, result: usize): void {
  memory.fill(result, 0, 64)
  let at = values
  if (ASC_FEATURE_SIMD) {
    const scales = f64x2.splat(scale)
    const centres = f64x2.splat(centre)
    let sumA = f64x2.splat(0)
    let sumB = sumA
    let squaresA = sumA
    let squaresB = sumA
    for (; at + 32 <= end; at += 32) {
      const a = f64x2.sub(f64x2.mul(v128.load(at), scales), centres)
      const b = f64x2.sub(f64x2.mul(v128.load(at, 16), scales), centres)
      sumA = f64x2.add(sumA, a)
      sumB = f64x2.add(sumB, b)
      squaresA = f64x2.add(squaresA, f64x2.mul(a, a))
      squaresB = f64x2.add(squaresB, f64x2.mul(b, b))
    }
    v128.store(result, sumA)
    v128.store(result, sumB, 16)
    v128.store(result, squaresA, 32)
    v128.store(result, squaresB, 48)
  }
  for (; at < end; at += 8) {
    const lane = result + ((at - values) & 24)
    const deviation = load<f64>(at) * scale - centre
    store<f64>(lane, load<f64>(lane) + deviation)
    store<f64>(lane, load<f64>(lane, 32) + deviation * deviation, 32)
  }
}

/** Moves the finite values to the front, and gives their end. Stores the number of NaNs. */
export function keepFinite(values: usize, end: usize, result: usize): usize {
  let to = values
  let nans = 0
  for (let at = values; at < end; at += 8) {
    const value = load<f64>(at)
    store<f64>(to, value)
    to += usize(Number.isFinite(value)) << 3
    nans += i32(Number.isNaN(value))
  }
  store<f64>(result, nans)
  return to
}

/** The last bin whose lower edge a value reaches, searched for from a guess; `bins` if the value is not finite. */
function searchFor(value: f64, place: f64, edges: usize, bins: u32): u32 {
  if (!Number.isFinite(value)) return bins
  let bin = min(u32(i32(place)), bins - 1)
  while (bin > 0 && value < load<f64>(edges + (bin << 3))) bin--
  while (bin < bins - 1 && value >= load<f64>(edges + (bin << 3), 8)) bin++
  return bin
}

/** With this added, a double's low word is its fraction, and its high word counts up in wholes. */
const FIXED_POINT: f64 = 1048576

/** Encodes four values at a time, until one is near an edge or in no bin. Gives the address of those four. */
function encodeSure(
  values: usize,
  end: usize,
  codes: usize,
  slope: f64,
  shift: f64,
  doubt: u32,
  bins: u32,
): usize {
  const slopes = f64x2.splat(slope)
  // Moved up by the doubt, all that is near an edge has a small fraction.
  const shifts = f64x2.splat(shift + FIXED_POINT + f64(doubt) / 4294967296)
  // Constants are loaded, since V8 would build a literal anew in each turn.
  const constants = memory.data<u32>([0x41300000, 0x41300000, 0x41300000, 0x41300000, 0, 1, 2, 3], 16)
  const base = v128.load(constants)
  const places = v128.load(constants, 16)
  const leastSure = i32x4.splat(2 * doubt + 1)
  const lastBin = i32x4.splat(bins - 1)
  let at = values
  for (let to = codes; at + 32 <= end; at += 32, to += 8) {
    const a = f64x2.add(f64x2.mul(v128.load(at), slopes), shifts)
    const b = f64x2.add(f64x2.mul(v128.load(at, 16), slopes), shifts)
    const fractions = i32x4.shuffle(a, b, 0, 2, 4, 6)
    const found = i32x4.sub(i32x4.shuffle(a, b, 1, 3, 5, 7), base)
    const nearEdge = v128.xor(i32x4.min_u(fractions, leastSure), leastSure)
    const outside = v128.xor(i32x4.max_u(found, lastBin), lastBin)
    if (v128.any_true(v128.or(nearEdge, outside))) break
    const wide = i32x4.add(i32x4.shl(found, 2), places)
    v128.store64_lane(to, i16x8.narrow_i32x4_u(wide, wide), 0)
  }
  return at
}

/**
 * Replaces the values by 16-bit codes: 4 × the bin, plus 0 to 3 in turn, so that neighbours in one bin do not wait
 * for one counter. A value lies `slope` × it + `shift` bins up, to within `doubt` / 2 ** 32 of a bin.
 */
export function encodeBins(
  values: usize,
  end: usize,
  slope: f64,
  shift: f64,
  doubt: u32,
  edges: usize,
  bins: u32,
): void {
  for (let at = values; at < end; ) {
    if (ASC_FEATURE_SIMD) at = encodeSure(at, end, values + (at - values) / 4, slope, shift, doubt, bins)
    for (const stop = min(at + 32, end); at < stop; at += 8) {
      const value = load<f64>(at)
      store<u16>(values + (at - values) / 4, 4 * searchFor(value, value * slope + shift, edges, bins))
    }
  }
}

/** Adds 1 to the 32-bit count of each 16-bit code. Eight are loaded first, as a load may wait for an earlier store. */
export function tally(codes: usize, end: usize, counts: usize): void {
  let at = codes
  if (ASC_FEATURE_SIMD) {
    for (; at + 16 <= end; at += 16) {
      const a = load<u64>(at)
      const b = load<u64>(at, 8)
      inline.always(countFour(a, counts))
      inline.always(countFour(b, counts))
    }
  }
  for (; at < end; at += 2) count(load<u16>(at), counts)
}

function countFour(codes: u64, counts: usize): void {
  count(u32(codes) & 0xffff, counts)
  count(u32(codes) >>> 16, counts)
  count(u32(codes >>> 32) & 0xffff, counts)
  count(u32(codes >>> 48), counts)
}

function count(code: u32, counts: usize): void {
  const at = counts + (code << 2)
  store<u32>(at, load<u32>(at) + 1)
}
