import { bytesOf, NdfileError } from '@ndfile/core'
import type { Codec } from './codec'

/**
 * Rice coding of the differences between neighbouring pixels. After the first pixel, each block starts with
 * a code for its split: a difference is then its high bits in unary and its `split` low bits as they are.
 * Code 0 is a block without differences, and the top code one of differences in full.
 * The result wraps to the width of a pixel when it is stored.
 */
function decodeRice(bytes: Uint8Array, count: number, blockSize: number, pixelBytes: 1 | 2 | 4): Int32Array {
  const pixelBits = 8 * pixelBytes
  const [codeBits, topSplit] = pixelBytes === 1 ? [3, 6] : pixelBytes === 2 ? [4, 14] : [5, 25]
  let [at, held, heldBits] = [0, 0, 0]

  function refill(): void {
    if (at === bytes.length)
      throw new NdfileError('corrupt', 'a Rice-compressed tile ends too soon. The file is damaged.')
    held = (held << 8) | bytes[at++]
    heldBits += 8
  }

  function take(length: number): number {
    if (length > 16) return (take(length - 16) << 16) | take(16)
    while (heldBits < length) refill()
    heldBits -= length
    const value = held >>> heldBits
    held &= (1 << heldBits) - 1
    return value
  }

  function takeUnary(): number {
    let zeros = 0
    for (; held === 0; refill()) {
      zeros += heldBits
      heldBits = 0
    }
    const one = 31 - Math.clz32(held)
    zeros += heldBits - one - 1
    heldBits = one
    held ^= 1 << one
    return zeros
  }

  const pixels = new Int32Array(count)
  // Bytes are unsigned; wider pixels are signed.
  const wrap = (value: number): number =>
    pixelBytes === 1 ? value & 0xff : (value << (32 - pixelBits)) >> (32 - pixelBits)
  let last = wrap(take(pixelBits))
  for (let start = 0; start < count; start += blockSize) {
    const split = take(codeBits) - 1
    for (let i = start, end = Math.min(start + blockSize, count); i < end; i++) {
      const folded =
        split < 0 ? 0 : split === topSplit ? take(pixelBits) : (takeUnary() << split) | take(split)
      last = wrap(last + (folded & 1 ? ~(folded >>> 1) : folded >>> 1))
      pixels[i] = last
    }
  }
  return pixels
}

export interface RiceSettings {
  readonly blockSize: number
  readonly pixelBytes: 1 | 2 | 4
}

/** Gives int32. */
export const codec: Codec<RiceSettings> = {
  decode: (bytes, size, { blockSize, pixelBytes }) =>
    bytesOf(decodeRice(bytes, size / 4, blockSize, pixelBytes)),
}
