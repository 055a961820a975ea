/** Floats are compressed as integers: each is scaled, and shifted by a known noise to even out the rounding. */
import { bytesOf, copyOf } from '@ndfile/core'
import type { Codec } from './codec'

const NOISE_LENGTH = 10_000
/** With the second kind of dither, this stands for a pixel that is exactly zero. */
const EXACT_ZERO = -2147483646

let noise: Float32Array | undefined

/** The standard's sequence: Park and Miller's generator, from the seed 1. */
function makeNoise(): Float32Array {
  let seed = 1
  return Float32Array.from({ length: NOISE_LENGTH }, () => {
    seed = (16807 * seed) % 2147483647
    return seed / 2147483647
  })
}

export interface Quantization {
  readonly scale: number
  readonly zero: number
  readonly blank: number | undefined
  /** 0 for none. */
  readonly dither: 0 | 1 | 2
  /** The tile's place in the noise: its index from 0, plus ZDITHER0, less 1. */
  readonly seed: number
}

function dequantize(
  levels: ArrayLike<number>,
  { scale, zero, blank, dither, seed }: Quantization,
): Float64Array {
  noise ??= makeNoise()
  const values = new Float64Array(levels.length)
  let row = ((seed % NOISE_LENGTH) + NOISE_LENGTH) % NOISE_LENGTH
  let next = Math.floor(noise[row] * 500)
  for (let i = 0; i < levels.length; i++) {
    const level = levels[i]
    if (level === blank) values[i] = Number.NaN
    else if (dither !== 2 || level !== EXACT_ZERO)
      values[i] = (dither ? level - noise[next] + 0.5 : level) * scale + zero
    if (++next === NOISE_LENGTH) {
      row = (row + 1) % NOISE_LENGTH
      next = Math.floor(noise[row] * 500)
    }
  }
  return values
}

/** From int32 to float64. */
export const codec: Codec<Quantization> = {
  decode: (bytes, _size, settings) => bytesOf(dequantize(new Int32Array(copyOf(bytes).buffer), settings)),
  encodedSize: (size) => size / 2,
}
