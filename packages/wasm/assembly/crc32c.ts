/** CRC-32C, sixteen bytes at a step. */
export { reserve } from './memory'

/** With its lowest power in the highest bit. */
const POLYNOMIAL: u32 = 0x82f63b78
const TABLE_BYTES = 1024
/** Table `n` has the remainder of each byte with `n` zero bytes after it. */
const TABLES = memory.data(16 * TABLE_BYTES, 4)

for (let byte: u32 = 0; byte < 256; byte++) {
  let sum = byte
  for (let table = 0; table < 16; table++) {
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? POLYNOMIAL : 0)
    store<u32>(TABLES + table * TABLE_BYTES + 4 * byte, sum)
  }
}

function remainderOf(word: u32, bytesAfter: usize): u32 {
  const tables = TABLES + bytesAfter * TABLE_BYTES
  return (
    load<u32>(tables + 4 * (word & 255), 3 * TABLE_BYTES) ^
    load<u32>(tables + 4 * ((word >>> 8) & 255), 2 * TABLE_BYTES) ^
    load<u32>(tables + 4 * ((word >>> 16) & 255), TABLE_BYTES) ^
    load<u32>(tables + 4 * (word >>> 24))
  )
}

export function crc32c(input: usize, inputEnd: usize, previous: u32): u32 {
  let sum = ~previous
  let at = input
  for (; at + 16 <= inputEnd; at += 16) {
    const later =
      inline.always(remainderOf(load<u32>(at, 4), 8)) ^
      inline.always(remainderOf(load<u32>(at, 8), 4)) ^
      inline.always(remainderOf(load<u32>(at, 12), 0))
    sum = later ^ inline.always(remainderOf(load<u32>(at) ^ sum, 12))
  }
  for (; at < inputEnd; at++) sum = (sum >>> 8) ^ load<u32>(TABLES + 4 * ((sum ^ load<u8>(at)) & 255))
  return ~sum
}
