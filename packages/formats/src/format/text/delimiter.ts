/** Works out the delimiter. */
import { NdfileError } from '@ndfile/core'
import { WHITESPACE } from './rows'
import { longestRun, plainRows, type Run } from './runs'
import { commonest, type SampleRow, type SampleText } from './sample'

const NAMED: Readonly<Record<string, string | undefined>> = {
  tab: '\t',
  '\\t': '\t',
  space: ' ',
  whitespace: ' ',
  comma: ',',
  semicolon: ';',
}

export function delimiterByte(text: string): number {
  const char = Object.hasOwn(NAMED, text) ? (NAMED[text] ?? text) : text
  if (/^[\t -~]$/.test(char) && !/["\w.+-]/.test(char)) return char.charCodeAt(0)
  throw new NdfileError(
    'usage',
    `"${text}" cannot be a delimiter. Give one character, "tab" or "whitespace".`,
  )
}

const TAB = delimiterByte('\t')
export const SEMICOLON = delimiterByte(';')
/** In the order that settles a tie: a file with semicolons may have decimal commas, but not the reverse. */
export const DELIMITERS = ['\t', ';', ',', '|', ' '].map(delimiterByte)

/** Whether some column is empty in one row and not in another. */
function hasGaps(rows: readonly SampleRow[]): boolean {
  return rows.some(({ cells }) =>
    cells.some((cell, column) => (cell === '') !== (rows[0].cells[column] === '')),
  )
}

/** Whether tabs split every row alike, and all spaces are within text, as in `Item 4`. */
function keepsLabels(byTabs: readonly SampleRow[]): boolean {
  return byTabs.every(
    ({ cells, sorts }) =>
      cells.length === byTabs[0].cells.length &&
      cells.every((cell, column) => sorts[column] === 't' || !cell.includes(' ')),
  )
}

/** The delimiter that gives the most even rows and the most numbers. */
function evenest(splits: ReadonlyMap<number, readonly SampleRow[]>, usual: number): number {
  let [best, bestScore] = [usual, 0]
  for (const [delimiter, rows] of splits) {
    const width = commonest(rows.map(({ cells }) => cells.length))
    const even = rows.filter(({ cells }) => cells.length === width)
    const cells = even
      .slice(-20)
      .flatMap((row) =>
        row.cells.slice(0, 50).map((text, column) => ({ text, isNumber: row.sorts[column] === 'n' })),
      )
    // An empty cell counts half: it is no evidence either way.
    const numbers =
      cells.reduce((sum, { text, isNumber }) => sum + (text === '' ? 0.5 : Number(isNumber)), 0) /
      cells.length
    // Runs of tabs would merge the columns on both sides of an empty cell.
    if (delimiter === TAB && width > 1 && even.length === rows.length && hasGaps(even)) return TAB
    // Fortran's complex numbers have a comma inside.
    if (delimiter === WHITESPACE && numbers === 1 && cells.some(({ text }) => /^\(.*,/.test(text)))
      return delimiter
    // Spaces are in ordinary text too, and may only pad the cells of another delimiter.
    const unconvincing =
      delimiter === WHITESPACE &&
      (numbers === 0 ||
        (bestScore > 0 &&
          cells.some(
            ({ text, isNumber }) =>
              text.includes(String.fromCharCode(best)) && !(isNumber && /\d$/.test(text)),
          )))
    // A label that ends in a number is cut only where neither the file's name nor any of its rows objects.
    const cutsLabels =
      delimiter === WHITESPACE &&
      best === TAB &&
      bestScore > 0 &&
      (usual === TAB || even.length < rows.length) &&
      keepsLabels(splits.get(TAB) ?? [])
    const score = (2 * even.length) / rows.length + numbers
    if (width > 1 && !unconvincing && !cutsLabels && score > bestScore) [best, bestScore] = [delimiter, score]
  }
  return best
}

function extentOf({ rows }: Run): [start: number, end: number] {
  return [rows[0].start, rows[rows.length - 1].end]
}

export function mayDelimit({ bytes }: SampleText, delimiter: number): boolean {
  return bytes.includes(delimiter) || (delimiter === WHITESPACE && bytes.includes(0x28))
}

/**
 * Chooses among the samples that the delimiters give. Only the lines of the table have a say, not its titles.
 * `usual` is for a table that shows no delimiter.
 */
export function detectDelimiter(samples: ReadonlyMap<number, readonly SampleRow[]>, usual: number): number {
  const splits = [...samples].map(([delimiter, rows]) => [delimiter, plainRows(rows)] as const)
  const runs = splits.flatMap(([, rows]) => longestRun(rows) ?? []).sort((a, b) => b.weight - a.weight)
  if (runs.length === 0) return usual
  let [start, end] = extentOf(runs[0])
  // A wrong delimiter may find more figures in a part of the table.
  for (const [from, to] of runs.filter(({ pattern }) => pattern.most > 1).map(extentOf))
    if (from <= start && to >= end) [start, end] = [from, to]
  const within = (rows: readonly SampleRow[]): SampleRow[] =>
    rows.filter((row) => row.end > start && row.start < end)
  return evenest(new Map(splits.map(([delimiter, rows]) => [delimiter, within(rows)])), usual)
}
