const MODULUS: u32 = 65521
/** Bytes that can be summed before the second sum outgrows 32 bits. */
const RUN: usize = 5552

function total(lanes: v128): u32 {
  const first = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1)
  return first + i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3)
}

export function adler32(input: usize, inputEnd: usize): u32 {
  let low: u32 = 1
  let high: u32 = 0
  for (let at = input; at < inputEnd; ) {
    const end = min(at + RUN, inputEnd)
    if (ASC_FEATURE_SIMD) {
      // A byte counts in the second sum once for each byte from itself to the end: within its 16, and 16 for each later row.
      const firstWeights = i16x8(16, 15, 14, 13, 12, 11, 10, 9)
      const lastWeights = i16x8(8, 7, 6, 5, 4, 3, 2, 1)
      let sums = i32x4.splat(0)
      let earlier = sums
      let weighted = sums
      high += low * u32((end - at) & ~15)
      for (; at + 16 <= end; at += 16) {
        const first = v128.load8x8_u(at)
        const last = v128.load8x8_u(at, 8)
        earlier = i32x4.add(earlier, sums)
        sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(first, last)))
        const row = i32x4.add(i32x4.dot_i16x8_s(first, firstWeights), i32x4.dot_i16x8_s(last, lastWeights))
        weighted = i32x4.add(weighted, row)
      }
      low += total(sums)
      high += 16 * total(earlier) + total(weighted)
    }
    for (; at < end; at++) {
      low += load<u8>(at)
      high += low
    }
    low %= MODULUS
    high %= MODULUS
  }
  return (high << 16) | low
}
