import code from 'wasm:rice'
import { NdfileError } from '@ndfile/core'
import { wasm } from '../../base/wasm'
import { type Codec, copied } from './codec'

export interface RiceSettings {
  readonly blockSize: number
  readonly pixelBytes: 1 | 2 | 4
}

const workspace = wasm<{
  decode(
    input: number,
    length: number,
    output: number,
    end: number,
    blockSize: number,
    pixelBytes: number,
  ): number
}>(code)

/** What the decoder may touch before its input, and after its output. */
const SLACK = 32
/** It counts bits in 32 of them. */
const MOST_BYTES = 2 ** 29 - SLACK

/** Gives big-endian integers of `pixelBytes`. */
export const codec: Codec<RiceSettings> = {
  decode(encoded, size, { blockSize, pixelBytes }, _mayBeShorter, allocate) {
    const { length } = encoded
    if (length > MOST_BYTES)
      throw new NdfileError(
        'limit',
        `a Rice-compressed tile of ${length} bytes is too large. Unpack it with funpack.`,
      )
    const { calls, bytes, start } = workspace(2 * SLACK + 2 * length + size)
    const input = start + SLACK
    const output = input + 2 * length
    bytes.set(encoded, input)
    if (
      calls.decode(input, length, output, output + size, Math.min(blockSize, size / pixelBytes), pixelBytes)
    )
      return copied(bytes.subarray(output, output + size), allocate)
    throw new NdfileError(
      'corrupt',
      'a Rice-compressed tile ends too soon, or has a false code. The file is damaged.',
    )
  },
}
