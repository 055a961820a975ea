/**
 * Rice coding of the differences between neighbouring pixels. After the first pixel, each block starts with
 * a code for its split: a difference is then its high bits in unary and its `split` low bits as they are.
 * Code 0 is a block without differences, and the top code one of differences in full.
 * The result wraps to the width of a pixel when it is stored.
 */
export { reserve } from './memory'

/** The bits come highest first, and loads are little-endian, so the code is read backwards from a mirror image. */
function mirror(to: usize, from: usize, length: usize): void {
  let i: usize = 0
  if (ASC_FEATURE_SIMD) {
    for (; i + 16 <= length; i += 16) {
      const bytes = v128.load(from + length - 16 - i)
      v128.store(to + i, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0))
    }
  }
  for (; i < length; i++) store<u8>(to + i, load<u8>(from + length - 1 - i))
}

/** The next 25 to 32 bits, and then zeros. `first` is the address of the code's first word. */
function peek(first: usize, bit: u32): u32 {
  return load<u32>(first - (bit >> 3)) << (bit & 7)
}

/** The top `count` bits, which may be none. */
function top(word: u32, count: u32): u32 {
  return (word >> 1) >> (31 - count)
}

function wholePixel(first: usize, bit: u32, pixelBytes: u32): u32 {
  if (pixelBytes < 4) return top(peek(first, bit), 8 * pixelBytes)
  return (peek(first, bit) & 0xffff0000) | top(peek(first, bit + 16), 16)
}

/** Differences wait here, with their signs still in their lowest bits, to be summed four at a time. */
const RUN: usize = 4 * 1024
const FOLDED = memory.data(i32(RUN), 16)

/** Fills up to `end` with differences, and gives the bit after them. It stops once that is past `bits`. */
function readCodes(first: usize, from: u32, bits: u32, split: u32, start: usize, end: usize): u32 {
  const least = u64(split + 1)
  const unit = u32(1) << split
  let bit = from
  for (let to = start; to < end; to += 4) {
    if (bit > bits) break
    // A load gives 57 bits, so the second of two short codes need not wait for another.
    const a = load<u64>(first - 4 - (bit >> 3)) << (bit & 7)
    const aLength = clz(a) + least
    const b = a << aLength
    const bLength = clz(b) + least
    if (aLength + bLength <= 57) {
      // The top bits of a code are its low bits after a 1, which counts as one more unit.
      store<u32>(to, u32(a >> -aLength) + (u32(clz(a)) - 1) * unit)
      bit += u32(aLength)
      if (to + 4 === end) break
      to += 4
      store<u32>(to, u32(b >> -bLength) + (u32(clz(b)) - 1) * unit)
      bit += u32(bLength)
    } else {
      const zerosFrom = bit
      while (bit <= bits && peek(first, bit) === 0) bit += 25
      bit += clz(peek(first, bit)) + 1
      store<u32>(to, (bit - zerosFrom - 1) * unit + top(peek(first, bit), split))
      bit += split
    }
  }
  return bit
}

/** For each size of pixel: the lanes that pack four of them, big-endian. */
const LANES = memory.data(16 * 5, 16)
for (let size = 1; size <= 4; size *= 2)
  for (let i = 0; i < 4 * size; i++) store<u8>(LANES + 16 * size + i, 4 * (i / size) + size - 1 - (i % size))

/** Stores the running sums of the differences up to `end`, and gives the last. */
function accumulate(before: u32, end: usize, output: usize, pixelBytes: u32): u32 {
  let pixel = before
  let at = FOLDED
  let to = output
  if (ASC_FEATURE_SIMD) {
    const lanes = v128.load(LANES + 16 * pixelBytes)
    const zero = i32x4.splat(0)
    let last = i32x4.splat(pixel)
    for (; at + 16 <= end; at += 16, to += 4 * pixelBytes) {
      const folded = v128.load(at)
      const steps = v128.xor(i32x4.shr_u(folded, 1), i32x4.shr_s(i32x4.shl(folded, 31), 31))
      const pairs = i32x4.add(steps, i32x4.shuffle(zero, steps, 3, 4, 5, 6))
      const pixels = i32x4.add(i32x4.add(pairs, i32x4.shuffle(zero, pairs, 2, 3, 4, 5)), last)
      v128.store(to, i8x16.swizzle(pixels, lanes))
      last = i32x4.shuffle(pixels, pixels, 3, 3, 3, 3)
    }
    pixel = i32x4.extract_lane(last, 0)
  }
  for (; at < end; at += 4) {
    pixel += (load<u32>(at) >> 1) ^ -(load<u32>(at) & 1)
    for (let byte = pixelBytes; byte > 0; byte--) store<u8>(to++, pixel >> (8 * (byte - 1)))
  }
  return pixel
}

/**
 * Gives big-endian pixels, unless the code is damaged. The `length` bytes after the input are for its mirror image,
 * and up to 16 bytes before that may be read, as may 16 after the output be written.
 */
export function decode(
  input: usize,
  length: usize,
  output: usize,
  outputEnd: usize,
  blockSize: u32,
  pixelBytes: u32,
): bool {
  mirror(input + length, input, length)
  const first = input + 2 * length - 4
  const bits = u32(8 * length)
  const codeBits: u32 = 3 + ctz(pixelBytes)
  const topSplit = pixelBytes === 1 ? 6 : pixelBytes === 2 ? 14 : 25
  let pixel = wholePixel(first, 0, pixelBytes)
  let bit: u32 = 8 * pixelBytes
  let split = 0
  let leftInBlock: usize = 0
  for (let to = output; to < outputEnd; to += (RUN / 4) * pixelBytes) {
    const runEnd = FOLDED + 4 * min(RUN / 4, (outputEnd - to) / pixelBytes)
    for (let at = FOLDED; at < runEnd; ) {
      if (leftInBlock === 0) {
        split = i32(top(peek(first, bit), codeBits)) - 1
        bit += codeBits
        leftInBlock = blockSize
      }
      if (bit > bits || split > topSplit) return false
      const end = at + 4 * min(leftInBlock, (runEnd - at) / 4)
      leftInBlock -= (end - at) / 4
      if (split < 0) memory.fill(at, 0, end - at)
      else if (split < topSplit) bit = readCodes(first, bit, bits, split, at, end)
      else
        for (; at < end && bit <= bits; at += 4, bit += 8 * pixelBytes)
          store<u32>(at, wholePixel(first, bit, pixelBytes))
      if (bit > bits) return false
      at = end
    }
    pixel = accumulate(pixel, runEnd, to, pixelBytes)
  }
  return true
}
