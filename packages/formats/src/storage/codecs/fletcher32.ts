/** HDF5's checksum: two sums of big-endian 16-bit words, after the data. */
import { concatBytes, unsignedBytes, viewOf } from '@ndfile/core'
import { damagedStream } from '../../base/stream-errors'
import type { Codec } from './codec'

const SUM_BYTES = 4
/** Words that can be added before the second sum outgrows 31 bits. */
const RUN = 250

/** Like `% 65535`, except that only zero gives zero. */
const fold = (sum: number): number => (sum === 0 ? 0 : ((sum - 1) % 0xffff) + 1)

function sumsOf(bytes: Uint8Array): [low: number, high: number] {
  let [low, high] = [0, 0]
  for (let at = 0; at < bytes.length; low = fold(low), high = fold(high)) {
    for (const end = Math.min(at + 2 * RUN, bytes.length); at < end; at += 2) {
      low += (bytes[at] << 8) | (at + 1 < end ? bytes[at + 1] : 0)
      high += low
    }
  }
  return [low, high]
}

export const codec: Codec = {
  decode(bytes) {
    const data = bytes.subarray(0, -SUM_BYTES)
    const [stored, [low, high]] = [viewOf(bytes.subarray(data.length)), sumsOf(data)]
    // Before version 1.6.3, the library stored each sum the other way round.
    const agrees = (little: boolean): boolean =>
      stored.getUint16(0, little) === low && stored.getUint16(2, little) === high
    if (bytes.length >= SUM_BYTES && (agrees(true) || agrees(false))) return data
    throw damagedStream('it fails its checksum')
  },
  encode: (bytes) => concatBytes([bytes, ...sumsOf(bytes).map((sum) => unsignedBytes(sum, 2))]),
  encodedSize: (size) => size + SUM_BYTES,
}
