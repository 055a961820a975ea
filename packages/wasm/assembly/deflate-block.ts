/** Writes a block of literals and copies in whichever of the three kinds is shortest. */
import {
  DISTANCE_ROOM,
  DISTANCE_SYMBOLS,
  DYNAMIC,
  distanceBits,
  END_OF_BLOCK,
  FEW_ZEROS,
  FIRST_LENGTH,
  FIXED,
  FIXED_LENGTHS,
  HEADER_ORDER,
  HEADER_SYMBOLS,
  LONGEST_CODE,
  LONGEST_COPY,
  leastLength,
  leastRepeat,
  lengthBits,
  MAIN_ROOM,
  MAIN_SYMBOLS,
  MANY_ZEROS,
  REPEAT,
  repeatBits,
  SHORTEST_COPY,
  STORED,
} from './deflate-format'
import { assignCodes, chooseLengths } from './huffman'

/** A copy is its address (4), its length (2) and its distance (2). What lies between copies is literal. */
export const COPY_SIZE: usize = 8

/** Each of these is for the main code, then from `MAIN_ROOM` on for the distances, then for the header's code. */
const HEADER: u32 = MAIN_ROOM + DISTANCE_ROOM
const ALL: u32 = HEADER + HEADER_SYMBOLS
const COUNTS = memory.data(4 * ALL, 4)
const LENGTHS = memory.data(ALL)
const CODES = memory.data(4 * ALL, 4)
/** The lengths as the header has them: a symbol (1), and the value of the bits that follow it (1). */
const RUNS = memory.data(2 * HEADER, 2)
const LONGEST_HEADER_CODE: u32 = 7
const LONGEST_STORED: usize = 0xffff

const LENGTH_BITS = memory.data(MAIN_SYMBOLS - FIRST_LENGTH)
const LENGTH_SYMBOLS = memory.data(LONGEST_COPY + 1)
for (let symbol: u32 = 0; symbol < MAIN_SYMBOLS - FIRST_LENGTH; symbol++) {
  memory.fill(LENGTH_SYMBOLS + leastLength(symbol), u8(symbol), 1 << lengthBits(symbol))
  store<u8>(symbol, lengthBits(symbol), LENGTH_BITS)
}

function distanceSymbol(distance: u32): u32 {
  const extra = 30 - clz((distance - 1) | 2)
  return 2 * extra + ((distance - 1) >> extra)
}

/** The address of the next bit, times 8. The bits after it in its byte are 0. */
let position: u32 = 0

export function startAt(output: usize): void {
  position = u32(8 * output)
  store<u8>(output, 0)
}

export function endOfOutput(): usize {
  return (position + 7) >> 3
}

function put(value: u32, count: u32): void {
  store<u32>(position >> 3, u32(load<u8>(position >> 3)) | (value << (position & 7)))
  position += count
}

function putSymbol(symbol: u32): void {
  put(load<u16>(4 * symbol, CODES), load<u16>(4 * symbol, CODES + 2))
}

function count(symbol: u32): void {
  store<u32>(4 * symbol, load<u32>(4 * symbol, COUNTS) + 1, COUNTS)
}

/** Gives the bits that follow the symbols. */
function countSymbols(start: usize, end: usize, copies: usize, copiesEnd: usize): u32 {
  memory.fill(COUNTS, 0, 4 * ALL)
  let at = start
  for (let copy = copies; copy < copiesEnd; copy += COPY_SIZE) {
    for (const next = load<usize>(copy); at < next; at++) inline.always(count(load<u8>(at)))
    inline.always(count(FIRST_LENGTH + load<u8>(load<u16>(copy, 4), LENGTH_SYMBOLS)))
    inline.always(count(MAIN_ROOM + distanceSymbol(load<u16>(copy, 6))))
    at += load<u16>(copy, 4)
  }
  for (; at < end; at++) inline.always(count(load<u8>(at)))
  count(END_OF_BLOCK)
  let bits: u32 = 0
  for (let i: u32 = 0; i < DISTANCE_SYMBOLS; i++)
    bits +=
      load<u32>(4 * (FIRST_LENGTH + i), COUNTS) * lengthBits(i) +
      load<u32>(4 * (MAIN_ROOM + i), COUNTS) * distanceBits(i)
  return bits
}

function bitsWith(lengths: usize, symbols: u32): u32 {
  let bits: u32 = 0
  for (let symbol: u32 = 0; symbol < symbols; symbol++)
    bits += load<u32>(4 * symbol, COUNTS) * load<u8>(lengths + symbol)
  return bits
}

function withoutLastZeros(first: u32, symbols: u32): u32 {
  let used = symbols
  while (load<u8>(first + used - 1, LENGTHS) === 0) used--
  return used
}

/** Gives where the runs now end. */
function addRuns(runs: usize, first: u32, symbols: u32): usize {
  let to = runs
  for (let i = first, end = first + symbols; i < end; to += 2) {
    const length = u32(load<u8>(i, LENGTHS))
    const most: u32 = length === 0 ? 138 : i > first && length === load<u8>(i - 1, LENGTHS) ? 6 : 1
    let run: u32 = 1
    while (run < most && i + run < end && load<u8>(i + run, LENGTHS) === length) run++
    const symbol =
      run < 3 ? length : length > 0 ? REPEAT : run < leastRepeat(MANY_ZEROS) ? FEW_ZEROS : MANY_ZEROS
    store<u8>(to, symbol)
    store<u8>(to, run < 3 ? 0 : run - leastRepeat(symbol), 1)
    count(HEADER + symbol)
    i += run < 3 ? 1 : run
  }
  return to
}

