/** Splits bytes into rows and cells, without making a string. */
import { decodeUtf8, fromCodes } from '@ndfile/core'
import { PAIR } from './cells'

const [TAB, LF, CR, END_OF_FILE, SPACE, QUOTE, HASH, PERCENT, BRACKET] = [9, 10, 13, 26, 32, 34, 35, 37, 40]

/** As a delimiter: any run of spaces and tabs. */
export const WHITESPACE = SPACE

/** Thrown from inside the parser, which then starts again on converted text. */
export class NotUtf8 extends Error {}

export interface Syntax {
  /** A byte. */
  readonly delimiter: number
  /** The characters in each column, where that and not the delimiter tells the cells apart. */
  readonly widths?: readonly number[]
  readonly quotes: boolean
  /** Whether lines end in CR or CR LF, which inside a cell then stand for a plain line break. */
  readonly carriageReturns: boolean
}

export class RowReader {
  readonly bytes: Uint8Array
  /** Where the next row starts, and the number of its line. */
  position = 0
  line: number
  /** Of the latest row: its cells, its line, and where it starts. */
  count = 0
  rowLine = 0
  rowStart = 0
  starts = new Int32Array(64)
  ends = new Int32Array(64)
  quoted = new Uint8Array(64)
  /** Whether it starts with `#` or `%`; and whether a space follows, which leaves no doubt that it is a comment. */
  marked = false
  comment = false
  readonly #syntax: Syntax
  readonly final: boolean

  /** Unless the bytes are `final`, a row that reaches their end is left for the next reader. */
  constructor(bytes: Uint8Array, syntax: Syntax, line: number, final: boolean) {
    this.bytes = final && bytes.at(-1) === END_OF_FILE ? bytes.subarray(0, -1) : bytes
    this.#syntax = syntax
    this.line = line
    this.final = final
  }

