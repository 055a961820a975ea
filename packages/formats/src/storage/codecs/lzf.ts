/**
 * A control byte below 32 is followed by that many literal bytes, plus one. Any other starts a copy of earlier
 * output: its top three bits are the length less 2, which at 7 goes on in the next byte, and its low five bits
 * with one more byte are the distance less 1.
 */
import { allocateBytes, viewOf } from '@ndfile/core'
import { damagedStream, OVERSIZED } from '../../base/stream-errors'
import type { Codec } from './codec'

/** Three bytes copy at most 264. */
const BEST_RATIO = 88

/** Copies go eight bytes at a time, and so may write up to seven too many, which the next step replaces. */
const STRIDE = 8

export const codec: Codec = {
  decode(bytes, size) {
    const result = allocateBytes(Math.min(size, BEST_RATIO * bytes.length) + STRIDE)
    const input = viewOf(bytes)
    const output = viewOf(result)
    const room = result.length - STRIDE
    let at = 0
    let to = 0
    while (at < bytes.length) {
      const control = bytes[at++]
      const isLiteral = control < 32
      const next = at + (isLiteral ? control + 1 : control >= 0xe0 ? 2 : 1)
      if (next > bytes.length) throw damagedStream('it ends inside a step')
      const end = to + (isLiteral ? control + 1 : (control >> 5) + 2 + (control >= 0xe0 ? bytes[at] : 0))
      if (end > room) throw damagedStream(OVERSIZED)
      if (isLiteral) {
        if (next + STRIDE <= bytes.length) copyWords(input, at, output, to, end)
        else result.set(bytes.subarray(at, next), to)
      } else {
        let from = to - ((control & 31) << 8) - bytes[next - 1] - 1
        if (from < 0) throw damagedStream('it copies from before its start')
        if (to - from >= 4) copyWords(output, from, output, to, end)
        else while (to < end) result[to++] = result[from++]
      }
      at = next
      to = end
    }
    return result.subarray(0, to)
  },
}

/** Word by word, so that a copy may repeat what it wrote four or more bytes before. */
function copyWords(source: DataView, from: number, target: DataView, start: number, end: number): void {
  for (let at = from, to = start; to < end; at += STRIDE, to += STRIDE) {
    target.setInt32(to, source.getInt32(at, true), true)
    target.setInt32(to + 4, source.getInt32(at + 4, true), true)
  }
}
