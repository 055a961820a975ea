/** Picks the names and the units of the columns from the lines just above the data. */
import { option } from '@ndfile/core'
import { agrees, clashes, filled, fits, hasFigures, isFigure, isWordy, type Pattern } from './likeness'
import { isLone, spans } from './preamble'
import { ambiguous, type SampleRow } from './sample'

export interface Header {
  readonly names?: SampleRow
  readonly units?: SampleRow
  /** The index of the first row of data. */
  readonly first: number
}

export interface HeaderSettings {
  readonly pattern: Pattern
  readonly header: boolean | undefined
  /** Whether cells are split at spaces, so that any sentence may fill a row by chance. */
  readonly byWords: boolean
  warn(message: string): void
}

const UNIT =
  /^(\W*|[[(].*[\])]|[°%].*|deg.*|TS|RN|[pnuµμmckMG]?(s|m|g|V|A|W|K|N|Pa|Hz|Ohm|bar)([/^].+)?|min|dBm?|sec(onds?)?|[Vv]olts?|[Aa]mp(ere)?s?)$/
const AXIS = /^(time|date|index|wavelength|frequency)\b/i

function looksLikeUnits({ cells }: SampleRow, { fewest }: Pattern): boolean {
  return 2 * cells.slice(0, fewest).filter((cell) => UNIT.test(cell)).length > fewest
}

/** pandas leaves the corner empty, and numbers its columns. */
function isNumbered({ cells }: SampleRow): boolean {
  return cells.length > 1 && cells.every((cell, column) => cell === (column === 0 ? '' : String(column - 1)))
}

/** LabVIEW names a last column that only some rows have. */
export function namesComments(row: SampleRow, { fewest }: Pattern): boolean {
  return filled(row) === fewest + 1 && /^comments?$/i.test(row.cells[fewest])
}

/** How many words stand before the names, as in `ITEM: ATOMS id x y` of LAMMPS. */
export function labelLength({ cells }: SampleRow, { most }: Pattern): number {
  return cells.length > most && cells.length <= most + 2 && cells[0].endsWith(':') && most > 2
    ? cells.length - most
    : 0
}

/** Of the wordy rows just above `first`, the index of the one with the names; -1 if there is none. */
function namesAbove(rows: readonly SampleRow[], first: number, settings: HeaderSettings): number {
  const { pattern, byWords } = settings
  const isWide = (i: number): boolean =>
    i >= 0 && rows[i].cells.length >= pattern.fewest && !isLone(rows[i], pattern)
  const isNames = (i: number): boolean => i >= 0 && spans(rows[i], pattern) && isWordy(rows[i], pattern)
  const last = first - 1
  if (!isWide(last) || !isWordy(rows[last], pattern)) return -1
  const isAboveUnits = (i: number): boolean =>
    isWide(i) &&
    filled(rows[i]) >= filled(rows[i + 1]) &&
    rows[i].cells.length === rows[i + 1].cells.length &&
    !agrees(rows[i + 1], pattern) &&
    looksLikeUnits(rows[i + 1], pattern)
  // Data loggers follow the units with a third line, on how each value was taken.
  if (isAboveUnits(last - 2) && isNames(last - 2)) return last - 2
  if (isAboveUnits(last - 1) && !rows[last].afterGap) return last - 1
  if (!isNames(last)) {
    if (namesComments(rows[last], pattern) || (byWords && labelLength(rows[last], pattern) > 0)) return last
    // Rigol puts the time base to the right of the names and the units.
    return !byWords && isWide(last - 1) && filled(rows[last - 1]) === filled(rows[last]) && last === 1
      ? 0
      : -1
  }
  if (byWords || pattern.most === 1) return last

  // A sparser row above the names groups them.
  const count = (i: number): number => rows[i].cells.filter((cell) => cell !== '').length
  let top = last
  while (isNames(top - 1) && count(top - 1) >= count(top) && (!rows[top].afterGap || rows[first].afterGap))
    top--
  const followsSettings =
    top > 0 && !rows[top].afterGap && spans(rows[top - 1], pattern) && agrees(rows[top - 1], pattern)
  if (followsSettings || AXIS.test(rows[last].cells[0])) return last
  return last - top === 1 || pattern.sorts.includes('t') ? top : last
}

/** A first row with numbers in it could be either names or data. */
function isHeaderAfterAll(row: SampleRow, { pattern, warn }: HeaderSettings): boolean {
  if (isNumbered(row)) return true
  if (!fits(row, pattern)) return false
  const above = row.cells.filter((_, column) => pattern.sorts[column] === 'n')
  const numbers = row.cells.filter((_, column) => pattern.sorts[column] === 'n' && row.sorts[column] === 'n')
  const isDated = [...row.sorts].some((sort, column) => sort === 'd' && pattern.sorts[column] === 'd')
  if (clashes(row, { ...pattern, sorts: pattern.sorts.replaceAll('d', 't') }) && !isDated) {
    if (2 * numbers.length < above.length) return true
    throw ambiguous(
      row.line,
      `has both numbers and text above columns of numbers. Say what it is with ${option('header', true)} or ${option('header', false)}, or pass over it with ${option('skipRows', row.line)}.`,
    )
  }
  const areYears =
    numbers.length > 1 &&
    numbers.length < row.cells.length &&
    numbers.every((cell, i) => /^(19|20)\d\d$/.test(cell) && Number(cell) > Number(numbers[i - 1] ?? 0))
  if (areYears)
    warn(`line ${row.line} is read as data. If it is a header of years, use ${option('header', true)}`)
  return !isDated && !isFigure(row.sorts[0]) && clashes(row, pattern)
}

export function findHeader(rows: readonly SampleRow[], first: number, settings: HeaderSettings): Header {
  const { pattern, header, warn } = settings
  const at = namesAbove(rows, first, settings)
  if (header === false) return { first: at >= 0 && fits(rows[at], pattern) ? at : first }
  if (at < 0) {
    // R leaves the column of row names out of its header.
    const above = rows[first - 1]
    if (header && above && filled(above) === pattern.fewest - 1 && !isLone(above, pattern))
      return { names: above, first }
    const isAllText = !hasFigures(pattern.sorts) && rows[first].sorts.includes('t')
    if (header === undefined && isAllText && first < rows.length - 1) {
      warn(
        `there are no numbers to tell by, so line ${rows[first].line} is taken as the header. If it is data, use ${option('header', false)}`,
      )
    }
    const isHeader = header ?? (isAllText || isHeaderAfterAll(rows[first], settings))
    return isHeader ? { names: rows[first], first: first + 1 } : { first }
  }

  const below = rows[at + 1]
  // Beside text, a wordy row could be a record whose numbers are unknown, unless its own text is missing too.
  const isBare = below.cells.every(
    (cell, column) => pattern.sorts[column] !== 't' || /^\W*$|^[[(].*[\])]$/.test(cell),
  )
  const hasNumbers = below.sorts.slice(0, pattern.fewest).includes('n')
  const isUnits =
    !hasNumbers && at + 1 < first && (looksLikeUnits(below, pattern) || (isBare && header === undefined))
  return isUnits ? { names: rows[at], units: below, first } : { names: rows[at], first: at + 1 }
}
