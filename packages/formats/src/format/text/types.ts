/** Chooses the type of a table: one that changes no value. */
import {
  type DataType,
  describeType,
  type Field,
  fieldSize,
  isVariableLength,
  leafTypes,
  NdfileError,
  numberType,
  opaqueType,
  option,
  packedRecordType,
  parseType,
  type Shape,
  sizeOf,
  stringType,
  type TypeSpec,
  timeType,
} from '@ndfile/core'
import { claimName } from '../../tree/names'
import { ANY_RANGE, CELL, NOT_NUMBER, RANGE } from './kinds'
import type { Scan } from './scan'

export interface TableType {
  readonly type: DataType
  readonly shape: Shape
  /** The type and the place, within a row, of each cell. */
  readonly cells: readonly {
    readonly type: DataType
    readonly offset: number
    readonly isLeftOut?: boolean
  }[]
}

function cellsOf(type: DataType, count: number, offset = 0): TableType['cells'] {
  const starts = Array.from({ length: count }, (_, i) => offset + i * type.itemSize)
  if (type.dtype !== 'record') return starts.map((start) => ({ type, offset: start }))
  return starts.flatMap((start) =>
    type.fields.flatMap((field) => cellsOf(field.type, sizeOf(field.shape), start + field.offset)),
  )
}

function tableOf(type: DataType, rows: number, width: number): TableType {
  return type.dtype === 'record'
    ? { type, shape: [rows], cells: cellsOf(type, 1) }
    : { type, shape: [rows, width], cells: cellsOf(type, width) }
}

function countCells(type: DataType): number {
  return type.dtype === 'record'
    ? type.fields.reduce((sum, field) => sum + sizeOf(field.shape) * countCells(field.type), 0)
    : 1
}

export function givenType(spec: TypeSpec, { rows, survey }: Scan): TableType {
  const width = survey.kinds.length
  const parsed = parseType(spec)
  if (parsed.dtype === 'record' && countCells(parsed) !== width) {
    throw new NdfileError(
      'usage',
      `the table has ${width} columns, and ${describeType(parsed)} takes ${countCells(parsed)}.`,
    )
  }
  const unreadable = leafTypes(parsed).find(({ dtype }) => dtype === 'opaque')
  if (unreadable) throw new NdfileError('usage', `text cannot be read as ${describeType(unreadable)}.`)
  const longest = survey.longest.reduce((most, length) => Math.max(most, length), 1)
  const type =
    parsed.dtype === 'record'
      ? packedRecordType(parsed.fields)
      : isVariableLength(parsed)
        ? stringType('utf-32', longest)
        : parsed
  return tableOf(type, rows, width)
}

function integerType(kinds: number): DataType | undefined {
  if (kinds & ~(CELL.integer | CELL.longInteger | ANY_RANGE) || kinds & RANGE.outside) return undefined
  if (!(kinds & RANGE.unsigned)) return numberType('int64')
  return kinds & RANGE.negative ? undefined : numberType('uint64')
}

/** `undefined` where only text holds them all. */
function typeOfNumbers(kinds: number): DataType | undefined {
  if (kinds & NOT_NUMBER || (kinds & CELL.imaginary && !(kinds & CELL.complex))) return undefined
  if (kinds & CELL.longInteger) return integerType(kinds)
  return numberType(kinds & CELL.complex ? 'complex128' : 'float64')
}

export function guessedType(
  { rows, survey }: Scan,
  names: readonly string[] | undefined,
  warn: (message: string) => void,
): TableType {
  const { kinds, longest, texts, firstText, dates } = survey
  const whole = typeOfNumbers(kinds.reduce((all, kind) => all | kind, 0))
  if (whole) return tableOf(whole, rows, kinds.length)

  const taken = new Set<string>()
  const fields = Array.from(kinds, (kind, column) => {
    const name = claimName(names?.[column] || `f${column}`, taken)
    if (names?.[column] && name !== names[column])
      warn(`the header has "${names[column]}" more than once; column ${column + 1} is "${name}"`)
    const dated = dates.get(column)
    if (dated && !(kind & ~(CELL.text | CELL.missing)))
      return { name, shape: [], type: timeType('datetime64', dated.unit) }
    const type = typeOfNumbers(kind)
    const odd = firstText.get(column)
    if (dated) {
      warn(`the column "${name}" is read as text, because it has numbers among its dates`)
    } else if (odd && /^[+-]?\d{1,3}([,.'’\s]\d{3})+([.,]\d+)?$/.test(odd.text)) {
      warn(
        `the column "${name}" is read as text, because of "${odd.text}" on line ${odd.line}. If that groups thousands, name the mark with ${option('thousands')}`,
      )
    } else if (odd && texts[column] <= rows / 2 && kind & CELL.text && kind & (CELL.integer | CELL.real)) {
      warn(
        `the column "${name}" is read as text, because line ${odd.line} has ${JSON.stringify(odd.text.slice(0, 40))} among its numbers`,
      )
    } else if (!type && !odd && kind & CELL.longInteger) {
      warn(`the column "${name}" is read as text, because no number type holds all of its values exactly`)
    }
    return { name, shape: [], type: type ?? stringType('utf-32', Math.max(longest[column], 1)) }
  })
  return tableOf(packedRecordType(fields), rows, kinds.length)
}

/** Rows that hold nothing but one of their fields. */
export function withOnly({ shape, cells }: TableType, field: Field): TableType {
  const size = fieldSize(field)
  return {
    type: opaqueType(size),
    shape,
    cells: cells.map(({ type, offset: at }) => {
      const offset = at - field.offset
      return { type, offset, isLeftOut: offset < 0 || offset >= size }
    }),
  }
}
