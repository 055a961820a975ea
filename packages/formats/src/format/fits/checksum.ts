/** The checksum of FITS: the ones' complement sum of big-endian 32-bit words. */

import { viewOf } from '@ndfile/core'
import { type ByteSource, piecesOf, windowOf } from '../../base/source'
import type { Hdu } from './hdu'

const WORD = 2 ** 32
/** Words that can be added before a double would lose a digit. */
const RUN_BYTES = 2 ** 22

export class Checksum {
  value: number
  #length = 0

  constructor(initial = 0) {
    this.value = initial
  }

  /** Pieces need not end between words. */
  add(bytes: Uint8Array): this {
    const view = viewOf(bytes)
    for (let at = 0; at < bytes.length; ) {
      let sum = this.value
      const end = Math.min(at + RUN_BYTES, bytes.length)
      while (at < end) {
        const phase = (this.#length + at) % 4
        if (phase === 0 && at + 4 <= end) for (; at + 4 <= end; at += 4) sum += view.getUint32(at)
        else sum += bytes[at++] * 256 ** (3 - phase)
      }
      while (sum >= WORD) sum = (sum % WORD) + Math.floor(sum / WORD)
      this.value = sum
    }
    this.#length += bytes.length
    return this
  }
}

/** What a unit sums to when its CHECKSUM is right: ones' complement minus zero. */
const BALANCED = WORD - 1

export const ZERO_CHECKSUM = '0'.repeat(16)

/** Sixteen letters and digits which, in the place of `ZERO_CHECKSUM`, balance a unit that sums to `sum`. */
export function encodeChecksum(sum: number): string {
  const isPunctuation = (code: number): boolean => /[:-@[-`]/.test(String.fromCharCode(code))
  const codes = new Array<number>(16)
  for (let place = 0; place < 4; place++) {
    const byte = (~sum >>> (24 - 8 * place)) & 0xff
    // Four characters share each byte, and trade in pairs until none is punctuation.
    const shares = [byte % 4, 0, 0, 0].map((extra) => 0x30 + (byte >> 2) + extra)
    for (const pair of [0, 2]) {
      while (isPunctuation(shares[pair]) || isPunctuation(shares[pair + 1])) {
        shares[pair]++
        shares[pair + 1]--
      }
    }
    // The value starts in the last byte of a word, so everything moves on by one.
    for (const [word, code] of shares.entries()) codes[(4 * word + place + 1) % 16] = code
  }
  return String.fromCharCode(...codes)
}

async function sumOf(source: ByteSource, start: number, end: number, initial = 0): Promise<number> {
  const sum = new Checksum(initial)
  const from = Math.min(start, source.size)
  for await (const piece of piecesOf(windowOf(source, from, Math.min(end, source.size) - from)))
    sum.add(piece)
  return sum.value
}

/** A unit that states no sums has none to fail. */
export async function checksumProblem(
  source: ByteSource,
  { header, start, dataStart, end }: Hdu,
): Promise<string | undefined> {
  const [stated, hasChecksum] = [header.text('DATASUM'), header.text('CHECKSUM') !== '']
  if (stated === '' && !hasChecksum) return undefined
  const dataSum = await sumOf(source, dataStart, end)
  if (stated !== '' && Number(stated) !== dataSum)
    return `the data has changed: DATASUM is ${stated}, and the data sums to ${dataSum}`
  if (!hasChecksum || (await sumOf(source, start, dataStart, dataSum)) === BALANCED) return undefined
  return `CHECKSUM fails, so the ${stated === '' ? 'header or the data' : 'header'} has changed since it was written`
}
