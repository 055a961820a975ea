/** Makes many short strings. A call to a decoder costs more than decoding them does, so they share one. */
import { decodeText, decodeUtf8, fromCodes } from './text'

/** Each string may keep the text of its whole batch alive. */
const BATCH_UNITS = 2 ** 13
const SHORT_UNITS = 32

abstract class TextBatch<Units extends Uint8Array | Uint16Array> {
  protected readonly units: Units
  /** Where each string that is waiting ends in `units`. */
  protected readonly ends: number[] = []
  protected used = 0
  readonly #strings: string[]
  #count = 0

  /** `strings` is filled from its start. */
  constructor(strings: string[], Units: new (length: number) => Units) {
    this.#strings = strings
    this.units = new Units(Math.min(SHORT_UNITS * strings.length, BATCH_UNITS))
  }

  protected abstract decodeWaiting(): void

  protected give(text: string): void {
    this.#strings[this.#count++] = text
  }

  /** Whether there is room, once those that are waiting have made way. */
  protected makeRoom(length: number): boolean {
    if (this.used + length > this.units.length || this.ends.length === BATCH_UNITS) this.finish()
    return length <= this.units.length
  }

  finish(): string[] {
    this.decodeWaiting()
    this.used = this.ends.length = 0
    return this.#strings
  }
}

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80

/** Each string comes out as from `decodeText`. */
export class Utf8Batch extends TextBatch<Uint8Array> {
  constructor(strings: string[]) {
    super(strings, Uint8Array)
  }

  add(bytes: Uint8Array, start: number, end: number): void {
    // One that starts inside a character could make a whole one with the end of the last.
    const isApart = start < end && isContinuation(bytes[start])
    if (isApart) this.finish()
    if (isApart || !this.makeRoom(end - start)) {
      this.give(decodeText(bytes.subarray(start, end)))
      return
    }
    const { units } = this
    let { used } = this
    for (let at = start; at < end; at++) units[used++] = bytes[at]
    this.ends.push(used)
    this.used = used
  }

  /** Of one that ends at a NUL, or else at `limit`. */
  addTerminated(bytes: Uint8Array, start: number, limit = bytes.length): void {
    let end = start
    while (end < limit && bytes[end] !== 0) end++
    this.add(bytes, start, end)
  }

  protected decodeWaiting(): void {
    const { units, used } = this
    const text = decodeUtf8(units.subarray(0, used))
    let [start, first] = [0, 0]
    for (const end of this.ends) {
      let next = first + end - start
      // A character of four bytes takes two places in a string, and any other one.
      if (text?.length !== used)
        for (let at = start; at < end; at++)
          next += units[at] >= 0xf0 ? 1 : isContinuation(units[at]) ? -1 : 0
      this.give(text?.slice(first, next) ?? decodeText(units.subarray(start, end)))
      start = end
      first = next
    }
  }
}

/** Of UTF-16's units, or of code points. Each string comes out as from `fromCodes`. */
export class CodeBatch extends TextBatch<Uint16Array> {
  constructor(strings: string[]) {
    super(strings, Uint16Array)
  }

  add(codes: Uint16Array | Uint32Array, start: number, end: number): void {
    if (!this.makeRoom(2 * (end - start))) {
      this.give(fromCodes(codes.subarray(start, end)))
      return
    }
    const { units } = this
    let { used } = this
    for (let at = start; at < end; at++) {
      const code = codes[at]
      if (code > 0xffff) units[used++] = 0xd7c0 + (code >> 10)
      units[used++] = code > 0xffff ? 0xdc00 + (code & 0x3ff) : code
    }
    this.ends.push(used)
    this.used = used
  }

  protected decodeWaiting(): void {
    const text: string = Reflect.apply(String.fromCharCode, undefined, this.units.subarray(0, this.used))
    let start = 0
    for (const end of this.ends) {
      this.give(text.slice(start, end))
      start = end
    }
  }
}
