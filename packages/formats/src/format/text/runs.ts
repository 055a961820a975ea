/** Finds the table among the lines of a sample: it is the long run of like rows. */
import { filled, hasFigures, isLike, leadsWithFigures, type Pattern, patternOf } from './likeness'
import type { SampleRow } from './sample'

export interface Run {
  /** They are equally wide, and may begin with a header. */
  readonly rows: readonly SampleRow[]
  readonly pattern: Pattern
  /** How much of a table it is. */
  readonly weight: number
}

/** Without comments and empty rows. A row with a comment mark counts only where all have one. */
export function plainRows(sample: readonly SampleRow[]): SampleRow[] {
  const rows = sample.filter((row) => !row.comment && (filled(row) > 0 || row.cells.length === 1))
  return rows.some(({ marked }) => !marked) ? rows.filter(({ marked }) => !marked) : rows
}

/** Settings as wide as the table end at its header: the last row with words, if it has nothing else. */
function splitAtHeader(rows: SampleRow[]): SampleRow[][] {
  const last = rows.findLastIndex(({ sorts }) => sorts.includes('t'))
  const isHeader = last > 0 && last < rows.length - 2 && /^t[t-]+$/.test(rows[last].sorts)
  return isHeader ? [rows.slice(0, last), rows.slice(last)] : [rows]
}

function stretchesOf(rows: readonly SampleRow[]): SampleRow[][] {
  const stretches: SampleRow[][] = []
  rows.forEach((row, i) => {
    const above = rows[i - 1]
    const continues =
      above?.cells.length === row.cells.length &&
      !(row.afterGap && /^(t[nd]|[nd]t)$/.test(above.sorts[0] + row.sorts[0]))
    if (continues) stretches[stretches.length - 1].push(row)
    else stretches.push([row])
  })
  return stretches.flatMap(splitAtHeader)
}

/** Lines of prose, and names with a value each, are alike too, so it takes more of them to make a table. */
function weightOfRow(pattern: Pattern, rows: number): number {
  const { sorts, fewest } = pattern
  if (!hasFigures(sorts)) return fewest > 1 ? 0.05 : 0.025
  if (rows === 1) return leadsWithFigures(pattern) ? 0.1 : 0.05
  if (leadsWithFigures(pattern)) return fewest > 1 ? 1 : 0.3
  return fewest > 2 ? 0.3 : 0.05
}

export function longestRun(sample: readonly SampleRow[]): Run | undefined {
  let best: Run | undefined
  let settingsWeight = 0
  for (const rows of stretchesOf(plainRows(sample))) {
    const pattern = patternOf(rows)
    const like = rows.filter((row) => isLike(row, pattern)).length
    let weight = like * weightOfRow(pattern, rows.length)
    // However long a list of settings is, the figures below it are the table.
    if (leadsWithFigures(pattern)) weight += like > 1 ? settingsWeight : 0
    else if (pattern.fewest <= 2) settingsWeight = Math.max(settingsWeight, weight)
    if (weight >= (best?.weight ?? 0)) best = { rows, pattern, weight }
  }
  return best
}
