/**
 * A block is a row of sequences: a token, literal bytes, then the distance (2) of a copy of earlier output. The
 * token's high half counts the literals, and its low half is the copy's length less 4. A half of 15 goes on in
 * further bytes, up to the first that is not 255. The last sequence ends after its literals.
 */
import { copy16, copyLiterals, copyMatch, matchEnd } from './copies'

export { reserve } from './memory'

const SHORTEST_MATCH: usize = 4
const GOES_ON: usize = 15

/** Whether the input is a block that fills the output exactly. It reads and writes up to 32 bytes past either end. */
export function decodeLz4(input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  let at = input
  let to = output
  while (at < inputEnd) {
    const token = usize(load<u8>(at++))
    let literals = token >> 4
    if (literals < GOES_ON) copy16(to, at)
    else {
      do literals += load<u8>(at++)
      while (load<u8>(at - 1) === 255 && at < inputEnd && literals < inputEnd)
      if (at > inputEnd || literals > inputEnd - at || literals > outputEnd - to) return false
      inline.always(copyLiterals(to, at, literals))
    }
    at += literals
    to += literals
    if (at + 2 > inputEnd) return at === inputEnd && to === outputEnd

    const distance = usize(load<u16>(at))
    at += 2
    let end = to + (token & 15) + SHORTEST_MATCH
    if ((token & 15) === GOES_ON) {
      do end += load<u8>(at++)
      while (load<u8>(at - 1) === 255 && at < inputEnd && end <= outputEnd)
    }
    // A distance of 0 wraps round, and so fails too.
    if (end > outputEnd || distance - 1 >= to - output) return false
    inline.always(copyMatch(to, end, distance))
    to = end
  }
  return false
}

const HASH_BITS = 12
/** By the hash of five bytes, the low 16 bits of the address at which they were last seen. */
const LAST_SEEN = memory.data(2 << HASH_BITS, 16)
/** The format keeps copies this far from the end of a block: their starts, and their ends. */
const START_MARGIN: usize = 12
const END_MARGIN: usize = 5
/** After 2 to this power of misses, the search takes longer steps. */
const PATIENCE = 6

/** Notes the bytes at `at`, and gives the distance to the last ones with their hash. */
function visit(at: usize): usize {
  const hash = (load<u32>(at) * 0x9e3779b1 + load<u32>(at, 1) * 0x85ebca6b) >>> (32 - HASH_BITS)
  const distance = (at - load<u16>(2 * hash, LAST_SEEN)) & 0xffff
  store<u16>(2 * hash, at, LAST_SEEN)
  return distance
}

/** Writes what a half of a token cannot hold of `length`. */
function putRest(start: usize, length: usize): usize {
  let to = start
  let rest = length - GOES_ON
  for (; rest >= 255; rest -= 255) store<u8>(to++, 255)
  store<u8>(to, rest)
  return to + 1
}

function putLiterals(token: usize, from: usize, literals: usize, matchHalf: usize): usize {
  store<u8>(token, (min<usize>(literals, GOES_ON) << 4) | matchHalf)
  const to = literals < GOES_ON ? token + 1 : putRest(token + 1, literals)
  if (literals < GOES_ON) copy16(to, from)
  else inline.always(copyLiterals(to, from, literals))
  return to + literals
}

/**
 * Gives the length of the block, which is at most 16 bytes and a 255th more than the input. It reads and writes up
 * to 32 bytes past either end. A `stride` above 1 looks at fewer places, for speed.
 */
export function encodeLz4(input: usize, inputEnd: usize, output: usize, stride: usize): usize {
  // So that no distance leads out of the input, and the result does not depend on earlier work.
  for (let i: usize = 0; i < 2 << HASH_BITS; i += 4) store<u32>(i, (u32(input) & 0xffff) * 0x10001, LAST_SEEN)
  let done = input
  let to = output
  let at = input + 1
  let misses = stride << PATIENCE
  while (at + START_MARGIN < inputEnd) {
    const distance = inline.always(visit(at))
    if (load<u32>(at) !== load<u32>(at - distance) || distance === 0) {
      at += at === done ? 1 : misses++ >> PATIENCE
      continue
    }
    const end = inline.always(matchEnd(at + SHORTEST_MATCH, distance, inputEnd - END_MARGIN))
    while (at > done && at - distance > input && load<u8>(at - 1) === load<u8>(at - distance - 1)) at--
    const length = end - at - SHORTEST_MATCH
    to = inline.always(putLiterals(to, done, at - done, min<usize>(length, GOES_ON)))
    store<u16>(to, distance)
    to = length < GOES_ON ? to + 2 : putRest(to + 2, length)
    inline.always(visit(end - 2))
    at = done = end
    misses = stride << PATIENCE
  }
  return inline.always(putLiterals(to, done, inputEnd - done, 0)) - output
}
