import { fromCodes, option } from '@ndfile/core'
import { CellParser, type Marks } from './cells'
import { CELL } from './kinds'
import type { Pattern } from './likeness'
import { RowReader, type Syntax, WHITESPACE } from './rows'
import { ambiguous } from './sample'

/** All that it takes to read the rows of a table. */
export interface Grammar extends Syntax, Marks {
  readonly width: number
  readonly pattern: Pattern
}

/** Thrown where a last column that seemed to be only a trailing delimiter has a value after all. */
export class WiderThanSample extends Error {}

/** The rows of data among some bytes: no comments, and none that is ragged. */
export class DataRows {
  readonly reader: RowReader
  readonly cells: CellParser
  /** The lines that would be rows of data but for a comment mark. */
  readonly commentedOut: number[] = []
  readonly #grammar: Grammar

  constructor(bytes: Uint8Array, grammar: Grammar, line: number, final: boolean) {
    this.reader = new RowReader(bytes, grammar, line, final)
    this.cells = new CellParser(grammar)
    this.#grammar = grammar
  }

  next(): boolean {
    const { reader } = this
    const { width, pattern } = this.#grammar
    while (reader.next()) {
      if (reader.comment) {
        if (this.#isLabelled()) this.commentedOut.push(reader.rowLine)
        continue
      }
      let filled = reader.count
      while (filled > 0 && reader.isEmpty(filled - 1)) filled--
      const fits = reader.count >= pattern.fewest && filled <= width
      if (reader.marked && !fits) continue
      if (reader.marked && pattern.sorts[0] === 'n' && this.#isCommentedOut())
        this.commentedOut.push(reader.rowLine)
      else if (fits) {
        if (reader.count < width) reader.pad(width)
        return true
      } else if (filled > width && filled <= pattern.most) throw new WiderThanSample()
      else if (filled > 0) throw this.#ragged()
    }
    return false
  }

  #ragged(): Error {
    const { bytes, position, final, rowLine, count } = this.reader
    const { width, widths } = this.#grammar
    const isLast = final && bytes.subarray(position).every((byte) => byte <= 0x20)
    const flags = widths
      ? `${option('widths')}, ${option('skipRows')} or ${option('skipFooter')}`
      : `${option('delimiter')}, ${option('skipRows')}, ${option('skipFooter')} or ${option('quotes', false)}`
    const torn = isLast
      ? ` It is the last line: if it is still being written, leave it out with ${option('skipFooter', 1)}.`
      : ''
    return ambiguous(
      rowLine,
      `has ${count} cells, and the table has ${width} columns.${torn} Mend the line, or set ${flags}.`,
    )
  }

  /** Whether a comment may as well be a row whose label starts with the mark, as `% fat,3.5` does. */
  #isLabelled(): boolean {
    const { delimiter, pattern, width } = this.#grammar
    if (pattern.sorts[0] !== 't' || delimiter === WHITESPACE) return false
    const { bytes, rowStart, position } = this.reader
    const cells = fromCodes(bytes.subarray(rowStart, position)).split(String.fromCharCode(delimiter))
    return (
      cells.length === width &&
      cells.some((cell, column) => pattern.sorts[column] === 'n' && /^\s*[+-]?\.?\d/.test(cell))
    )
  }

  /** Whether the row is a number with a mark in front, as opposed to a value that starts with that mark. */
  #isCommentedOut(): boolean {
    const { bytes, starts, ends } = this.reader
    if (this.parse(0) === CELL.missing) return false
    return this.#grammar.width === 1 || !(this.cells.parse(bytes, starts[0] + 1, ends[0]) & CELL.text)
  }

  /** Gives one of `CELL`, and leaves the value in `cells`. */
  parse(column: number): number {
    const { bytes, starts, ends } = this.reader
    return this.cells.parse(bytes, starts[column], ends[column])
  }
}
