/** Images and binary tables as their structural cards and their big-endian bytes. */
import {
  allocateBytes,
  type DataType,
  type Field,
  fieldSize,
  NdfileError,
  numberType,
  opaqueType,
  packedRecordType,
  type RecordType,
  readField,
  sizeOf,
  storedBytes,
  writeField,
} from '@ndfile/core'
import { blocksOf, bytesOfVariable } from '../../ops/blocks'
import { arraysOf } from '../../ops/fitted'
import { claimName } from '../../tree/names'
import type { VariableNode } from '../../tree/nodes'
import { regionSize } from '../../tree/region'
import { markerOf } from '../../tree/undefined'
import { NULL_LOGICAL, NUMBER_FORMS } from './binary-table'
import { toAscii } from './card-images'
import type { CardValue } from './cards'
import { BITPIX } from './hdu'
import { flipTopBits, TWINS } from './scaling'
import { storedNull, type TablePlan, toLogicals, toStored, twinOf } from './write-cells'
import { type HeapColumn, longestCell, pointerReader, sizeOfHeap } from './write-heap'

export interface DataUnit {
  readonly kind: 'IMAGE' | 'BINTABLE'
  readonly bitpix: number
  /** In our order. */
  readonly shape: readonly number[]
  readonly heapSize: number
  /** The cards after the mandatory ones. */
  readonly cards: [keyword: string, value: CardValue][]
  /** The names that the columns had, in the order that they are written. */
  readonly columns: readonly string[]
  bytes(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>
}

export const NO_DATA: DataUnit = {
  kind: 'IMAGE',
  bitpix: 8,
  shape: [],
  heapSize: 0,
  cards: [],
  columns: [],
  bytes: () => [],
}

function keyOf<Key>(table: ReadonlyMap<Key, string>, dtype: string): Key | undefined {
  return [...table].find(([, candidate]) => candidate === dtype)?.[0]
}

/** `undefined` for a type that only a table can hold. */
export function imageUnit(variable: VariableNode): DataUnit | undefined {
  const { type, shape } = variable
  const twin = twinOf(type)
  const bitpix = keyOf(BITPIX, twin?.stored ?? type.dtype)
  if (!bitpix) return undefined
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const block of bytesOfVariable(variable))
      yield twin ? flipTopBits(block, type.itemSize) : block
  }
  const blank = storedNull(markerOf(variable), type)
  const cards: DataUnit['cards'] = []
  if (twin) cards.push(['BSCALE', 1], ['BZERO', twin.zero])
  if (blank !== undefined) cards.push(['BLANK', blank])
  return { ...NO_DATA, bitpix, shape, cards, bytes }
}

function letterOf({ dtype }: DataType): string {
  return dtype === 'bool'
    ? 'L'
    : dtype === 'string'
      ? 'A'
      : (keyOf(NUMBER_FORMS, TWINS.find((twin) => twin.dtype === dtype)?.stored ?? dtype) ?? 'B')
}

/** A table has no nesting, so an inner record's fields become columns of their own. */
function leafFields(type: RecordType, prefix = '', base = 0): Field[] {
  return type.fields.flatMap((field) => {
    const [name, offset] = [prefix + field.name, base + field.offset]
    if (field.type.dtype !== 'record') return [{ ...field, name, offset }]
    if (field.shape.length === 0) return leafFields(field.type, `${name}_`, offset)
    throw new NdfileError(
      'unsupported',
      `the field "${name}" is an array of records, which a FITS table cannot hold. Write HDF5 or .npy.`,
    )
  })
}

export function tableUnit(
  rows: VariableNode,
  type: RecordType,
  heap: readonly HeapColumn[],
  plan: TablePlan,
): DataUnit {
  const { order, logicals } = plan
  const isWideLogical = (column: Field | HeapColumn): boolean =>
    'type' in column &&
    column.type.dtype === 'int8' &&
    logicals.includes(column.name) &&
    markerOf(rows, column.name) === NULL_LOGICAL
  const heapSize = sizeOfHeap(heap)
  const pointerSize = heapSize < 2 ** 31 ? 4 : 8
  const rank = ({ name }: { name: string }): number =>
    order.includes(name) ? order.indexOf(name) : order.length
  const columns = [...leafFields(type), ...heap].sort((a, b) => rank(a) - rank(b))
  if (columns.length > 999)
    throw new NdfileError('limit', `a FITS table has at most 999 columns, and this has ${columns.length}.`)
  const row = packedRecordType(
    columns.map((column, i) => ({
      name: String(i),
      shape: [],
      type: opaqueType('list' in column ? 2 * pointerSize : fieldSize(column)),
    })),
  )

  const taken = new Set<string>()
  const cards = columns.flatMap((column, i): DataUnit['cards'] => {
    const own = 'list' in column ? column.first.type : column.type
    const element = isWideLogical(column) ? numberType('bool') : own
    const dims =
      'list' in column ? [] : [...column.shape, ...(element.dtype === 'string' ? [element.itemSize] : [])]
    const form =
      'list' in column
        ? `1${pointerSize === 4 ? 'P' : 'Q'}${letterOf(element)}(${longestCell(column)})`
        : `${dims.length > 0 ? sizeOf(dims) : ''}${letterOf(element)}`
    const needsDims = dims.length > 1 || (dims[0] === 1 && element.dtype !== 'string')
    const described = {
      TTYPE: claimName(toAscii(column.name), taken, 60),
      TFORM: form,
      TDIM: needsDims ? `(${dims.toReversed()})` : undefined,
      TZERO: twinOf(element)?.zero,
      TNULL: storedNull('list' in column ? markerOf(column.first) : markerOf(rows, column.name), element),
    }
    return Object.entries(described).flatMap(([keyword, value]) =>
      value === undefined ? [] : [[`${keyword}${i + 1}`, value]],
    )
  })

  const storedCells = (field: Field, values: Uint8Array): Uint8Array =>
    isWideLogical(field) ? toLogicals(values, plan.onLoss) : toStored(values, field.type, field.name, plan)

  async function* bytes(): AsyncGenerator<Uint8Array> {
    const readers = columns.map((column): ((count: number, stored: Uint8Array) => Uint8Array) =>
      'list' in column
        ? pointerReader(column, sizeOfHeap(heap.slice(0, heap.indexOf(column))), pointerSize)
        : (count, stored) => storedCells(column, readField(stored, type, column, count)),
    )
    for await (const { region, stored } of blocksOf(rows)) {
      const count = regionSize(region)
      const block = allocateBytes(count * row.itemSize)
      for (const [i, read] of readers.entries())
        writeField(block, row, row.fields[i], read(count, storedBytes(stored)))
      yield block
    }
    for (const { name, list } of heap)
      for await (const [, cell] of arraysOf(list))
        for await (const piece of bytesOfVariable(cell)) yield toStored(piece, cell.type, name, plan)
  }

  const names = columns.map(({ name }) => name)
  return {
    kind: 'BINTABLE',
    bitpix: 8,
    shape: [sizeOf(rows.shape), row.itemSize],
    heapSize,
    cards: [['TFIELDS', columns.length], ...cards],
    columns: names,
    bytes,
  }
}
