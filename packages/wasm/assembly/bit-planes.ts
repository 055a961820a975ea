/** A bit shuffle is a shuffle whose every plane is then stored as eight: its lowest bits first. */
import { unshuffle } from './shuffle'

/** Exchanges the bits under `mask` with those `shift` places above them. */
function exchange(word: u32, mask: u32, shift: u32): u32 {
  const differing = (word ^ (word >>> shift)) & mask
  return word ^ differing ^ (differing << shift)
}

function exchangeInLanes(lanes: v128, mask: i64, shift: i32): v128 {
  const differing = v128.and(v128.xor(lanes, i64x2.shr_u(lanes, shift)), i64x2.splat(mask))
  return v128.xor(v128.xor(lanes, differing), i64x2.shl(differing, shift))
}

/** Takes every 8 bytes as a square of bits, and transposes it: blocks of 1, then of 2 × 2, then of 4 × 4. */
function transposeBits(from: usize, to: usize, length: usize): void {
  let i: usize = 0
  if (ASC_FEATURE_SIMD) {
    for (; i + 16 <= length; i += 16) {
      const ones = inline.always(exchangeInLanes(v128.load(from + i), i64(0x00aa00aa) * 0x100000001, 7))
      const twos = inline.always(exchangeInLanes(ones, i64(0x0000cccc) * 0x100000001, 14))
      v128.store(to + i, inline.always(exchangeInLanes(twos, 0xf0f0f0f0, 28)))
    }
  }
  for (; i < length; i += 8) {
    const low = exchange(exchange(load<u32>(from + i), 0x00aa00aa, 7), 0x0000cccc, 14)
    const high = exchange(exchange(load<u32>(from + i, 4), 0x00aa00aa, 7), 0x0000cccc, 14)
    const differing = (low ^ (high << 4)) & 0xf0f0f0f0
    store<u32>(to + i, low ^ differing)
    store<u32>(to + i, high ^ (differing >>> 4), 4)
  }
}

/** Turns planes of bits into planes of bytes, in place. `count` is a multiple of 8, and `spare` has that room. */
export function joinBitPlanes(planes: usize, spare: usize, count: usize, itemSize: usize): void {
  for (let plane = planes; plane < planes + count * itemSize; plane += count) {
    unshuffle(plane, spare, count, 8)
    transposeBits(spare, plane, count)
  }
}
