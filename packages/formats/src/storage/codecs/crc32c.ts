/** Castagnoli's checksum, little-endian, after the data or before it. */
import code from 'wasm:crc32c'
import { concatBytes, readUnsigned, unsignedBytes } from '@ndfile/core'
import { damagedStream } from '../../base/stream-errors'
import { wasm } from '../../base/wasm'
import type { Codec } from './codec'

export interface Crc32cSettings {
  readonly atStart?: boolean
}

const workspace = wasm<{ crc32c(input: number, inputEnd: number, previous: number): number }>(code)

const SUM_BYTES = 4
const PIECE_BYTES = 2 ** 15

function sumOf(data: Uint8Array): number {
  const { calls, bytes, start } = workspace(PIECE_BYTES)
  let sum = 0
  for (let at = 0; at < data.length; at += PIECE_BYTES) {
    const piece = data.subarray(at, at + PIECE_BYTES)
    bytes.set(piece, start)
    sum = calls.crc32c(start, start + piece.length, sum)
  }
  return sum >>> 0
}

export const codec: Codec<Crc32cSettings> = {
  decode(bytes, _size, { atStart }) {
    const data = atStart ? bytes.subarray(SUM_BYTES) : bytes.subarray(0, -SUM_BYTES)
    if (
      bytes.length >= SUM_BYTES &&
      readUnsigned(bytes, atStart ? 0 : data.length, SUM_BYTES) === sumOf(data)
    )
      return data
    throw damagedStream('it fails its checksum')
  },
  encode(bytes, { atStart }) {
    const sum = unsignedBytes(sumOf(bytes), SUM_BYTES)
    return concatBytes(atStart ? [sum, bytes] : [bytes, sum])
  },
  encodedSize: (size) => size + SUM_BYTES,
}
