/**
 * The size, seven bits to a byte, then steps. The low two bits of a step's tag give its kind, and the rest its
 * length less 1. Kind 0 is literal bytes; from 60 on, the tag tells how many bytes (1 to 4) hold that number. The
 * others copy earlier output, from a distance of 1, 2 or 4 bytes. Kind 1 has a length less 4 in three bits, and gives
 * its top three to the distance.
 */
import { copyLiterals, copyMatch } from './copies'

function loadBytes(at: usize, count: usize): usize {
  return load<u32>(at) & (u32.MAX_VALUE >>> u32(32 - 8 * count))
}

/** Whether the input fills the output exactly. It reads and writes up to 32 bytes past either end. */
export function decodeSnappy(input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  let at = input
  let to = output
  let size: usize = 0
  for (let shift: usize = 0; shift < 32; shift += 7) {
    size |= usize(load<u8>(at) & 127) << shift
    if (load<u8>(at++) < 128) break
  }
  while (at < inputEnd) {
    const tag = usize(load<u8>(at++))
    const kind = tag & 3
    let last = tag >> 2
    if (kind === 0) {
      if (last >= 60) {
        const width = last - 59
        last = loadBytes(at, width)
        at += width
      }
      if (at > inputEnd || last >= inputEnd - at || last >= outputEnd - to) return false
      inline.always(copyLiterals(to, at, last + 1))
      at += last + 1
    } else {
      const width = kind === 3 ? 4 : kind
      let distance = inline.always(loadBytes(at, width))
      at += width
      if (kind === 1) {
        last = (last & 7) + 3
        distance += (tag >> 5) << 8
      }
      // A distance of 0 wraps round, and so fails too.
      if (last >= outputEnd - to || distance - 1 >= to - output) return false
      inline.always(copyMatch(to, to + last + 1, distance))
    }
    to += last + 1
  }
  return at === inputEnd && to === outputEnd && size === to - output
}
