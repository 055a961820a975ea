/**
 * Deflate (RFC 1951) is a row of blocks, read from the lowest bit of each byte: a bit for the last block, two for
 * its kind, and then stored bytes or Huffman codes. One code has literals, the block's end and the lengths of
 * copies; another has their distances. A dynamic block starts with the lengths of both, in a third code.
 */
export const STORED: u32 = 0
export const FIXED: u32 = 1
export const DYNAMIC: u32 = 2

export const END_OF_BLOCK: u32 = 256
export const FIRST_LENGTH: u32 = 257
export const MAIN_SYMBOLS: u32 = 286
export const DISTANCE_SYMBOLS: u32 = 30
/** The fixed codes each have two more, which no stream may use. */
export const MAIN_ROOM: u32 = 288
export const DISTANCE_ROOM: u32 = 32
export const LONGEST_CODE: u32 = 15
export const SHORTEST_COPY: u32 = 3
export const LONGEST_COPY: u32 = 258

/** Of the third code. Those below 16 are a length; the others repeat the last one, or zero. */
export const HEADER_SYMBOLS: u32 = 19
export const REPEAT: u32 = 16
export const FEW_ZEROS: u32 = 17
export const MANY_ZEROS: u32 = 18
export const HEADER_ORDER = memory.data<u8>([
  16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
])

/** The bits that follow a symbol of the third code. */
export function repeatBits(symbol: u32): u32 {
  return symbol < REPEAT ? 0 : symbol === MANY_ZEROS ? 7 : symbol - 14
}

export function leastRepeat(symbol: u32): u32 {
  return symbol === MANY_ZEROS ? 11 : 3
}

/** The bits that follow a length's symbol, which is counted from the first of them. */
export function lengthBits(symbol: u32): u32 {
  return symbol < 8 || symbol === 28 ? 0 : (symbol >> 2) - 1
}

export function leastLength(symbol: u32): u32 {
  if (symbol === 28) return LONGEST_COPY
  return SHORTEST_COPY + (symbol < 8 ? symbol : (4 + (symbol & 3)) << lengthBits(symbol))
}

export function distanceBits(symbol: u32): u32 {
  return symbol < 4 ? 0 : (symbol >> 1) - 1
}

export function leastDistance(symbol: u32): u32 {
  return 1 + (symbol < 4 ? symbol : (2 + (symbol & 1)) << distanceBits(symbol))
}

/** A byte for each symbol of the main code, and then for each distance. */
export const FIXED_LENGTHS = memory.data(MAIN_ROOM + DISTANCE_ROOM)
memory.fill(FIXED_LENGTHS, 8, MAIN_ROOM)
memory.fill(FIXED_LENGTHS + 144, 9, 112)
memory.fill(FIXED_LENGTHS + 256, 7, 24)
memory.fill(FIXED_LENGTHS + MAIN_ROOM, 5, DISTANCE_ROOM)

const REVERSED = memory.data(256)
for (let byte = 1; byte < 256; byte++)
  store<u8>(REVERSED + byte, (load<u8>(REVERSED + (byte >> 1)) >> 1) | ((byte & 1) << 7))

/** The low `length` bits, up to 16, in the other order: a Huffman code is stored from its highest bit. */
export function reversed(code: u32, length: u32): u32 {
  const low = u32(load<u8>(code & 255, REVERSED))
  return ((low << 8) | u32(load<u8>((code >> 8) & 255, REVERSED))) >> (16 - length)
}
