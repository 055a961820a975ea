/** Works out the decimal mark, and the one that groups thousands. */
import { NdfileError, option } from '@ndfile/core'
import type { ReadOptions } from '../../ops/options'
import { COMMA, type Marks, POINT } from './cells'
import { SEMICOLON } from './delimiter'
import { ambiguous, type SampleRow } from './sample'

const WITH_COMMA = /^[+−-]?\d*,\d+([eEdD][+-]?\d+)?$/
const WITH_POINT = /^[+−-]?\d*\.\d+([eEdD][+-]?\d+)?$/
/** Could be one group of thousands as well as three decimals. */
const EITHER = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/
/** With both marks, a number leaves no doubt about either. */
const BOTH = /^[+−-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?!\1)([.,])\d+$/

/** The marks that the options name or imply. */
export function givenMarks({ decimal, thousands: named }: ReadOptions): Partial<Marks> {
  if (decimal !== undefined && decimal !== '.' && decimal !== ',')
    throw new NdfileError('usage', `the decimal mark is "." or ",", not "${decimal}".`)
  const thousands = named === 'space' ? ' ' : named
  if (thousands !== undefined && (!/^[.,'’_\s]$/.test(thousands) || thousands === decimal)) {
    throw new NdfileError(
      'usage',
      `"${thousands}" cannot group thousands. Give one of , . ' _ or "space", and not the decimal mark.`,
    )
  }
  const mark = decimal ?? (thousands === '.' ? ',' : thousands === ',' ? '.' : undefined)
  return { decimal: mark?.charCodeAt(0), thousands }
}

interface Found {
  readonly line: number
  readonly cell: string
  readonly column: number
}

export function detectMarks(
  rows: readonly SampleRow[],
  delimiter: number,
  given: Partial<Marks>,
  warn: (message: string) => void,
): Marks {
  /** The first cell that matches. A wide table has many, and `mayMatch` spares most of them the pattern. */
  function find(pattern: RegExp, mayMatch: (cell: string, column: number) => boolean): Found | undefined {
    for (const { line, cells } of rows) {
      const column = cells.findIndex((cell, column) => mayMatch(cell, column) && pattern.test(cell))
      if (column >= 0) return { line, cell: cells[column], column }
    }
    return undefined
  }
  const comma = find(WITH_COMMA, (cell) => cell.includes(','))
  const point = find(WITH_POINT, (cell) => cell.includes('.'))
  /** Whether each number with this mark may have it between thousands. */
  const mayGroup = (char: string): boolean =>
    !find(char === ',' ? WITH_COMMA : WITH_POINT, (cell) => cell.includes(char) && !EITHER.test(cell))

  const [, group, mark] = BOTH.exec(find(BOTH, (cell) => cell.length >= '1,000.0'.length)?.cell ?? '') ?? []
  const shown = mark?.charCodeAt(0)
  if (shown && (given.decimal ?? shown) === shown && mayGroup(shown === POINT ? ',' : '.'))
    return { decimal: shown, thousands: given.thousands ?? group }
  const { thousands } = given
  if (given.decimal !== undefined) return { decimal: given.decimal, thousands }

  if (comma && point) {
    if (mayGroup(',')) return { decimal: POINT, thousands }
    throw ambiguous(
      comma.line,
      `has "${comma.cell}", and line ${point.line} has "${point.cell}". Say which is the decimal mark with ${option('decimal', '.')} or ${option('decimal', ',')} or which groups digits with ${option('thousands')}.`,
    )
  }
  const [marked, char] = comma ? [comma, ','] : [point, '.']
  if (marked && mayGroup(char) && thousands === undefined) {
    const { line, cell, column } = marked
    const doubt = `has "${cell}", where the mark may be a decimal one or may group thousands. Say which with ${option('decimal', char)} or ${option('thousands', char)}`
    // Semicolons are what a spreadsheet writes where the decimal mark is a comma, so that is the mark to expect.
    if (delimiter !== SEMICOLON && char === ',') throw ambiguous(line, doubt)
    if (delimiter === SEMICOLON) {
      if (char === '.' && find(/^[+-]?\d{1,3}$/, (_, other) => other === column)) throw ambiguous(line, doubt)
      warn(`line ${line} ${doubt}; it is read as a decimal mark`)
    }
  }
  return { decimal: comma ? COMMA : POINT, thousands }
}
