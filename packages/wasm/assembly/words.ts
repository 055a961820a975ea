/** Changes to plain bytes. A change in place may run up to 15 bytes past its end. */
export { reserve } from './memory'

/** Reverses each run of 4 bytes. */
export function swap4(start: usize, end: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at = start; at < end; at += 16) {
      const bytes = v128.load(at)
      v128.store(at, i8x16.shuffle(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12))
    }
  } else for (let at = start; at < end; at += 4) store<u32>(at, bswap(load<u32>(at)))
}

/** Flips the top bit of the first byte of each item, whose size divides 16. */
export function flipTopBits(start: usize, end: usize, itemSize: i32): void {
  if (ASC_FEATURE_SIMD) {
    const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
    const isFirst = i8x16.eq(v128.and(places, i8x16.splat(i8(itemSize - 1))), i8x16.splat(0))
    const mask = v128.and(isFirst, i8x16.splat(-128))
    for (let at = start; at < end; at += 16) v128.store(at, v128.xor(v128.load(at), mask))
  } else for (let at = start; at < end; at += itemSize) store<u8>(at, load<u8>(at) ^ 0x80)
}

/** Takes an item of 1, 2, 4 or 8 bytes from each of two runs of `length` bytes in turn. */
export function interleave(first: usize, second: usize, length: usize, itemSize: usize, output: usize): void {
  let at: usize = 0
  if (ASC_FEATURE_SIMD) {
    for (; itemSize >= 4 && at + 16 <= length; at += 16) {
      const a = v128.load(first + at)
      const b = v128.load(second + at)
      const to = output + 2 * at
      v128.store(to, itemSize === 4 ? i32x4.shuffle(a, b, 0, 4, 1, 5) : i64x2.shuffle(a, b, 0, 2))
      v128.store(to, itemSize === 4 ? i32x4.shuffle(a, b, 2, 6, 3, 7) : i64x2.shuffle(a, b, 1, 3), 16)
    }
  }
  for (; at < length; at++) {
    const to = output + at + (at & ~(itemSize - 1))
    store<u8>(to, load<u8>(first + at))
    store<u8>(to + itemSize, load<u8>(second + at))
  }
}

/** Packs `count` items of up to 16 bytes, which lie `stride` apart. It may touch 15 bytes past the last of each side. */
export function gather(input: usize, stride: usize, count: usize, itemSize: usize, output: usize): void {
  const end = output + count * itemSize
  for (let from = input, to = output; to < end; from += stride, to += itemSize) {
    if (ASC_FEATURE_SIMD) v128.store(to, v128.load(from))
    else memory.copy(to, from, itemSize)
  }
}
