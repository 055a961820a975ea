/** What makes rows alike: their number of cells, and the sort of thing in each. */
import type { SampleRow } from './sample'

/** What the rows of a table have in common. */
export interface Pattern {
  /** The sort of most cells in each column, as in `SampleRow.sorts`. */
  readonly sorts: string
  /** The fewest cells that a row has, and the most that it fills. */
  readonly fewest: number
  readonly most: number
}

export function isFigure(sort: string | undefined): boolean {
  return sort === 'n' || sort === 'd'
}

export function hasFigures(sorts: string): boolean {
  return /[nd]/.test(sorts)
}

/** Whether rows start with a number or a time. Those that start with a word may be settings instead. */
export function leadsWithFigures({ sorts }: Pattern): boolean {
  return /^-*[nd]/.test(sorts)
}

/** The cells up to the last that is not empty. */
export function filled({ cells }: SampleRow): number {
  return cells.findLastIndex((cell) => cell !== '') + 1
}

/** A column that is empty in the later rows still holds numbers, if it has nothing else below its name. */
function sortOfSparse(rows: readonly SampleRow[], column: number): string {
  return /^t?-*n[n-]*$/.test(rows.map(({ sorts }) => sorts[column]).join('')) ? 'n' : '-'
}

/** The columns are judged from the later rows, which are surely data. */
export function patternOf(rows: readonly SampleRow[]): Pattern {
  const body = rows.slice(Math.min(Math.ceil(rows.length / 2), rows.length - 1)).slice(-20)
  const most = body[0].cells.length
  let sorts = ''
  for (let column = 0; column < most; column++) {
    let [n, d, t] = [0, 0, 0]
    for (let row = 0; row < body.length; row++) {
      const sort = body[row].sorts[column]
      if (sort === 'n') n++
      else if (sort === 'd') d++
      else if (sort === 't') t++
    }
    sorts += n > d + t ? 'n' : n + d > t ? 'd' : t > 0 ? 't' : sortOfSparse(rows, column)
  }
  return { sorts, most, fewest: rows.reduce((widest, row) => Math.max(widest, filled(row)), 1) }
}

export function fits(row: SampleRow, { fewest, most }: Pattern): boolean {
  return row.cells.length >= fewest && filled(row) <= most
}

function inFigureColumn(row: SampleRow, { sorts }: Pattern, test: (sort: string) => boolean): boolean {
  for (let column = 0; column < Math.min(sorts.length, row.sorts.length); column++)
    if (isFigure(sorts[column]) && test(row.sorts[column])) return true
  return false
}

/** Whether the row has a word where the table has figures. */
export function clashes(row: SampleRow, pattern: Pattern): boolean {
  return inFigureColumn(row, pattern, (sort) => sort === 't')
}

/** Whether it has a figure where the table has them. */
export function agrees(row: SampleRow, pattern: Pattern): boolean {
  return inFigureColumn(row, pattern, isFigure)
}

export function isLike(row: SampleRow, pattern: Pattern): boolean {
  if (!fits(row, pattern) || clashes(row, pattern)) return false
  return hasFigures(pattern.sorts) ? agrees(row, pattern) : filled(row) > 0
}

/** Whether it is a row of data with too few cells or too many, as opposed to a line of something else. */
export function isBroken(row: SampleRow, pattern: Pattern): boolean {
  return !fits(row, pattern) && agrees(row, pattern) && !clashes(row, pattern)
}

/** Whether it has words, and only words, where the table has figures: names, units or a remark. */
export function isWordy(row: SampleRow, pattern: Pattern): boolean {
  return clashes(row, pattern) && !agrees(row, pattern)
}
