/** The columns of a table, and what stands above them. */
import { option } from '@ndfile/core'
import { findHeader, type Header, type HeaderSettings, labelLength, namesComments } from './header'
import { filled, hasFigures, isBroken, type Pattern } from './likeness'
import { firstDataRow } from './preamble'
import { plainRows, type Run } from './runs'
import { ambiguous, type SampleRow } from './sample'

export interface Layout {
  /** Cells in a row, less empty ones at the end of every row. A later row may fill up to `pattern.most`. */
  readonly width: number
  readonly pattern: Pattern
  readonly names?: readonly string[]
  readonly units?: readonly string[]
  /** The last row above the data, if there is any. */
  readonly last?: SampleRow
  /** The rows above the data that `names` and `units` do not keep. */
  readonly above: readonly SampleRow[]
  /** A line of integers just above the data. It is a ragged row, unless one of them counts the rows. */
  readonly counts?: SampleRow
}

export interface LayoutSettings extends Omit<HeaderSettings, 'pattern'> {
  /** Whether the user has said both where the table starts and whether it has a header. */
  readonly settled: boolean
}

export function noTable(sample: readonly SampleRow[]): Layout {
  return { width: 0, pattern: { sorts: '', fewest: 0, most: 0 }, above: sample }
}

export function notATitle({ line, cells }: SampleRow, width: number): Error {
  return ambiguous(
    line,
    `has ${cells.length} cells, and the rows after it have ${width}. If it is a title, pass over it with ${option('skipRows', line)}.`,
  )
}

/** NumPy's savetxt puts the header in a comment. */
function commentedNames(row: SampleRow | undefined, { fewest }: Pattern): SampleRow | undefined {
  return row?.marked && fewest > 1 && filled(row) === fewest && /^t+$/.test(row.sorts) ? row : undefined
}

function cellsOf(row: SampleRow, width: number, skipped: number): string[] {
  const cells = [...(row.cells.length === width - 1 ? [''] : []), ...row.cells.slice(skipped)]
  if (row.marked && !row.comment && cells[0].length > 1) cells[0] = cells[0].replace(/^#/, '')
  return Array.from({ length: width }, (_, column) => cells[column] ?? '')
}

export function findLayout(sample: readonly SampleRow[], run: Run, settings: LayoutSettings): Layout {
  const { header, settled, byWords } = settings
  const plain = new Set(plainRows(sample))
  // A row such as `#N/A,1` or `#x,y` is no comment.
  const rows = sample.filter(
    (row) => plain.has(row) || (row.marked && !row.comment && row.cells.length === run.pattern.most),
  )
  let top = settled ? 0 : firstDataRow(rows, run)
  const isCounts =
    !settled && isBroken(rows[top], run.pattern) && rows[top].cells.every((cell) => /^\d+$/.test(cell))
  const counts = isCounts ? rows[top++] : undefined
  const found: Header = settled
    ? { names: header ? rows[0] : undefined, first: header ? 1 : 0 }
    : findHeader(rows, top, { ...settings, pattern: run.pattern })
  const first: SampleRow | undefined = rows[found.first]
  if (!found.names && !settled && isBroken(first, run.pattern)) throw notATitle(first, run.pattern.fewest)

  const before = sample.slice(0, first ? sample.indexOf(first) : sample.length)
  const names = found.names ?? (header === false ? undefined : commentedNames(before.at(-1), run.pattern))
  const { sorts, fewest, most } = run.pattern
  const width = names && filled(names) <= most ? Math.max(fewest, filled(names)) : fewest
  const hasComments = names !== undefined && namesComments(names, run.pattern)
  const pattern = {
    sorts,
    fewest: hasComments ? fewest : width,
    most: hasComments ? fewest + 1 : names ? width : most,
  }
  const skipped = names && byWords ? labelLength(names, run.pattern) : 0
  const isKept = (row: SampleRow): boolean =>
    (row === names || row === found.units) && filled(row) - skipped <= pattern.most
  // Empty rows between a header and the data are rows of the table.
  const last = found.names ? rows[found.first - 1] : before.findLast((row) => filled(row) > 0 || row.comment)
  return {
    width,
    pattern: hasFigures(sorts) ? pattern : { ...pattern, sorts: 't'.repeat(pattern.most) },
    names: names && cellsOf(names, pattern.most, skipped),
    units: found.units && cellsOf(found.units, pattern.most, 0),
    last,
    above: before.filter((row) => !isKept(row) && (filled(row) > 0 || row.comment)),
    counts: found.names === rows[top] ? undefined : counts,
  }
}
