/** numcodecs' framing of LZ4: the size (4, little-endian), then one block. */
import code from 'wasm:lz4'
import { readUnsigned, unsignedBytes } from '@ndfile/core'
import { damagedStream, shortStream } from '../../base/stream-errors'
import { wasm } from '../../base/wasm'
import { type Codec, checkSize } from './codec'

const workspace = wasm<{
  decodeLz4(input: number, inputEnd: number, output: number, outputEnd: number): number
  encodeLz4(input: number, inputEnd: number, output: number, stride: number): number
}>(code)

const SIZE_BYTES = 4
/** A byte adds at most this much to a length. */
const BEST_RATIO = 255
/** What the module may touch past an end. */
const SLACK = 64

/** The result lasts until the next call. */
export function decodeBlock(block: Uint8Array, size: number): Uint8Array {
  if (size <= BEST_RATIO * block.length) {
    const { calls, bytes, start } = workspace(block.length + size + 2 * SLACK)
    const output = start + block.length + SLACK
    bytes.set(block, start)
    if (calls.decodeLz4(start, start + block.length, output, output + size))
      return bytes.subarray(output, output + size)
  }
  throw damagedStream('it is not valid LZ4')
}

export const codec = {
  decode(encoded, most) {
    if (encoded.length < SIZE_BYTES) throw shortStream()
    const size = readUnsigned(encoded, 0, SIZE_BYTES)
    checkSize(size, most)
    return decodeBlock(encoded.subarray(SIZE_BYTES), size).slice()
  },
  encode(plain) {
    const { calls, bytes, start } = workspace(
      2 * (plain.length + SLACK) + Math.ceil(plain.length / BEST_RATIO),
    )
    const output = start + plain.length + SIZE_BYTES
    bytes.set(plain, start)
    const length = calls.encodeLz4(start, start + plain.length, output, 1)
    bytes.set(unsignedBytes(plain.length, SIZE_BYTES), output - SIZE_BYTES)
    return bytes.slice(output - SIZE_BYTES, output + length)
  },
} satisfies Codec
