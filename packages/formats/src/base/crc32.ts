/**
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of CRC-32's polynomial, and so is its 128th power, which has the same
 * terms in words of 16 bytes. Dividing by that takes four XORs a word, and leaves 300 words with the CRC of the whole.
 */
import code from 'wasm:crc32'
import { wasm } from './wasm'

export type Crc32 = (bytes: Uint8Array, previous: number) => number

const workspace = wasm<{ fold(start: number, end: number, quotient: number): void }>(code)

const WORD = 16
const REMAINDER = 300 * WORD
const PIECE_BYTES = 2 ** 16

/** The same CRC, in which `plain` has only a few thousand bytes of a long input to work through. */
export function folding(plain: Crc32): Crc32 {
  return (data, previous) => {
    if (data.length < PIECE_BYTES) return plain(data, previous)
    const { calls, bytes, start } = workspace(REMAINDER + PIECE_BYTES)
    const piece = start + REMAINDER
    const wordsEnd = data.length - (data.length % WORD)
    const quotientEnd = wordsEnd - REMAINDER
    bytes.fill(0, start, piece)
    for (let at = 0; at < quotientEnd; at += PIECE_BYTES) {
      const length = Math.min(PIECE_BYTES, quotientEnd - at)
      bytes.set(data.subarray(at, at + length), piece)
      // The CRC so far goes into the first four bytes, and the rest then starts from nothing.
      for (let i = 0; at === 0 && i < 4; i++) bytes[piece + i] ^= ~previous >>> (8 * i)
      calls.fold(piece, piece + length, piece)
      bytes.copyWithin(start, start + length, piece + length)
    }
    const rest = piece + REMAINDER
    bytes.fill(0, piece, rest).set(data.subarray(quotientEnd), rest)
    calls.fold(rest, rest + REMAINDER, piece)
    return plain(bytes.subarray(rest, rest + data.length - quotientEnd), 0xffffffff)
  }
}
