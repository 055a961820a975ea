/**
 * A control byte below 32 is followed by that many literal bytes, plus one. Any other starts a copy of earlier
 * output: its top three bits are the length less 2, which at 7 goes on in the next byte, and its low five bits
 * with one more byte are the distance less 1.
 */
import { allocateBytes } from '@ndfile/core'
import { damagedStream, OVERSIZED } from '../../base/stream-errors'
import type { Codec } from './codec'

/** Three bytes copy at most 264. */
const BEST_RATIO = 88

export const codec: Codec = {
  decode(bytes, size) {
    const result = allocateBytes(Math.min(size, BEST_RATIO * bytes.length))
    let [at, to] = [0, 0]
    while (at < bytes.length) {
      const control = bytes[at++]
      if (control < 32) {
        for (const end = at + control + 1; at < end; ) result[to++] = bytes[at++]
      } else {
        const length = (control >> 5) + 2 + (control >= 0xe0 ? bytes[at++] : 0)
        let from = to - ((control & 31) << 8) - bytes[at++] - 1
        if (from < 0) throw damagedStream('it copies from before its start')
        for (const end = to + length; to < end; ) result[to++] = result[from++]
      }
      if (to > size) throw damagedStream(OVERSIZED)
    }
    if (at > bytes.length) throw damagedStream('it ends inside a step')
    return result.subarray(0, to)
  },
}
