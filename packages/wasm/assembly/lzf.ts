/**
 * A control byte below 32 is followed by that many literal bytes, plus one. Any other starts a copy of earlier
 * output: its top three bits are the length less 2, which at 7 goes on in the next byte, and its low five bits
 * with one more byte are the distance less 1.
 */
export { reserve } from './memory'

const CUT = -1
const OVERSIZED = -2
const BEFORE_START = -3

function copy16(to: usize, from: usize): void {
  if (ASC_FEATURE_SIMD) v128.store(to, v128.load(from))
  else memory.copy(to, from, 16)
}

/** Gives the length of the output, or a failure. It reads and writes up to 32 bytes past either end. */
export function decode(input: usize, inputEnd: usize, output: usize, outputEnd: usize): i32 {
  let at = input
  let to = output
  while (at < inputEnd) {
    const control = usize(load<u8>(at++))
    if (control < 32) {
      copy16(to, at)
      copy16(to + 16, at + 16)
      at += control + 1
      to += control + 1
      if (at > inputEnd) return CUT
      if (to > outputEnd) return OVERSIZED
      continue
    }
    let end = to + (control >> 5) + 2
    if (control >= 0xe0) end += load<u8>(at++)
    const distance = ((control & 31) << 8) + load<u8>(at++) + 1
    if (at > inputEnd) return CUT
    if (end > outputEnd) return OVERSIZED
    if (distance > to - output) return BEFORE_START
    // A copy may repeat what it has just written, so a step is no longer than the distance.
    if (distance >= 16) for (; to < end; to += 16) copy16(to, to - distance)
    else if (distance >= 4) for (; to < end; to += 4) store<u32>(to, load<u32>(to - distance))
    else for (; to < end; to++) store<u8>(to, load<u8>(to - distance))
    to = end
  }
  return i32(to - output)
}
