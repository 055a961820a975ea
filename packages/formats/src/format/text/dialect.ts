/** Everything about how a table is written, from the options and from its first rows. */
import { checkCount, fromCodes, NdfileError, option } from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../base/source'
import type { ReadOptions } from '../../ops/options'
import { COMMA, type Marks } from './cells'
import { DELIMITERS, delimiterByte, SEMICOLON } from './delimiter'
import { findLayout, type Layout, noTable } from './layout'
import { locateTable, type Search } from './locate'
import { detectMarks, givenMarks } from './marks'
import { type Syntax, WHITESPACE } from './rows'
import { plainRows } from './runs'
import { ambiguous, type SampleRow } from './sample'

export interface Dialect extends Syntax, Marks, Omit<Layout, 'last'> {
  /** Where the data starts, and on which line. */
  readonly start: number
  readonly line: number
}

const PIECE_BYTES = 2 ** 16

/** Gives the place after so many lines. */
async function skipLines(source: ByteSource, lines: number): Promise<number> {
  let [offset, left] = [0, lines]
  while (left > 0 && offset < source.size) {
    // One byte more, to see the whole of a CR LF at the edge.
    const text = fromCodes(await readUpTo(source, offset, PIECE_BYTES + 1))
    let end = Math.min(text.length, PIECE_BYTES)
    for (const { 0: ending, index } of text.matchAll(/\r\n?|\n/g)) {
      if (index >= PIECE_BYTES) break
      end = --left === 0 ? index + ending.length : Math.max(end, index + ending.length)
      if (left === 0) break
    }
    offset += end
  }
  return offset
}

function parseWidths(given: string | readonly number[]): number[] {
  const widths = typeof given === 'string' ? given.split(',').map(Number) : [...given]
  if (widths.length > 0 && widths.every((width) => Number.isSafeInteger(width) && width > 0)) return widths
  throw new NdfileError(
    'usage',
    `"${given}" is no list of widths. Give the characters in each column, as 3,8,4.`,
  )
}

async function searchFor(
  source: ByteSource,
  usual: string,
  options: ReadOptions,
  declared: string | undefined,
): Promise<Search> {
  const quotes = options.quotes !== false
  if (options.widths !== undefined) {
    if (options.delimiter !== undefined)
      throw new NdfileError(
        'usage',
        `columns have either ${option('widths')} or a ${option('delimiter')}. Give one of the two.`,
      )
    return { quotes, candidates: [], usual: WHITESPACE, widths: parseWidths(options.widths) }
  }
  const named = options.delimiter ?? declared
  if (named !== undefined) return { quotes, candidates: [], usual: delimiterByte(named) }
  // A mark within numbers can be the delimiter as well only where they are quoted.
  const { decimal, thousands } = givenMarks(options)
  const hasQuotes = (await readUpTo(source, 0, PIECE_BYTES)).includes(0x22)
  const isFree = (byte: number): boolean =>
    hasQuotes || (byte !== decimal && byte !== thousands?.charCodeAt(0))
  const fallback = delimiterByte(usual)
  return { quotes, candidates: DELIMITERS.filter(isFree), usual: isFree(fallback) ? fallback : SEMICOLON }
}

/** `x` above `1,5` is a header and a decimal comma, or a title and two columns. */
function checkLoneColumn({ above, names }: Layout, rows: readonly SampleRow[]): void {
  const title = above.findLast(({ marked }) => !marked)
  if (
    !title ||
    names ||
    !rows.every(({ cells }) => cells.length === 2 && /^[+-]?\d+,\d+$/.test(cells.join()))
  )
    return
  throw ambiguous(
    title.line,
    `may be the header of one column with decimal commas, or a title above two. Use ${option('decimal', ',')} or ${option('skipRows', title.line)}.`,
  )
}

export async function detectDialect(
  source: ByteSource,
  usual: string,
  options: ReadOptions,
  warn: (message: string) => void,
): Promise<Dialect> {
  const { header, skipRows } = options
  const given = givenMarks(options)
  // Excel names its delimiter on a line of its own.
  const [, declared] = /^"?sep=(.)"?[\r\n]/.exec(fromCodes(await readUpTo(source, 0, 8))) ?? []
  const skipped = checkCount(skipRows ?? (declared ? 1 : 0), 'the number of rows to skip')
  const top = await skipLines(source, skipped)
  const search = await searchFor(source, usual, options, declared)
  const { syntax, sample, run } = await locateTable(source, top, skipped + 1, search)

  const byWords = syntax.delimiter === WHITESPACE && !syntax.widths
  const settled = skipRows !== undefined && header !== undefined
  const { last, ...layout } = run
    ? findLayout(sample, run, { header, settled, byWords, warn })
    : noTable(sample)
  const [start, line] = last ? [last.end, last.endLine] : [top, skipped + 1]
  const end = run?.rows.at(-1)?.end ?? 0
  const rows = plainRows(sample).filter((row) => row.start >= start && row.start < end)
  if (syntax.delimiter === COMMA && (skipRows ?? given.decimal ?? options.delimiter) === undefined)
    checkLoneColumn(layout, rows)
  const marks = detectMarks(rows, syntax.delimiter, given, warn)
  return { ...syntax, ...layout, ...marks, pairs: syntax.delimiter === WHITESPACE, start, line }
}
