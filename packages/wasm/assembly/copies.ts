/** The steps that LZ77 coders have in common. Each may read and write up to 32 bytes past its end. */

export function copy16(to: usize, from: usize): void {
  if (ASC_FEATURE_SIMD) v128.store(to, v128.load(from))
  else memory.copy(to, from, 16)
}

/** From here on, the runtime's own copy is worth its call. */
const LONG: usize = 512

/** For ranges that lie at least 16 bytes apart, and do not overlap if they are long. */
export function copyLiterals(to: usize, from: usize, length: usize): void {
  if (!ASC_FEATURE_SIMD || length >= LONG) memory.copy(to, from, length)
  else for (let i: usize = 0; i < length; i += 16) copy16(to + i, from + i)
}

/** For each distance under 16: the lanes that repeat so many bytes, and how many hold whole repeats. */
const LANES = memory.data(256, 16)
const STRIDES = memory.data(16)
for (let distance = 1; distance < 16; distance++) {
  for (let lane = 0; lane < 16; lane++) store<u8>(LANES + 16 * distance + lane, lane % distance)
  store<u8>(STRIDES + distance, 16 - (16 % distance))
}

/** Fills up to `end` with the output of `distance` bytes before, which may be what this has just written. */
export function copyMatch(start: usize, end: usize, distance: usize): void {
  let to = start
  if (!ASC_FEATURE_SIMD) {
    for (; to < end; to++) store<u8>(to, load<u8>(to - distance))
  } else if (distance >= 16) {
    do {
      copy16(to, to - distance)
      copy16(to + 16, to + 16 - distance)
      to += 32
    } while (to < end)
  } else {
    const pattern = i8x16.swizzle(v128.load(to - distance), v128.load(LANES + 16 * distance))
    const stride = usize(load<u8>(STRIDES + distance))
    do {
      v128.store(to, pattern)
      v128.store(to + stride, pattern)
      to += 2 * stride
    } while (to < end)
  }
}

/** The first address from `start` on whose byte differs from that at `distance` before it, or else `limit`. */
export function matchEnd(start: usize, distance: usize, limit: usize): usize {
  let at = start
  if (ASC_FEATURE_SIMD) {
    let equal = 0xffff
    for (; equal === 0xffff && at < limit; at += 16)
      equal = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - distance)))
    return min(at - 16 + usize(ctz(~equal)), limit)
  }
  while (at < limit && load<u8>(at) === load<u8>(at - distance)) at++
  return at
}
