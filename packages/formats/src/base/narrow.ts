/** The commonest casts that need a check, with SIMD. */

import code from 'wasm:narrow'
import { bytesOf, type NumberType, type TypedArray } from '@ndfile/core'
import { wasm } from './wasm'

interface Loops {
  wordsFromDoubles(start: number, end: number, least: number, most: number): number
  wordsFromLongs(start: number, end: number, least: number, most: number): number
  floatsFromDoubles(start: number, end: number, rounds: boolean): number
}

const workspace = wasm<Loops>(code)

/** A float gets the integers that it is sure to hold. */
const RANGES: Partial<Record<NumberType['dtype'], readonly [least: number, most: number]>> = {
  int8: [-(2 ** 7), 2 ** 7 - 1],
  uint8: [0, 2 ** 8 - 1],
  int16: [-(2 ** 15), 2 ** 15 - 1],
  uint16: [0, 2 ** 16 - 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
  float32: [-(2 ** 24), 2 ** 24 - 1],
  float64: [-(2 ** 31), 2 ** 31 - 1],
}

export function narrow(target: TypedArray, to: NumberType, values: TypedArray, rounds: boolean): boolean {
  const [range, { length }] = [RANGES[to.dtype], values]
  if (!range || length % 4 !== 0 || target instanceof BigInt64Array || target instanceof BigUint64Array)
    return false
  const { calls, bytes, start } = workspace(8 * length)
  const end = start + 8 * length
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
    bytes.set(bytesOf(values), start)
    const least = values instanceof BigUint64Array ? 0 : range[0]
    if (!calls.wordsFromLongs(start, end, least, range[1])) return false
  } else {
    new Float64Array(bytes.buffer, start, length).set(values)
    if (target instanceof Float32Array) {
      if (!calls.floatsFromDoubles(start, end, rounds)) return false
      target.set(new Float32Array(bytes.buffer, start, length))
      return true
    }
    if (!calls.wordsFromDoubles(start, end, ...range)) return false
  }
  target.set(new Int32Array(bytes.buffer, start, length))
  return true
}
