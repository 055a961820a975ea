/** Stores the first byte of every element, then every second byte, and so on. Bytes left over stay at the end. */
import type { Codec } from './codec'

export interface ShuffleSettings {
  readonly itemSize: number
}

/** Takes several planes at a time where it can, for fewer scattered writes. */
function unshuffle(bytes: Uint8Array, itemSize: number): Uint8Array {
  const count = Math.floor(bytes.length / itemSize)
  const result = new Uint8Array(bytes.length)
  if (itemSize % 4 === 0) {
    const [words, step] = [new Uint32Array(result.buffer, 0, (count * itemSize) / 4), itemSize / 4]
    for (let word = 0; word < step; word++) {
      for (let at = 4 * word * count, end = at + count, to = word; at < end; at++, to += step)
        words[to] =
          bytes[at] | (bytes[at + count] << 8) | (bytes[at + 2 * count] << 16) | (bytes[at + 3 * count] << 24)
    }
  } else if (itemSize === 2) {
    const words = new Uint16Array(result.buffer, 0, count)
    for (let at = 0; at < count; at++) words[at] = bytes[at] | (bytes[at + count] << 8)
  } else {
    for (let byte = 0; byte < itemSize && count > 0; byte++)
      for (let at = byte * count, to = byte; to < count * itemSize; at++, to += itemSize)
        result[to] = bytes[at]
  }
  result.set(bytes.subarray(count * itemSize), count * itemSize)
  return result
}

function shuffle(bytes: Uint8Array, itemSize: number): Uint8Array {
  const count = Math.floor(bytes.length / itemSize)
  const result = new Uint8Array(bytes.length)
  for (let byte = 0; byte < itemSize; byte++)
    for (let to = byte * count, end = to + count, at = byte; to < end; to++, at += itemSize)
      result[to] = bytes[at]
  result.set(bytes.subarray(count * itemSize), count * itemSize)
  return result
}

export const codec: Codec<ShuffleSettings> = {
  decode: (bytes, _size, { itemSize }) => unshuffle(bytes, itemSize),
  encode: (bytes, { itemSize }) => shuffle(bytes, itemSize),
  encodedSize: (size) => size,
}
