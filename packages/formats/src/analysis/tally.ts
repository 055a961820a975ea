/** How often each value of an 8- or 16-bit integer type occurs, from which every statistic follows exactly. */
import type { DataType } from '@ndfile/core'
import { type Numbers, workspace } from './sweeps'

const PIECE_LENGTH = 2 ** 14

export class Tally {
  /** By each value's 16 bits, with the sign extended. */
  readonly #counts = new Float64Array(2 ** 16)
  readonly #isSigned: boolean

  constructor({ dtype }: DataType) {
    this.#isSigned = dtype.startsWith('int')
  }

  add(values: Numbers): void {
    const totals = this.#counts
    const { calls, bytes, start } = workspace(2 * PIECE_LENGTH + 4 * totals.length)
    const codes = new (this.#isSigned ? Int16Array : Uint16Array)(bytes.buffer, start, PIECE_LENGTH)
    const counts = new Uint32Array(bytes.buffer, start + codes.byteLength, totals.length).fill(0)
    for (let at = 0; at < values.length; at += PIECE_LENGTH) {
      const part = values.subarray(at, at + PIECE_LENGTH)
      codes.set(part)
      calls.tally(start, start + 2 * part.length, counts.byteOffset)
    }
    for (let code = 0; code < counts.length; code++) if (counts[code] > 0) totals[code] += counts[code]
  }

  /** The values that occur, and how often. */
  entries(): Map<number, number> {
    const entries = new Map<number, number>()
    this.#counts.forEach((times, code) => {
      if (times > 0) entries.set(this.#isSigned ? (code << 16) >> 16 : code, times)
    })
    return entries
  }
}
