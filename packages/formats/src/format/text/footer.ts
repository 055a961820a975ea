/** Tells where the data ends. Only the end of the file is read, so this costs the same at any size. */
import { fromCodes } from '@ndfile/core'
import { type ByteSource, readUpTo, windowOf } from '../../base/source'
import type { Dialect } from './dialect'
import { agrees, clashes, filled, fits, isBroken, isFigure, isLike, type Pattern } from './likeness'
import { rowsFrom, type SampleRow } from './sample'

const FIRST_BYTES = 2 ** 11
const MOST_BYTES = 2 ** 23

export interface Footer {
  /** The text up to the end of the table. */
  readonly body: ByteSource
  /** What follows it, comments included. */
  readonly rows: readonly SampleRow[]
  /** A last row that is like the others, but for a label such as `Total`. It stays in the table. */
  readonly summary?: SampleRow
}

const SUMMARY = /^((grand )?totals?|sum|mean|average|min(imum)?|max(imum)?):?$/i
/** No value is written like this: a rule, a bracket, a label or a sentence. */
const REMARK = /^[^\p{L}\p{N}]|^end\b|:( |$)|\S+ \S+ \S/iu

/** Whether a row below the last of the like rows is something else, and not one more with an odd value. */
function opensFooter(row: SampleRow, pattern: Pattern): boolean {
  const isApart = row.afterGap || REMARK.test(row.text)
  if (!fits(row, pattern)) return isApart || clashes(row, pattern)
  if (!clashes(row, pattern)) return false
  if (row.afterGap || (isFigure(pattern.sorts[0]) && SUMMARY.test(row.cells[0]))) return true
  if (agrees(row, pattern) || pattern.sorts.includes('t')) return false
  return filled(row) > 1 || /^([^\p{L}\p{N}]{2}|end\b)|\s/iu.test(row.text)
}

/** The index of the first row that is not of the table. */
function footerStart(rows: readonly SampleRow[], lastLike: number, pattern: Pattern): number {
  let end = lastLike + 1
  for (let i = end; i < rows.length; i++) {
    const row = rows[i]
    // Spreadsheets leave lines of bare delimiters below a table. Within it, such a line is a row of empty cells.
    if (row.comment || (filled(row) === 0 && row.cells.length > 1) || (row.marked && !fits(row, pattern)))
      continue
    // The scan refuses a broken row, and names it.
    if (isBroken(row, pattern)) return rows.length
    if (opensFooter(row, pattern)) break
    end = i + 1
  }
  return end
}

/** Unless `detects`, only comments and empty rows are taken off. */
export async function findFooter(source: ByteSource, dialect: Dialect, detects: boolean): Promise<Footer> {
  const { pattern, start } = dialect
  for (let length = FIRST_BYTES; length <= MOST_BYTES; length *= 4) {
    const from = Math.max(source.size - length, start)
    const rows = await rowsFrom(source, from, length, dialect, from === start)
    const lastLike = rows.findLastIndex((row) =>
      detects ? !row.marked && isLike(row, pattern) : !row.comment && filled(row) > 0,
    )
    // The first rows may be the inside of a quoted cell.
    if (from > start && lastLike < rows.length / 2) continue
    const end = footerStart(rows, lastLike, pattern)
    const last = rows[end - 1]
    const summary = detects && last && SUMMARY.test(last.cells[0]) ? last : undefined
    return { body: windowOf(source, 0, rows[end]?.start ?? source.size), rows: rows.slice(end), summary }
  }
  return { body: source, rows: [] }
}

/** Blank lines at the very end do not count. */
export async function withoutLastLines(source: ByteSource, lines: number): Promise<ByteSource> {
  let [end, left, inText] = [source.size, lines, false]
  while (left > 0 && end > 0) {
    const from = Math.max(end - 2 ** 16, 0)
    // One byte more, to see the whole of a CR LF at the edge.
    const text = fromCodes(await readUpTo(source, from, end - from + 1))
    for (let at = end - from - 1; at >= 0; at--) {
      inText ||= text[at] > ' '
      const endsLine = text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')
      if (inText && endsLine && --left === 0) return windowOf(source, 0, from + at + 1)
    }
    end = from
  }
  return windowOf(source, 0, end)
}