  /** Moves to the next row that is not blank. */
  next(): boolean {
    while (this.position < this.bytes.length) {
      if (!this.#readRow()) return false
      if (this.comment || this.count > 1 || this.ends[0] > this.starts[0] || this.quoted[0]) return true
    }
    return false
  }

  #readRow(): boolean {
    const { bytes } = this
    const { delimiter, quotes, widths } = this.#syntax
    const { length } = bytes
    // A tab is padding unless it is the delimiter.
    const padding = delimiter === TAB ? SPACE : TAB
    const alsoEnds = delimiter === WHITESPACE ? TAB : delimiter
    let at = this.position
    let [count, innerLines] = [0, 0]
    while (bytes[at] === SPACE || bytes[at] === padding) at++
    this.marked = bytes[at] === HASH || bytes[at] === PERCENT
    this.comment =
      this.marked &&
      (!(bytes[at + 1] > SPACE) || bytes[at + 1] === bytes[at]) &&
      bytes[at + 1] !== (delimiter === TAB ? TAB : -1)

    if (widths && !this.comment) count = this.#cutCells(widths)
    for (let more = !this.comment && !widths; more; count++) {
      if (count === this.starts.length) this.#grow()
      while (bytes[at] === SPACE || bytes[at] === padding) at++
      const close = quotes && bytes[at] === QUOTE ? this.#closingQuote(at) : LITERAL
      if (close === UNFINISHED) return false
      let [start, end] = [at, at]
      if (close === LITERAL) {
        if (delimiter === WHITESPACE && bytes[at] === BRACKET)
          at += PAIR.exec(fromCodes(bytes.subarray(at, at + 128)))?.[0].length ?? 0
        for (
          let byte = bytes[at];
          at < length && byte !== delimiter && byte !== LF && byte !== CR && byte !== alsoEnds;
        )
          byte = bytes[++at]
        for (end = at; end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === padding); ) end--
      } else {
        for (let i = at; i < close; i++)
          if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) innerLines++
        ;[start, end, at] = [at + 1, close, close + 1]
      }
      this.starts[count] = start
      this.ends[count] = end
      this.quoted[count] = close === LITERAL ? 0 : 1
      while (bytes[at] === SPACE || bytes[at] === padding) at++
      if (delimiter === WHITESPACE)
        more =
          at < length &&
          bytes[at] !== LF &&
          bytes[at] !== CR &&
          !(bytes[at] === HASH && !(bytes[at + 1] > SPACE))
      else more = bytes[at] === delimiter && ++at > 0
    }

    while (at < length && bytes[at] !== LF && bytes[at] !== CR) at++
    if (!this.final && at + (bytes[at] === CR ? 1 : 0) >= length) return false
    this.count = count
    this.rowLine = this.line
    this.rowStart = this.position
    this.line += 1 + innerLines
    this.position = Math.min(at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1), length)
    return true
  }

  /** Gives the number of cells: none but an empty one for a blank line, and one more for a line that is too long. */
  #cutCells(widths: readonly number[]): number {
    const { bytes } = this
    while (this.starts.length <= widths.length) this.#grow()
    let [at, isBlank] = [this.position, true]
    for (let cell = 0; cell <= widths.length; cell++) {
      let start = at
      for (let left = widths[cell] ?? Infinity; left > 0 && at < bytes.length; left--) {
        if (bytes[at] === LF || bytes[at] === CR) break
        // The further bytes of a character are 10xxxxxx.
        for (at++; bytes[at] >> 6 === 2; ) at++
      }
      let end = at
      while (start < end && bytes[start] <= SPACE) start++
      while (end > start && bytes[end - 1] <= SPACE) end--
      this.starts[cell] = start
      this.ends[cell] = end
      isBlank &&= start === end
    }
    return isBlank ? 1 : widths.length + (this.isEmpty(widths.length) ? 0 : 1)
  }

  /** Gives the latest row empty cells up to this many. */
  pad(count: number): void {
    while (this.starts.length < count) this.#grow()
    for (; this.count < count; this.count++) this.ends[this.count] = this.starts[this.count]
  }

  /**
   * A quote opens a cell only if another closes it at the cell's end; otherwise it is just a character.
   * Between tabs, two lone quotes are far likelier than a cell with both a tab and a line break in it.
   */
  #closingQuote(open: number): number {
    const { bytes } = this
    const { delimiter } = this.#syntax
    let [hasBreak, hasDelimiter] = [false, false]
    for (let at = open + 1; at < bytes.length; at++) {
      const byte = bytes[at]
      hasBreak ||= byte === LF || byte === CR
      hasDelimiter ||= byte === delimiter
      if (hasBreak && (delimiter === WHITESPACE || (delimiter === TAB && hasDelimiter))) return LITERAL
      if (byte !== QUOTE || bytes[++at] === QUOTE) continue
      const close = at - 1
      while (bytes[at] === SPACE && delimiter !== WHITESPACE) at++
      const follower = at < bytes.length ? bytes[at] : this.final ? LF : UNFINISHED
      if (follower === UNFINISHED) break
      return follower === delimiter ||
        follower === LF ||
        follower === CR ||
        (delimiter === WHITESPACE && follower === TAB)
        ? close
        : LITERAL
    }
    return this.final ? LITERAL : UNFINISHED
  }

  #grow(): void {
    const [starts, ends, quoted] = [
      new Int32Array(2 * this.starts.length),
      new Int32Array(2 * this.starts.length),
      new Uint8Array(2 * this.starts.length),
    ]
    starts.set(this.starts)
    ends.set(this.ends)
    quoted.set(this.quoted)
    Object.assign(this, { starts, ends, quoted })
  }

  isEmpty(cell: number): boolean {
    return this.starts[cell] === this.ends[cell]
  }

  text(cell: number): string {
    return this.textBetween(this.starts[cell], this.ends[cell], this.quoted[cell] === 1)
  }

  /** All the cells of the latest row. Where its bytes are its characters, they are cut from one string. */
  texts(): string[] {
    const { starts, ends, quoted, rowStart, position } = this
    const row = decodeUtf8(this.bytes.subarray(rowStart, position))
    const texts: string[] = []
    for (let cell = 0; cell < this.count; cell++)
      texts.push(
        row?.length === position - rowStart && !quoted[cell]
          ? row.slice(starts[cell] - rowStart, ends[cell] - rowStart)
          : this.text(cell),
      )
    return texts
  }

  textBetween(start: number, end: number, isQuoted: boolean): string {
    const text = decodeCell(this.bytes.subarray(start, end))
    if (!isQuoted) return text
    const unquoted = text.replaceAll('""', '"')
    return this.#syntax.carriageReturns ? unquoted.replace(/\r\n?/g, '\n') : unquoted
  }

  /** The latest row as it is written. */
  rowText(): string {
    return decodeCell(this.bytes.subarray(this.rowStart, this.position)).trim()
  }
}

const LITERAL = -1
const UNFINISHED = -2

function decodeCell(bytes: Uint8Array): string {
  const text = bytes.length < 32 && bytes.every((byte) => byte < 0x80) ? fromCodes(bytes) : decodeUtf8(bytes)
  if (text === undefined) throw new NotUtf8()
  return text
}
