/**
 * Loops over numbers of any class. V8 slows a loop down for each class that it has met, and makes a bigint for each
 * 64-bit integer, so these see only doubles and 32-bit words.
 */
import type { TypedArray } from '../dtype/types'

export type BigData = BigInt64Array | BigUint64Array
export type SmallData = Exclude<TypedArray, BigData>

export function isBig(values: TypedArray): values is BigData {
  return values instanceof BigInt64Array || values instanceof BigUint64Array
}

/** Each integer is its low word, and then its high one. */
function wordsOf({ buffer, byteOffset, length }: BigData): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length)
}

const WORD = 2 ** 32

/** The nearest doubles, and whether they are sure to be exact. */
export function bigToDoubles(values: BigData): { doubles: Float64Array; isExact: boolean } {
  const [words, doubles] = [wordsOf(values), new Float64Array(values.length)]
  const isSigned = values instanceof BigInt64Array
  let largest = 0
  for (let i = 0; i < doubles.length; i++) {
    const high = isSigned ? words[2 * i + 1] : words[2 * i + 1] >>> 0
    doubles[i] = high * WORD + (words[2 * i] >>> 0)
    if (Math.abs(doubles[i]) > largest) largest = Math.abs(doubles[i])
  }
  return { doubles, isExact: largest <= Number.MAX_SAFE_INTEGER }
}

const PIECE_LENGTH = 2 ** 11
const PIECES = [new Float64Array(PIECE_LENGTH), new Float64Array(PIECE_LENGTH)]

/** It lasts until the same `piece` is filled again. */
function doublesAt(values: SmallData, start: number, piece: number): Float64Array {
  const part = values.subarray(start, start + PIECE_LENGTH)
  if (part instanceof Float64Array) return part
  PIECES[piece].set(part)
  return PIECES[piece].subarray(0, part.length)
}

/** Drops fractions and wraps round, as other typed arrays do. What is not finite gives 0. */
export function setBig(result: BigData, values: SmallData): void {
  const words = wordsOf(result)
  for (let start = 0; start < values.length; start += PIECE_LENGTH) {
    const doubles = doublesAt(values, start, 0)
    for (let i = 0, at = 2 * start; i < doubles.length; i++, at += 2) {
      const whole = Math.trunc(doubles[i])
      words[at] = whole
      words[at + 1] = Math.floor(whole / WORD)
    }
  }
}

export function setTruth(result: Uint8Array, values: SmallData): void {
  for (let start = 0; start < values.length; start += PIECE_LENGTH) {
    const doubles = doublesAt(values, start, 0)
    for (let i = 0; i < doubles.length; i++) result[start + i] = Number(doubles[i] !== 0)
  }
}

type Search = (before: Float64Array, after: Float64Array) => number

/** The first index that `search` finds in any piece, or −1. */
function firstWhere(before: SmallData, after: SmallData, search: Search): number {
  for (let start = 0; start < before.length; start += PIECE_LENGTH) {
    const found = search(doublesAt(before, start, 0), doublesAt(after, start, 1))
    if (found >= 0) return start + found
  }
  return -1
}

export function firstChange(before: TypedArray, after: TypedArray): number {
  if (!isBig(before) && !isBig(after)) return firstWhere(before, after, changeAmong)
  for (let i = 0; i < before.length; i++) {
    // biome-ignore lint/suspicious/noDoubleEquals: this compares a bigint with a number exactly
    if (before[i] != after[i]) return i
  }
  return -1
}

function changeAmong(before: Float64Array, after: Float64Array): number {
  for (let i = 0; i < before.length; i++)
    if (before[i] !== after[i] && !(Number.isNaN(before[i]) && Number.isNaN(after[i]))) return i
  return -1
}

export function firstOverflow(before: TypedArray, after: TypedArray): number {
  return isBig(before) || isBig(after) ? -1 : firstWhere(before, after, overflowAmong)
}

function overflowAmong(before: Float64Array, after: Float64Array): number {
  for (let i = 0; i < before.length; i++)
    if (!Number.isFinite(after[i]) && Number.isFinite(before[i])) return i
  return -1
}
