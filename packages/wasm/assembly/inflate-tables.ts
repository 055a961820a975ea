/**
 * A table gives what the next bits mean. An entry has, from its lowest byte: the bits that the symbol takes with
 * those that follow it (1), the bits of its code alone (a half), its kind (a half), and its least value (2).
 * An entry of 0 stands for a code that is longer than the table's index, or for none.
 */
import {
  DISTANCE_SYMBOLS,
  distanceBits,
  END_OF_BLOCK,
  FIRST_LENGTH,
  LONGEST_CODE,
  leastDistance,
  leastLength,
  lengthBits,
  MAIN_ROOM,
  MAIN_SYMBOLS,
  reversed,
} from './deflate-format'

export const LITERAL: u32 = 0x1000
export const COPY: u32 = 0x2000
export const END: u32 = 0x4000

/** The entries of the symbols, less their codes. */
export const MAIN_MEANINGS = memory.data(4 * MAIN_ROOM, 4)
export const DISTANCE_MEANINGS = memory.data(4 * 32, 4)
for (let byte: u32 = 0; byte < END_OF_BLOCK; byte++)
  store<u32>(4 * byte, (byte << 16) | LITERAL, MAIN_MEANINGS)
store<u32>(4 * END_OF_BLOCK, END, MAIN_MEANINGS)
for (let i: u32 = 0; i < MAIN_SYMBOLS - FIRST_LENGTH; i++)
  store<u32>(4 * (FIRST_LENGTH + i), (leastLength(i) << 16) | COPY | lengthBits(i), MAIN_MEANINGS)
for (let i: u32 = 0; i < DISTANCE_SYMBOLS; i++)
  store<u32>(4 * i, (leastDistance(i) << 16) | COPY | distanceBits(i), DISTANCE_MEANINGS)

export const MAIN_BITS: u32 = 11
export const DISTANCE_BITS: u32 = 8

/** Before a table lie, for each length, its count of codes and where they end; and the entries in their codes' order. */
const COUNTS = 0
const ENDS = 64
const SORTED = 128
export const TABLE: usize = SORTED + 4 * MAIN_ROOM

export const MAIN = memory.data(i32(TABLE + (4 << MAIN_BITS)), 16)
export const DISTANCES = memory.data(i32(TABLE + (4 << DISTANCE_BITS)), 16)

/** False for lengths that make no complete code. A lone code of one bit, or none at all, will do. */
export function buildTable(code: usize, indexBits: u32, lengths: usize, symbols: u32, meanings: usize): bool {
  memory.fill(code + COUNTS, 0, 64)
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol))
    if (length > 0) store<u32>(code + 4 * length, load<u32>(code + 4 * length, COUNTS) + 1, COUNTS)
  }
  let used: u32 = 0
  let unused: i32 = 1
  for (let length: u32 = 1; length <= LONGEST_CODE; length++) {
    const count = load<u32>(code + 4 * length, COUNTS)
    store<u32>(code + 4 * length, used, ENDS)
    used += count
    unused = 2 * unused - i32(count)
  }
  if (unused < 0 || (unused > 0 && used !== load<u32>(code + 4, COUNTS))) return false
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol))
    if (length === 0) continue
    const place = load<u32>(code + 4 * length, ENDS)
    store<u32>(code + 4 * length, place + 1, ENDS)
    store<u32>(code + 4 * place, load<u32>(meanings + 4 * symbol) + 0x101 * length, SORTED)
  }

  // The table for one more bit is the last one twice, with the codes of that length in its gaps.
  const table = code + TABLE
  store<u32>(table, 0)
  for (let length: u32 = 1, next: u32 = 0, place: u32 = 0; length <= indexBits; length++, next <<= 1) {
    memory.copy(table + (2 << length), table, 2 << length)
    for (const end = load<u32>(code + 4 * length, ENDS); place < end; place++)
      store<u32>(table + 4 * inline.always(reversed(next++, length)), load<u32>(code + 4 * place, SORTED))
  }
  return true
}

/** The entry of a code that the table does not hold, or 0. */
export function longEntry(code: usize, bits: u32): u32 {
  let rank: u32 = 0
  for (let length: u32 = 1; length <= LONGEST_CODE; length++) {
    const count = load<u32>(code + 4 * length, COUNTS)
    rank = 2 * rank + ((bits >> (length - 1)) & 1)
    if (rank < count) return load<u32>(code + 4 * (load<u32>(code + 4 * length, ENDS) - count + rank), SORTED)
    rank -= count
  }
  return 0
}
