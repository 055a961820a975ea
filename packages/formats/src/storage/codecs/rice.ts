/**
 * Rice coding of the differences between neighbouring pixels. After the first pixel, each block starts with
 * a code for its split: a difference is then its high bits in unary and its `split` low bits as they are.
 * Code 0 is a block without differences, and the top code one of differences in full.
 * The result wraps to the width of a pixel when it is stored.
 */
import { bytesOf, NdfileError, viewOf } from '@ndfile/core'
import type { Codec } from './codec'

export interface RiceSettings {
  readonly blockSize: number
  readonly pixelBytes: 1 | 2 | 4
}

/** By the bytes of a pixel. */
const WIDTHS = {
  1: { codeBits: 3, topSplit: 6 },
  2: { codeBits: 4, topSplit: 14 },
  4: { codeBits: 5, topSplit: 25 },
} as const

const endsTooSoon = (): NdfileError =>
  new NdfileError('corrupt', 'a Rice-compressed tile ends too soon. The file is damaged.')

const unfold = (folded: number): number => (folded >>> 1) ^ -(folded & 1)

class RiceReader {
  readonly #view: DataView
  /** The next bit is in this byte, after `#used` others. */
  #at = 0
  #used = 0

  constructor(bytes: Uint8Array) {
    this.#view = viewOf(bytes)
  }

  take(length: number): number {
    let value = 0
    for (let left = length; left > 0; ) {
      if (this.#at === this.#view.byteLength) throw endsTooSoon()
      const step = Math.min(left, 8 - this.#used)
      value = (value << step) | (((this.#view.getUint8(this.#at) << this.#used) & 0xff) >> (8 - step))
      left -= step
      this.#at += (this.#used + step) >> 3
      this.#used = (this.#used + step) & 7
    }
    return value
  }

  takeSplit(split: number): number {
    let high = 0
    while (this.take(1) === 0) high++
    return (high << split) | this.take(split)
  }

  /**
   * Does the work of `takeSplit` with one load for each value, and stops at the first that one word does not hold.
   * Nearly all time is spent here, so it calls nothing, and keeps its place in local variables.
   */
  takeShortSplits(split: number, values: Int32Array, start: number, end: number): number {
    const view = this.#view
    const lastWord = view.byteLength - 4
    let at = this.#at
    let used = this.#used
    let i = start
    for (; i < end && at <= lastWord; i++) {
      const word = view.getInt32(at) << used
      const high = Math.clz32(word)
      const after = used + high + 1 + split
      if (after > 32) break
      values[i] = (high << split) | (((word << high) & 0x7fffffff) >> (31 - split))
      at += after >> 3
      used = after & 7
    }
    this.#at = at
    this.#used = used
    return i
  }
}

function decodeRice(bytes: Uint8Array, count: number, { blockSize, pixelBytes }: RiceSettings): Int32Array {
  const { codeBits, topSplit } = WIDTHS[pixelBytes]
  const reader = new RiceReader(bytes)
  const values = new Int32Array(count)
  const first = reader.take(8 * pixelBytes)
  for (let start = 0; start < count; start += blockSize) {
    const end = Math.min(start + blockSize, count)
    const split = reader.take(codeBits) - 1
    if (split === topSplit) {
      for (let i = start; i < end; i++) values[i] = reader.take(8 * pixelBytes)
    } else if (split >= 0) {
      for (let i = start; i < end; i++) {
        i = reader.takeShortSplits(split, values, i, end)
        if (i < end) values[i] = reader.takeSplit(split)
      }
    }
  }
  return addUp(values, first, pixelBytes)
}

/** Turns folded differences into pixels, in place. Single bytes are unsigned; wider pixels are signed. */
function addUp(values: Int32Array, first: number, pixelBytes: number): Int32Array {
  const spareBits = 32 - 8 * pixelBytes
  const mask = pixelBytes === 1 ? 0xff : -1
  for (let i = 0, last = first; i < values.length; i++) {
    last = (last + unfold(values[i])) | 0
    values[i] = ((last << spareBits) >> spareBits) & mask
  }
  return values
}

/** Gives int32. */
export const codec: Codec<RiceSettings> = {
  decode: (bytes, size, settings) => bytesOf(decodeRice(bytes, size / 4, settings)),
}
