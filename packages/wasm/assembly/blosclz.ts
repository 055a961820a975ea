/**
 * A control byte below 32 is followed by that many literal bytes, plus one; the first is always such, whatever its
 * top three bits. Any other starts a copy of earlier output: its top three bits are the length less 2, which at 7
 * goes on in further bytes, up to the first that is not 255. Its low five bits with one more byte are the distance
 * less 1. If those are all ones, two big-endian bytes add to it.
 */
import { copyLiterals, copyMatch } from './copies'

const FAR: usize = 0x2000

/** Whether the input fills the output exactly. It reads and writes up to 32 bytes past either end. */
export function decodeBloscLz(input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  let at = input
  let to = output
  for (let mask: usize = 31; at < inputEnd; mask = 255) {
    const control = usize(load<u8>(at++)) & mask
    if (control < 32) {
      inline.always(copyLiterals(to, at, 32))
      at += control + 1
      to += control + 1
      if (to > outputEnd) return false
      continue
    }
    let end = to + (control >> 5) + 2
    if (control >= 0xe0) {
      do end += load<u8>(at++)
      while (load<u8>(at - 1) === 255 && at < inputEnd && end <= outputEnd)
    }
    let distance = ((control & 31) << 8) + load<u8>(at++) + 1
    if (distance === FAR) {
      distance += (usize(load<u8>(at)) << 8) + load<u8>(at, 1)
      at += 2
    }
    if (end > outputEnd || distance > to - output) return false
    inline.always(copyMatch(to, end, distance))
    to = end
  }
  return at === inputEnd && to === outputEnd
}
