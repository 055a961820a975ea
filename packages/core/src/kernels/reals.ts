/**
 * Reads, writes and compares real numbers, a piece at a time so that what lies between stays in the cache. V8 slows a
 * loop down for each class that it has met, and makes a bigint of each 64-bit integer, so each loop here sees one class.
 */
import { narrowToFloat16, widenFloat16 } from '../binary/float16'
import { isInteger } from '../dtype/build'
import type { NumberType, TypedArray } from '../dtype/types'

type BigData = BigInt64Array | BigUint64Array
type SmallData = Exclude<TypedArray, BigData>

export const PIECE_LENGTH = 2 ** 12

function isBig(values: TypedArray): values is BigData {
  return values instanceof BigInt64Array || values instanceof BigUint64Array
}

/** Each integer is its low word, and then its high one. */
function wordsOf({ buffer, byteOffset, length }: BigData): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length)
}

const WORD = 2 ** 32
/** Below this high word, a double holds every integer. */
const EXACT_HIGH = 2 ** 21

/** Fills in the nearest doubles, and tells whether they are sure to be exact. */
function setNearest(doubles: Float64Array, values: BigData): boolean {
  const words = wordsOf(values)
  const isSigned = values instanceof BigInt64Array
  let spread = 0
  for (let i = 0; i < doubles.length; i++) {
    const high = words[2 * i + 1]
    doubles[i] = (isSigned ? high : high >>> 0) * WORD + (words[2 * i] >>> 0)
    spread |= isSigned ? high ^ (high >> 31) : high
  }
  return spread >>> 0 < EXACT_HIGH
}

/** Drops fractions and wraps round, as other typed arrays do. What is not finite gives 0. */
function setBig(target: BigData, doubles: Float64Array): void {
  const words = wordsOf(target)
  for (let i = 0; i < doubles.length; i++) {
    const whole = Math.trunc(doubles[i])
    words[2 * i] = whole
    words[2 * i + 1] = Math.floor(whole / WORD)
  }
}

/** A double that rounds to float32 as the integer does. The nearest one may be a tie, which the integer is not. */
function roundedToOdd(value: bigint): number {
  const isExact = BigInt(Number(value)) === value
  return Number(isExact ? value : ((value >> 11n) | 1n) << 11n)
}

function setTruth(target: Uint8Array, doubles: Float64Array): void {
  for (let i = 0; i < doubles.length; i++) target[i] = Number(doubles[i] !== 0)
}

/** What it gives lasts until the next piece is read. */
export class Piece {
  readonly #doubles = new Float64Array(PIECE_LENGTH)
  readonly #floats = new Float32Array(PIECE_LENGTH)
  readonly #truths = new Uint8Array(PIECE_LENGTH)

  /** The values of stored elements. 64-bit integers come as doubles, where those hold them all. */
  read(stored: TypedArray, { dtype }: NumberType): TypedArray {
    const { length } = stored
    if (dtype === 'float16' && stored instanceof Uint16Array)
      return widenFloat16(stored, this.#floats.subarray(0, length))
    if (dtype === 'bool' && stored instanceof Uint8Array) {
      const truths = this.#truths.subarray(0, length)
      for (let i = 0; i < length; i++) truths[i] = (stored[i] + 255) >> 8
      return truths
    }
    const doubles = this.#doubles.subarray(0, length)
    return isBig(stored) && setNearest(doubles, stored) ? doubles : stored
  }

  doublesOf(values: TypedArray): Float64Array {
    if (values instanceof Float64Array) return values
    const doubles = this.#doubles.subarray(0, values.length)
    if (isBig(values)) setNearest(doubles, values)
    else doubles.set(values)
    return doubles
  }

  write(stored: TypedArray, type: NumberType, values: TypedArray): void {
    if (type.dtype === 'float16' && stored instanceof Uint16Array) {
      narrowToFloat16(values instanceof Float32Array ? values : this.doublesOf(values), stored)
    } else if (type.dtype === 'bool' && stored instanceof Uint8Array) {
      setTruth(stored, this.doublesOf(values))
    } else if (isBig(stored)) {
      if (isBig(values)) stored.set(values)
      else setBig(stored, this.doublesOf(values))
    } else {
      stored.set(isBig(values) ? this.#narrowed(values, type) : values)
    }
  }

  #narrowed(values: BigData, type: NumberType): SmallData {
    if (isInteger(type)) return wordsOf(values).filter((_, at) => at % 2 === 0)
    return type.dtype === 'float32' ? Float64Array.from(values, roundedToOdd) : this.doublesOf(values)
  }
}

export function firstBigChange(before: TypedArray, after: TypedArray): number | undefined {
  if (!isBig(before) && !isBig(after)) return undefined
  for (let i = 0; i < before.length; i++) {
    // biome-ignore lint/suspicious/noDoubleEquals: this compares a bigint with a number exactly
    if (before[i] != after[i]) return i
  }
  return -1
}

export function firstChange(before: Float64Array, after: Float64Array): number {
  for (let i = 0; i < before.length; i++)
    if (before[i] !== after[i] && !(Number.isNaN(before[i]) && Number.isNaN(after[i]))) return i
  return -1
}

export function firstOverflow(before: Float64Array, after: Float64Array): number {
  for (let i = 0; i < before.length; i++)
    if (Math.abs(after[i]) > Number.MAX_VALUE && Number.isFinite(before[i])) return i
  return -1
}
