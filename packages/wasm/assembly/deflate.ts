/** Deflates a whole input at once, for the fast levels: it takes the longest of a few earlier matches, and goes on. */
import { matchEnd } from './copies'
import { COPY_SIZE, endOfOutput, putBlock, startAt } from './deflate-block'
import { LONGEST_COPY } from './deflate-format'
import { reserve as reserveFromStart } from './memory'

export { adler32 } from './adler32'

const WINDOW: usize = 1 << 15
const HASH_BITS = 15
const HASHED: usize = 4
/** Constants have one page, which is too small for the tables. So these follow it. */
const TABLES: usize = 1 << 16
/** By the hash of four bytes, the low 16 bits of the address at which they were last seen. */
const LAST_SEEN: usize = TABLES
/** By address, the same for the time before. */
const SEEN_BEFORE: usize = LAST_SEEN + (2 << HASH_BITS)
/** A block ends after so many symbols, so that its codes follow the data. */
const BLOCK_SYMBOLS: usize = 1 << 14
const COPIES: usize = SEEN_BEFORE + 2 * WINDOW
const TABLES_END: usize = COPIES + COPY_SIZE * BLOCK_SYMBOLS
/** After 2 to this power of misses, the search takes longer steps. */
const PATIENCE = 5
const LONGEST_STEP: usize = 32
/** Of a match, so many places at its end are noted. */
const NOTED: usize = 8
const GOOD_ENOUGH: usize = 32

export function reserve(size: usize): usize {
  return reserveFromStart(TABLES_END + size) === 0 ? 0 : TABLES_END
}

/** Notes the bytes at `at`, and gives the distance to the last ones with their hash. */
function visit(at: usize): usize {
  const hash = (load<u32>(at) * 0x9e3779b1) >>> (32 - HASH_BITS)
  const last = load<u16>(2 * hash, LAST_SEEN)
  store<u16>(2 * hash, at, LAST_SEEN)
  store<u16>(2 * (at & (WINDOW - 1)), last, SEEN_BEFORE)
  return (at - last) & 0xffff
}

/**
 * Gives the length of the stream, which is at most a thousandth and 16 bytes more than the input. It looks at up to
 * `tries` earlier places for each match. It reads and writes up to 512 bytes past either end. Addresses are below
 * 2 ** 29, and the same input at the same address gives the same stream.
 */
export function deflate(input: usize, inputEnd: usize, output: usize, tries: u32): usize {
  memory.fill(LAST_SEEN, 0, 2 << HASH_BITS)
  // An empty slot leads to this address, which may not have been noted.
  store<u16>(0, 0, SEEN_BEFORE)
  startAt(output)
  let at = input
  do {
    const start = at
    let copy = COPIES
    let misses: usize = 1 << PATIENCE
    let end = min(start + BLOCK_SYMBOLS, inputEnd - HASHED)
    while (at < end) {
      let distance = inline.always(visit(at))
      const farthest = min(at - input, WINDOW - 1)
      const limit = min(at + LONGEST_COPY, inputEnd)
      let best: usize = 0
      let bestEnd = at + HASHED - 1
      // A distance of 0 wraps round.
      for (let left = tries; distance - 1 < farthest; ) {
        if (load<u32>(bestEnd - 3) === load<u32>(bestEnd - 3 - distance)) {
          const reach = inline.always(matchEnd(at, distance, limit))
          if (reach > bestEnd) {
            best = distance
            bestEnd = reach
            if (reach - at >= GOOD_ENOUGH) break
          }
        }
        if (--left === 0) break
        const earlier = (at - load<u16>(2 * ((at - distance) & (WINDOW - 1)), SEEN_BEFORE)) & 0xffff
        if (earlier <= distance) break
        distance = earlier
      }
      if (best === 0) {
        at += min(misses++ >> PATIENCE, LONGEST_STEP)
        continue
      }
      store<usize>(copy, at)
      store<u16>(copy, bestEnd - at, 4)
      store<u16>(copy, best, 6)
      copy += COPY_SIZE
      end = min(end + (bestEnd - at - 1), inputEnd - HASHED)
      for (let inside = max(at + 1, bestEnd - NOTED); inside < min(bestEnd, end); inside++)
        inline.always(visit(inside))
      at = bestEnd
      misses = 1 << PATIENCE
    }
    if (at + HASHED >= inputEnd) at = inputEnd
    putBlock(start, at, COPIES, copy, at === inputEnd)
  } while (at < inputEnd)
  return endOfOutput() - output
}
