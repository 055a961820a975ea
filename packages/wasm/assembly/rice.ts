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

function wholePixel<T>(first: usize, bit: u32): u32 {
  if (sizeof<T>() < 4) return top(peek(first, bit), 8 * sizeof<T>())
  return (peek(first, bit) & 0xffff0000) | top(peek(first, bit + 16), 16)
}

function unfold(folded: u32): u32 {
  return (folded >> 1) ^ -(folded & 1)
}

function decodeAs<T>(first: usize, bits: u32, output: usize, outputEnd: usize, blockSize: u32): bool {
  const codeBits: u32 = 3 + alignof<T>()
  const topSplit: i32 = sizeof<T>() === 1 ? 6 : sizeof<T>() === 2 ? 14 : 25
  let pixel = wholePixel<T>(first, 0)
  let bit: u32 = 8 * sizeof<T>()
  for (let to = output; to < outputEnd; ) {
    const end = min(to + blockSize * sizeof<T>(), outputEnd)
    const split = i32(top(peek(first, bit), codeBits)) - 1
    bit += codeBits
    if (bit > bits || split > topSplit) return false
    if (split < 0) {
      for (; to < end; to += sizeof<T>()) store<T>(to, bswap<T>(pixel as T))
    } else if (split === topSplit) {
      for (; to < end && bit <= bits; to += sizeof<T>(), bit += 8 * sizeof<T>()) {
        pixel += unfold(wholePixel<T>(first, bit))
        store<T>(to, bswap<T>(pixel as T))
      }
    } else {
      for (; to < end && bit <= bits; to += sizeof<T>()) {
        let word = peek(first, bit)
        let high = clz(word)
        if (high + split < 25) {
          bit += high + split + 1
          word <<= high + 1
        } else {
          const start = bit
          while (bit <= bits && peek(first, bit) === 0) bit += 25
          bit += clz(peek(first, bit)) + 1
          high = bit - start - 1
          word = peek(first, bit)
          bit += split
        }
        pixel += unfold((high << split) | top(word, split))
        store<T>(to, bswap<T>(pixel as T))
      }
    }
    if (bit > bits) return false
  }
  return true
}

/**
 * Gives big-endian pixels, unless the code is damaged. The `length` bytes after the input are for its mirror image,
 * and up to 16 bytes before that may be read.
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
  if (pixelBytes === 1) return decodeAs<u8>(first, bits, output, outputEnd, blockSize)
  if (pixelBytes === 2) return decodeAs<u16>(first, bits, output, outputEnd, blockSize)
  return decodeAs<u32>(first, bits, output, outputEnd, blockSize)
}
