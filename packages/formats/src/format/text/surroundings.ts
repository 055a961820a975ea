/** What stands around a table is reported, and kept in attributes. */

import type { Attributes } from '@ndfile/core'
import { option } from '@ndfile/core'
import { COLUMNS, UNITS } from '../../ops/columns'
import type { Dialect } from './dialect'
import { notATitle } from './layout'
import { filled, leadsWithFigures } from './likeness'
import { longestRun } from './runs'
import { ambiguous, type SampleRow } from './sample'
import type { Scan } from './scan'

export interface Surrounded {
  readonly dialect: Dialect
  readonly scan: Scan
  readonly footer: readonly SampleRow[]
}

/** The rows that say something, and are not marked as comments. */
function unmarked(rows: readonly SampleRow[]): SampleRow[] {
  return rows.filter((row) => !row.marked && filled(row) > 0)
}

function describeLines(rows: readonly SampleRow[], shift = 0): string {
  const [first, last] = [rows[0].line + shift, rows[rows.length - 1].endLine - 1 + shift]
  return `${first < last ? `lines ${first} to ${last}` : `line ${first}`} (${JSON.stringify(rows[0].text.slice(0, 40))})`
}

export function reportSurroundings(
  { dialect, scan, footer }: Surrounded,
  warn: (message: string) => void,
): void {
  const { above, counts, names = [], units, width } = dialect
  if (counts && !counts.cells.some((cell) => Number(cell) === scan.rows)) throw notATitle(counts, width)
  const [titles, below] = [unmarked(above), unmarked(footer)]
  if (titles.length > 0)
    warn(`passed over above the table, and kept in the attribute "preamble": ${describeLines(titles)}`)
  if (units) warn(`a second header line is kept in the attribute "units": ${units.join(', ').slice(0, 80)}`)
  const rival = longestRun(below)
  if (rival && leadsWithFigures(rival.pattern) && rival.rows.length > scan.rows) {
    throw ambiguous(
      rival.rows[0].line + scan.endLine - footer[0].line,
      `starts a second table, longer than the first. Choose one with ${option('skipRows')} or ${option('skipFooter')}.`,
    )
  }
  if (below.length > 0) {
    const lines = describeLines(below, scan.endLine - footer[0].line)
    warn(`passed over below the table, and kept in the attribute "footer": ${lines}`)
  }
  if (scan.rows === 0 && /\d/.test([...names, ...[...above, ...footer].map(({ text }) => text)].join())) {
    warn(
      `the table is empty: all that has digits was taken for a header or a comment. If it is data, use ${option('header', false)} or ${option('delimiter')}`,
    )
  }
}

export function tableAttributes({ dialect, footer }: Surrounded, hasFields: boolean): Attributes {
  const { names, units, above, width } = dialect
  const attrs: Attributes = {}
  if (names && !hasFields) attrs[COLUMNS] = names.slice(0, width)
  if (units) attrs[UNITS] = units.slice(0, width)
  for (const [name, rows] of Object.entries({ preamble: above, footer })) {
    const lines = rows.filter((row) => filled(row) > 0).map(({ text }) => text)
    if (lines.length > 0) attrs[name] = lines.join('\n')
  }
  return attrs
}
