/** Tells where the data starts, below whatever settings and titles there are. */
import {
  agrees,
  clashes,
  filled,
  fits,
  hasFigures,
  isBroken,
  isFigure,
  isLike,
  isWordy,
  type Pattern,
} from './likeness'
import type { Run } from './runs'
import type { SampleRow } from './sample'

export function isLone(row: SampleRow, { fewest }: Pattern): boolean {
  return fewest > 1 && filled(row) === 1
}

/** Whether it has a cell for each column, as a title that a spreadsheet has padded does not. */
export function spans(row: SampleRow, pattern: Pattern): boolean {
  return fits(row, pattern) && !isLone(row, pattern)
}

/** Rows that start with a word look like settings. Only a header that stands apart tells the two. */
function headerApart(rows: readonly SampleRow[], { pattern, rows: run }: Run): number {
  const end = rows.indexOf(run[run.length - 1])
  const at = rows.findLastIndex(
    (row, i) =>
      i > 0 &&
      i < end &&
      isWordy(row, pattern) &&
      row.cells.length >= pattern.fewest &&
      !isLone(row, pattern) &&
      ((row.afterGap && !rows[i + 1].afterGap) || !spans(rows[i - 1], pattern)),
  )
  const above = rows.slice(0, Math.max(at, 0))
  const repeats = above.some(({ cells }) => `${cells}` === `${rows[at].cells}`)
  return at < 0 || repeats || above.filter((row) => isLike(row, pattern)).length >= end - at ? 0 : at
}

/** Whether rows with a word and then numbers, just above columns of numbers, are settings and not data. */
function areSettings(rows: readonly SampleRow[], from: number, to: number, pattern: Pattern): boolean {
  const keys = rows.slice(from, to).map(({ cells }) => cells[0])
  if (!isFigure(pattern.sorts[0]) || new Set(keys).size < keys.length) return false
  if (!keys.every((key) => /\p{L}{2}/u.test(key))) return false
  const continues = (i: number): boolean => i > 0 && !rows[i].afterGap && spans(rows[i - 1], pattern)
  // Right below a header they are data, and one alone could be the header.
  if (continues(from)) return continues(from - 1) || rows[to].afterGap
  return from > 0 || keys.length > 1 || rows[to].afterGap
}

/** Whether the file opens with a name for each column, and only sparse rows lie between those and `first`. */
function opensWithHeader(rows: readonly SampleRow[], first: number, pattern: Pattern): boolean {
  const isSparse = (row: SampleRow): boolean =>
    row.cells.length === pattern.most && !clashes(row, pattern) && row.sorts.includes('-')
  return first > 1 && rows[0].sorts === 't'.repeat(pattern.most) && rows.slice(1, first).every(isSparse)
}

/**
 * The index of the first row of data. Whatever looks like a row of the table is taken into it, so that a flaw
 * further down is an error, and never the reason to drop the rows above it.
 */
export function firstDataRow(rows: readonly SampleRow[], run: Run): number {
  const { pattern } = run
  const from = isFigure(pattern.sorts[0]) ? 0 : headerApart(rows, run)
  // A padded title is like a row of text, unless such rows are found in the table too.
  const full = run.rows.findIndex((row) => !isLone(row, pattern))
  const allowsLone = hasFigures(pattern.sorts) || run.rows.slice(full).some((row) => isLone(row, pattern))
  const isData = (row: SampleRow): boolean => isLike(row, pattern) && (allowsLone || !isLone(row, pattern))
  const found = rows.findIndex((row, i) => i >= from && isData(row))
  const like = found < 0 ? rows.indexOf(run.rows[0]) : found

  const isFlawed = (row: SampleRow): boolean =>
    fits(row, pattern)
      ? agrees(row, pattern) ||
        !(clashes(row, pattern) || (isLone(row, pattern) && (!allowsLone || rows[like].afterGap)))
      : isBroken(row, pattern) && (isFigure(row.sorts[0]) || !rows[like].afterGap)
  // Where words turn up among the figures, a row of them below other rows is no header.
  const isUntidy = run.rows.some((row) => row.start > rows[like].start && clashes(row, pattern))
  const isWithin = (i: number): boolean =>
    isUntidy &&
    i > 0 &&
    !rows[i].afterGap &&
    [rows[i], rows[i - 1]].every((row) => fits(row, pattern)) &&
    agrees(rows[i - 1], pattern)
  let first = like
  while (first > from && (isFlawed(rows[first - 1]) || isWithin(first - 1))) first--
  if (opensWithHeader(rows, first, pattern)) return 1
  return first < like && !isUntidy && areSettings(rows, first, like, pattern) ? like : first
}
