import { bytesOf, NdfileError, viewOf } from '@ndfile/core'
import type { Codec } from './codec'

/** An instruction is a 16-bit word: a spare bit, one of these (3 bits), and an operand (12 bits). */
const [ZEROS, SET_LEVEL, RAISE, LOWER, RUN, ZEROS_THEN_ONE, RAISE_THEN_ONE, LOWER_THEN_ONE] = [
  0, 1, 2, 3, 4, 5, 6, 7,
]

function damagedList(problem: string): NdfileError {
  return new NdfileError('corrupt', `a PLIO-compressed tile ${problem}. The file is damaged.`)
}

/**
 * IRAF's line lists, made for masks: big-endian instructions that give runs of zeros and runs at a level,
 * which starts as 1. Pixels after the last run are 0.
 */
export function decodePlio(bytes: Uint8Array, count: number): Int32Array {
  const view = viewOf(bytes)
  function word(index: number): number {
    if (index < 0 || 2 * index + 2 > bytes.length) throw damagedList('ends too soon')
    return view.getInt16(2 * index)
  }
  // The old header is 3 words, of which the last is the list's length. The new one has a negative version
  // there, its own length before that, and the list's after it in two parts of 15 bits.
  const [first, end] = word(2) > 0 ? [3, word(2)] : [word(1), word(3) + (word(4) << 15)]
  if (first < 3 || end < first) throw damagedList('has no header')

  const pixels = new Int32Array(count)
  let [done, level] = [0, 1]
  function advance(length: number, atLevel: number): void {
    done += length
    if (done > count) throw damagedList(`has more than its ${count} pixels`)
    pixels.fill(level, done - Math.min(atLevel, length), done)
  }
  for (let at = first; at < end; at++) {
    const [opcode, operand] = [word(at) >> 12, word(at) & 0xfff]
    if (opcode === ZEROS) advance(operand, 0)
    else if (opcode === RUN) advance(operand, operand)
    else if (opcode === ZEROS_THEN_ONE) advance(operand, 1)
    else if (opcode === SET_LEVEL) level = (word(++at) << 12) + operand
    else if (opcode === RAISE || opcode === RAISE_THEN_ONE) level += operand
    else if (opcode === LOWER || opcode === LOWER_THEN_ONE) level -= operand
    else throw damagedList('has an unknown instruction')
    if (opcode >= RAISE_THEN_ONE) advance(1, 1)
  }
  return pixels
}

export interface PlioSettings {
  /** PLIO has no negative numbers, so a writer may have added this to every pixel. */
  readonly zero: number
}

/** Gives int32. */
export const codec: Codec<PlioSettings> = {
  decode(bytes, size, { zero }) {
    const pixels = decodePlio(bytes, size / 4)
    return bytesOf(zero === 0 ? pixels : pixels.map((pixel) => pixel - zero))
  },
}
