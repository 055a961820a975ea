/** Reads numbers such as `-12`, `0.5` and `1.25e-3` straight from bytes, correctly rounded. */
import { viewOf } from '@ndfile/core'
import { CELL } from './kinds'
import { nearestDouble, POWERS_OF_TEN } from './rounding'

const PLUS = 43
const MINUS = 45
const ZERO = 48
const LOWER_E = 101

export class DecimalReader {
  /** Of the latest number. The kind is one of `CELL`, or 0 for what has to be read as a string. */
  kind = 0
  value = Number.NaN
  readonly bytes: Uint8Array
  readonly #view: DataView
  readonly #mark: number

  /** `mark` is the byte before the decimal places. */
  constructor(bytes: Uint8Array, mark: number) {
    this.bytes = bytes
    this.#view = viewOf(bytes)
    this.#mark = mark
  }

  /** Reads as much from `start` as looks like a number, and gives the place after it. `start` is below `end`. */
  read(start: number, end: number): number {
    const { bytes } = this
    const sign = bytes[start]
    // Signs come at random, and a branch on them is often mispredicted.
    const negative = +(sign === MINUS)
    const first = start + (negative | +(sign === PLUS))
    let at = first
    let digits = 0
    for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) digits = digits * 10 + (bytes[at] - ZERO)
    const point = at
    let places = 0
    let isWhole = true
    if (at < end && bytes[at] === this.#mark) {
      isWhole = false
      for (at++; at + 4 <= end && digits < 1e11; at += 4) {
        const four = this.#view.getInt32(at, true) ^ 0x30303030
        if (((four + 0x76767676) | four) & 0x80808080) break
        const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff
        digits = digits * 1e4 + ((pairs & 0xff) * 100 + (pairs >> 16))
      }
      for (; at < end && (bytes[at] - ZERO) >>> 0 < 10 && digits < 1e14; at++)
        digits = digits * 10 + (bytes[at] - ZERO)
      places = at - point - 1
    }
    if ((point === first && places === 0) || digits >= 2 ** 53) {
      this.kind = 0
      return at
    }
    const goesOn = at < end && ((bytes[at] - ZERO) >>> 0 < 10 || (bytes[at] | 0x20) === LOWER_E)
    if (goesOn || places > 22) return this.#readRest(at, end, digits, places, negative, at === point + 1)
    this.value = (digits / POWERS_OF_TEN[places]) * (1 - 2 * negative)
    if (!isWhole) this.kind = CELL.real
    else this.kind = sign === ZERO && at - start > 1 ? CELL.code : CELL.integer
    return at
  }

  /** Reads the places that a double cannot hold beside `digits`, and the exponent. */
  #readRest(
    from: number,
    end: number,
    digits: number,
    places: number,
    negative: number,
    bare: boolean,
  ): number {
    const { bytes } = this
    let at = from
    let further = 0
    for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) further = further * 10 + (bytes[at] - ZERO)
    const furtherPlaces = at - from
    let power = 0 - places
    let isComplete = furtherPlaces <= 22
    if (at + 1 < end && (bytes[at] | 0x20) === LOWER_E) {
      const down = +(bytes[++at] === MINUS)
      at += down | +(bytes[at] === PLUS)
      const first = at
      let exponent = 0
      for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) exponent = exponent * 10 + (bytes[at] - ZERO)
      power += exponent - 2 * down * exponent
      isComplete &&= at > first
    }
    let magnitude = Number.NaN
    if (isComplete && further === 0 && Math.abs(power) <= 22)
      magnitude = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power]
    else if (isComplete && !bare)
      magnitude = nearestDouble(digits, further / POWERS_OF_TEN[furtherPlaces], power)
    this.value = magnitude * (1 - 2 * negative)
    this.kind = Number.isNaN(magnitude) ? 0 : CELL.real
    return at
  }
}
