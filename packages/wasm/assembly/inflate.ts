/** Inflates a whole stream at once. It only says whether it could, so a caller asks zlib what is wrong. */
import { copyMatch } from './copies'
import {
  DISTANCE_ROOM,
  DISTANCE_SYMBOLS,
  DYNAMIC,
  END_OF_BLOCK,
  FIRST_LENGTH,
  FIXED,
  FIXED_LENGTHS,
  HEADER_ORDER,
  HEADER_SYMBOLS,
  leastRepeat,
  MAIN_ROOM,
  MAIN_SYMBOLS,
  REPEAT,
  repeatBits,
  STORED,
} from './deflate-format'
import {
  buildTable,
  COPY,
  DISTANCE_BITS,
  DISTANCE_MEANINGS,
  DISTANCES,
  END,
  LITERAL,
  longEntry,
  MAIN,
  MAIN_BITS,
  MAIN_MEANINGS,
  TABLE,
} from './inflate-tables'

export { adler32 } from './adler32'
export { reserve } from './memory'

const LENGTHS = memory.data(MAIN_ROOM + DISTANCE_ROOM)
const HEADER_BITS: u32 = 7

/** The address of the next bit, times 8. */
let position: u32 = 0

function peek(): u32 {
  return load<u32>(position >> 3) >> (position & 7)
}

function take(count: u32): u32 {
  const value = inline.always(peek()) & ((1 << count) - 1)
  position += count
  return value
}

function buildTables(lengths: usize, main: u32, distances: u32): bool {
  return (
    buildTable(MAIN, MAIN_BITS, lengths, main, MAIN_MEANINGS) &&
    buildTable(DISTANCES, DISTANCE_BITS, lengths + main, distances, DISTANCE_MEANINGS)
  )
}

function readCodes(inputEnd: usize): bool {
  const main = take(5) + FIRST_LENGTH
  const distances = take(5) + 1
  const given = take(4) + 4
  if (main > MAIN_SYMBOLS || distances > DISTANCE_SYMBOLS) return false
  for (let i: u32 = 0; i < HEADER_SYMBOLS; i++)
    store<u8>(load<u8>(i, HEADER_ORDER), i < given ? take(3) : 0, LENGTHS)
  // Its symbols stand for themselves, as literals do.
  if (!buildTable(MAIN, HEADER_BITS, LENGTHS, HEADER_SYMBOLS, MAIN_MEANINGS)) return false
  for (let i: u32 = 0; i < main + distances; ) {
    const entry = load<u32>(4 * (inline.always(peek()) & ((1 << HEADER_BITS) - 1)), MAIN + TABLE)
    if (entry === 0 || position >> 3 > inputEnd) return false
    position += entry & 255
    const symbol = entry >> 16
    if (symbol < REPEAT) {
      store<u8>(i++, symbol, LENGTHS)
      continue
    }
    const count = leastRepeat(symbol) + take(repeatBits(symbol))
    if (i + count > main + distances || (symbol === REPEAT && i === 0)) return false
    memory.fill(LENGTHS + i, symbol === REPEAT ? load<u8>(i - 1, LENGTHS) : 0, count)
    i += count
  }
  return load<u8>(END_OF_BLOCK, LENGTHS) > 0 && buildTables(LENGTHS, main, distances)
}

function mainEntry(bits: u64): u32 {
  return load<u32>(4 * (u32(bits) & ((1 << MAIN_BITS) - 1)), MAIN + TABLE)
}

function numberOf(entry: u32, bits: u64): u32 {
  return (entry >> 16) + ((u32(bits) & ((1 << entry) - 1)) >> ((entry >> 8) & 15))
}

/** Gives where the block's output ends, or 0. A load gives at least 57 bits. */
function decodeBlock(inputEnd: usize, output: usize, start: usize, outputEnd: usize): usize {
  let bit = position
  let to = start
  let bits = load<u64>(bit >> 3) >> (bit & 7)
  while (to <= outputEnd && bit >> 3 <= inputEnd) {
    // What is left of the last load is enough for the table, so the two need not wait for each other.
    let entry = inline.always(mainEntry(bits))
    bits = load<u64>(bit >> 3) >> (bit & 7)
    if (entry & LITERAL) {
      store<u8>(to++, entry >> 16)
      bit += entry & 255
      bits >>= entry
      entry = inline.always(mainEntry(bits))
      if (entry & LITERAL) {
        store<u8>(to++, entry >> 16)
        bit += entry & 255
        bits >>= entry
        entry = inline.always(mainEntry(bits))
        if (entry & LITERAL) {
          store<u8>(to++, entry >> 16)
          bit += entry & 255
          bits >>= entry
          continue
        }
      }
      bits = load<u64>(bit >> 3) >> (bit & 7)
    }
    if (!(entry & COPY)) {
      if (entry === 0) entry = inline.always(longEntry(MAIN, u32(bits)))
      if (entry & LITERAL) {
        store<u8>(to++, entry >> 16)
        bit += entry & 255
        bits >>= entry
        continue
      }
      if (!(entry & COPY)) {
        position = bit + (entry & 255)
        return entry & END && to <= outputEnd ? to : 0
      }
    }
    const end = to + inline.always(numberOf(entry, bits))
    bit += entry & 255
    bits >>= entry
    entry = load<u32>(4 * (u32(bits) & ((1 << DISTANCE_BITS) - 1)), DISTANCES + TABLE)
    bits = load<u64>(bit >> 3) >> (bit & 7)
    if (entry === 0) entry = inline.always(longEntry(DISTANCES, u32(bits)))
    const distance = usize(inline.always(numberOf(entry, bits)))
    bit += entry & 255
    bits >>= entry
    // A symbol that no stream may use has the distance 0, which wraps round.
    if (end > outputEnd || distance - 1 >= to - output) return 0
    inline.always(copyMatch(to, end, distance))
    to = end
  }
  return 0
}

/** After its length (2), and the same inverted (2), from the next whole byte. */
function copyStored(inputEnd: usize, to: usize, outputEnd: usize): usize {
  const from = usize((position + 7) >> 3) + 4
  const length = usize(load<u16>(from - 4))
  if ((length ^ load<u16>(from - 2)) !== 0xffff || from + length > inputEnd || to + length > outputEnd)
    return 0
  memory.copy(to, from, length)
  position = u32(8 * (from + length))
  return to + length
}

/**
 * Gives the length of the output, or −1 unless the stream is sound, fits, and ends with the input's last byte.
 * It reads and writes up to 32 bytes past either end. Addresses are below 2 ** 29.
 */
export function inflate(input: usize, inputEnd: usize, output: usize, outputEnd: usize): i32 {
  position = u32(8 * input)
  let to = output
  for (let isLast = false; !isLast; ) {
    isLast = take(1) === 1
    const kind = take(2)
    if (kind === STORED) to = copyStored(inputEnd, to, outputEnd)
    else if (
      kind === FIXED
        ? buildTables(FIXED_LENGTHS, MAIN_ROOM, DISTANCE_ROOM)
        : kind === DYNAMIC && readCodes(inputEnd)
    )
      to = decodeBlock(inputEnd, output, to, outputEnd)
    else return -1
    if (to === 0 || position > 8 * inputEnd) return -1
  }
  return (position + 7) >> 3 === inputEnd ? i32(to - output) : -1
}
