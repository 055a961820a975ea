/** Some rows of a file, as strings, from which its dialect is worked out. */
import { encodeUtf8, NdfileError } from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../base/source'
import { CellParser, POINT } from './cells'
import { CELL } from './kinds'
import { RowReader, type Syntax, WHITESPACE } from './rows'

export interface SampleRow {
  readonly line: number
  /** Where it starts in the file, and where the next row does. */
  readonly start: number
  readonly end: number
  readonly endLine: number
  /** As it is written. */
  readonly text: string
  /** For a comment, its text split as a row would be. */
  readonly cells: readonly string[]
  /** A letter for each cell: `n` for a number, `d` for other digits such as a date, `t` for text, `-` for none. */
  readonly sorts: string
  readonly marked: boolean
  readonly comment: boolean
  /** Whether the line above is blank, or has only delimiters. */
  readonly afterGap: boolean
}

export interface SampleText {
  readonly bytes: Uint8Array
  /** The place and the line of its first byte. */
  readonly start: number
  readonly line: number
  /** Whether it reaches the end of the file. */
  readonly final: boolean
  /** How many times the usual number of rows to take from it. */
  readonly scale: number
}

const MOST_ROWS = 300
const MOST_CELLS = 20_000
/** Enough to get past a title and a header, however wide the table. */
const FEWEST_ROWS = 8

/** With either decimal mark, and any mark between thousands. */
const NUMBER = /^[+−-]?(\d+([.,]\d*)?|[.,]\d+|\d{1,3}([.,'’\s]\d{3})+([.,]\d+)?)([eE][+-]?\d{1,2})?$/
const DIGITS = /^[+-]?\d[\d\s:;|/.,+\-TZeE]*([AP]M|UTC)?$|^\d\d?[- ][A-Z][a-z]{2}[- ]\d\d[\d :.]*$/

function sortOf(cell: string, parser: CellParser): string {
  if (NUMBER.test(cell)) return 'n'
  const bytes = encodeUtf8(cell.slice(0, 100))
  const kind = parser.parse(bytes, 0, bytes.length)
  if (kind === CELL.missing) return '-'
  return kind & (CELL.text | CELL.imaginary) ? (DIGITS.test(cell) ? 'd' : 't') : 'n'
}

export function sampleRows({ bytes, start, line, final, scale }: SampleText, syntax: Syntax): SampleRow[] {
  const reader = new RowReader(bytes, syntax, line, final)
  const parser = new CellParser({ decimal: POINT, pairs: syntax.delimiter === WHITESPACE })
  const rows: SampleRow[] = []
  for (
    let [count, total] = [0, 0];
    count < MOST_ROWS * scale && (total < MOST_CELLS * scale || count < FEWEST_ROWS) && reader.next();
    total += reader.count
  ) {
    const { rowLine, rowStart, position, marked, comment } = reader
    const text = reader.rowText()
    const source = comment ? new RowReader(encodeUtf8(text.replace(/^[#%\s]+/, '')), syntax, 0, true) : reader
    const cells = comment && !source.next() ? [] : source.texts()
    const above = rows.at(-1)
    rows.push({
      line: rowLine,
      start: start + rowStart,
      end: start + position,
      endLine: reader.line,
      text,
      cells,
      sorts: cells.map((cell) => sortOf(cell, parser)).join(''),
      marked,
      comment,
      afterGap:
        above !== undefined &&
        (rowLine > above.endLine || (above.cells.length > 1 && above.cells.every((cell) => cell === ''))),
    })
    if (!comment) count++
  }
  return rows
}

/** The whole rows among some bytes anywhere in a file. Their lines count from there. */
export async function rowsFrom(
  source: ByteSource,
  from: number,
  length: number,
  syntax: Syntax,
  startsRow: boolean,
): Promise<SampleRow[]> {
  const bytes = await readUpTo(source, from, length)
  const cut = startsRow ? 0 : bytes.findIndex((byte) => byte === 10 || byte === 13) + 1 || bytes.length
  const final = from + bytes.length === source.size
  return sampleRows(
    { bytes: bytes.subarray(cut), start: from + cut, line: 0, final, scale: Infinity },
    syntax,
  )
}

/** The commonest value; of equally common ones, the one that comes last. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>()
  let best = values[0] ?? 0
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1)
    if ((counts.get(value) ?? 0) >= (counts.get(best) ?? 0)) best = value
  }
  return best
}

export function ambiguous(line: number, problem: string): NdfileError {
  return new NdfileError('corrupt', `line ${line} ${problem}`)
}