/** Chooses the codes of a dynamic block, and writes them. */
function putCodes(): void {
  chooseLengths(COUNTS, MAIN_SYMBOLS, LONGEST_CODE, LENGTHS)
  chooseLengths(COUNTS + 4 * MAIN_ROOM, DISTANCE_SYMBOLS, LONGEST_CODE, LENGTHS + MAIN_ROOM)
  const main = withoutLastZeros(0, MAIN_SYMBOLS)
  const distances = withoutLastZeros(MAIN_ROOM, DISTANCE_SYMBOLS)
  const runsEnd = addRuns(addRuns(RUNS, 0, main), MAIN_ROOM, distances)
  chooseLengths(COUNTS + 4 * HEADER, HEADER_SYMBOLS, LONGEST_HEADER_CODE, LENGTHS + HEADER)
  assignCodes(LENGTHS + HEADER, HEADER_SYMBOLS, CODES + 4 * HEADER)
  let given = HEADER_SYMBOLS
  while (given > 4 && load<u8>(load<u8>(given - 1, HEADER_ORDER), LENGTHS + HEADER) === 0) given--
  put((main - FIRST_LENGTH) | ((distances - 1) << 5) | ((given - 4) << 10), 14)
  for (let i: u32 = 0; i < given; i++) put(load<u8>(load<u8>(i, HEADER_ORDER), LENGTHS + HEADER), 3)
  for (let run = RUNS; run < runsEnd; run += 2) {
    putSymbol(HEADER + load<u8>(run))
    put(load<u8>(run, 1), repeatBits(load<u8>(run)))
  }
}

function codeOf(symbol: u32): u64 {
  return load<u16>(4 * symbol, CODES)
}

function sizeOf(symbol: u32): u32 {
  return load<u16>(4 * symbol, CODES + 2)
}

/** Each turn gathers two literals or a copy, and stores the whole bytes. */
function putSymbols(start: usize, end: usize, copies: usize, copiesEnd: usize): void {
  let to = usize(position >> 3)
  let held = position & 7
  let bits = u64(load<u8>(to))
  let copy = copies
  let next = copy < copiesEnd ? load<usize>(copy) : end
  for (let at = start; at < end; ) {
    if (at < next) {
      const first = u32(load<u8>(at++))
      bits |= codeOf(first) << held
      held += sizeOf(first)
      if (at < next) {
        const second = u32(load<u8>(at++))
        bits |= codeOf(second) << held
        held += sizeOf(second)
      }
    } else {
      const length = u32(load<u16>(copy, 4))
      const distance = u32(load<u16>(copy, 6))
      let symbol = u32(load<u8>(length, LENGTH_SYMBOLS))
      bits |= codeOf(FIRST_LENGTH + symbol) << held
      held += sizeOf(FIRST_LENGTH + symbol)
      let extra = u32(load<u8>(symbol, LENGTH_BITS))
      bits |= u64((length - SHORTEST_COPY) & ((1 << extra) - 1)) << held
      held += extra
      symbol = inline.always(distanceSymbol(distance))
      bits |= codeOf(MAIN_ROOM + symbol) << held
      held += sizeOf(MAIN_ROOM + symbol)
      extra = 30 - clz((distance - 1) | 2)
      bits |= u64((distance - 1) & ((1 << extra) - 1)) << held
      held += extra
      at += length
      copy += COPY_SIZE
      next = copy < copiesEnd ? load<usize>(copy) : end
    }
    store<u64>(to, bits)
    to += held >> 3
    bits >>= held & ~7
    held &= 7
  }
  store<u8>(to, u32(bits))
  position = u32(8 * to) + held
  putSymbol(END_OF_BLOCK)
}

function putStored(start: usize, end: usize, isLast: bool): void {
  const length = u32(end - start)
  put(u32(isLast) | (STORED << 1), 3)
  const to = endOfOutput()
  store<u32>(to, length | (~length << 16))
  memory.copy(to + 4, start, length)
  startAt(to + 4 + length)
}

/** It may write up to 512 bytes past the block's end. */
export function putBlock(start: usize, end: usize, copies: usize, copiesEnd: usize, isLast: bool): void {
  const extraBits = countSymbols(start, end, copies, copiesEnd)
  const before = position
  put(u32(isLast) | (DYNAMIC << 1), 3)
  putCodes()
  const dynamic = position - before + bitsWith(LENGTHS, HEADER)
  const fixed: u32 = 3 + bitsWith(FIXED_LENGTHS, HEADER)
  const isStored = end - start <= LONGEST_STORED && u32(end - start + 5) * 8 < min(dynamic, fixed) + extraBits
  if (isStored || fixed < dynamic) {
    position = before
    store<u8>(position >> 3, u32(load<u8>(position >> 3)) & ((1 << (position & 7)) - 1))
  }
  if (isStored) {
    putStored(start, end, isLast)
    return
  }
  if (fixed < dynamic) put(u32(isLast) | (FIXED << 1), 3)
  const lengths = fixed < dynamic ? FIXED_LENGTHS : LENGTHS
  assignCodes(lengths, MAIN_ROOM, CODES)
  assignCodes(lengths + MAIN_ROOM, DISTANCE_ROOM, CODES + 4 * MAIN_ROOM)
  putSymbols(start, end, copies, copiesEnd)
}
