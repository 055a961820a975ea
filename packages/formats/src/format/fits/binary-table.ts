import {
  Cursor,
  checkLimit,
  type NumberDType,
  numberType,
  opaqueType,
  readField,
  type Shape,
  sizeOf,
  storedBytes,
  unpackBits,
} from '@ndfile/core'
import { buffered, readBytes, windowOf } from '../../base/source'
import { blocksOf } from '../../ops/blocks'
import { storedVariable } from '../../storage/in-memory'
import type { Span } from '../../storage/spans'
import { stridedVariable } from '../../storage/strided'
import { type GroupNode, listNode, type VariableNode } from '../../tree/nodes'
import { regionSize } from '../../tree/region'
import { forEachMarked, marking } from '../../tree/undefined'
import { damaged } from './header'
import { type Conversion, columnConversion } from './scaling'
import {
  type Column,
  type ColumnHeader,
  columnHeaders,
  type TableContext,
  tableShape,
  tableVariable,
  textConversion,
} from './table'

export const NUMBER_FORMS: ReadonlyMap<string, NumberDType> = new Map([
  ['B', 'uint8'],
  ['I', 'int16'],
  ['J', 'int32'],
  ['K', 'int64'],
  ['E', 'float32'],
  ['D', 'float64'],
  ['C', 'complex64'],
  ['M', 'complex128'],
])

export const [TRUE, FALSE] = ['T'.charCodeAt(0), 'F'.charCodeAt(0)]

/** A repeat count, `P` or `Q` where the cell only points into the heap, and the letter of the type. */
const FORM = /^(\d*)([PQ]?)([LXABIJKEDCM])/

export interface BinaryColumn extends ColumnHeader {
  readonly letter: string
  readonly repeat: number
  /** The bytes in each half of a pointer into the heap; 0 for a column of fixed size. */
  readonly pointerSize: number
  readonly offset: number
}

function bytesFor(letter: string, count: number): number {
  const dtype = NUMBER_FORMS.get(letter)
  return letter === 'X' ? Math.ceil(count / 8) : count * (dtype ? numberType(dtype).itemSize : 1)
}

export function binaryColumns(context: TableContext): BinaryColumn[] {
  let end = 0
  const columns = columnHeaders(context).map((column) => {
    const [, digits, pointer, letter] = FORM.exec(column.form) ?? []
    if (!letter) throw damaged(`TFORM${column.number} is "${column.form}", which is no type of column`)
    const [repeat, pointerSize, offset] = [
      Number(digits || 1),
      pointer === 'P' ? 4 : pointer === 'Q' ? 8 : 0,
      end,
    ]
    end += pointerSize > 0 ? 2 * pointerSize * repeat : bytesFor(letter, repeat)
    return { ...column, letter, repeat, pointerSize, offset }
  })
  const { rowSize } = tableShape(context.hdu.header)
  if (end > rowSize) throw damaged(`the columns take ${end} bytes, and a row has ${rowSize}`)
  return columns
}

/** For cells of `count` elements. */
function conversionFor({ letter, scaling, reportNull }: BinaryColumn, count: number): Conversion {
  const dtype = NUMBER_FORMS.get(letter)
  if (letter === 'A') return textConversion(count)
  if (letter === 'X') {
    const padded = 8 * bytesFor(letter, count)
    return {
      type: numberType('bool'),
      convert: (bytes) => unpackBits(bytes).filter((_, i) => i % padded < count),
    }
  }
  if (!dtype) {
    return {
      type: numberType('bool'),
      convert(bytes) {
        if (bytes.includes(0)) reportNull('false')
        return bytes.map(toBool)
      },
    }
  }
  return columnConversion(numberType(dtype, 'big'), scaling)
}

export const NULL_LOGICAL = -1

/** A logical column as 1, 0 and a marker. */
const WIDE_LOGICAL: Conversion = {
  type: numberType('int8'),
  marker: BigInt(NULL_LOGICAL),
  convert: (bytes) => bytes.map((byte) => (byte === 0 ? NULL_LOGICAL : toBool(byte))),
}

/** Some versions of Astropy wrote 1 for true. */
function toBool(byte: number): number {
  return byte === TRUE || byte === 1 ? 1 : 0
}

function fixedColumn(column: BinaryColumn, { hdu, warn }: TableContext): Column {
  const { name, letter, repeat, offset, number } = column
  let dims: Shape = (hdu.header.text(`TDIM${number}`).match(/\d+/g) ?? []).map(Number).reverse()
  checkLimit('rank', dims.length)
  if (dims.length > 0 && sizeOf(dims) > repeat) {
    warn(`TDIM${number} asks for more than the ${repeat} elements of its column, and is ignored`)
    dims = []
  }
  if (dims.length === 0) dims = repeat === 1 && letter !== 'A' && letter !== 'X' ? [] : [repeat]
  const [shape, count] = letter === 'A' ? [dims.slice(0, -1), dims[dims.length - 1]] : [dims, sizeOf(dims)]
  return { name, offset, shape, width: bytesFor(letter, sizeOf(dims)), ...conversionFor(column, count) }
}

/** Finds the bytes of a row's cell, and for one in the heap, the number of its elements. */
export function cellFinder({
  source,
  hdu,
}: TableContext): (column: BinaryColumn, row: number) => Promise<Span & { count: number }> {
  const { rows, rowSize } = tableShape(hdu.header)
  const data = windowOf(source, Math.min(hdu.dataStart, source.size), hdu.dataSize)
  const table = buffered(data, rows * rowSize)
  const heapStart = hdu.header.count('THEAP', rows * rowSize)
  return async ({ letter, repeat, pointerSize, offset }, row) => {
    const at = row * rowSize + offset
    if (pointerSize === 0 || repeat === 0)
      return { source: table, offset: at, length: bytesFor(letter, repeat), count: repeat }
    const pointer = new Cursor(await readBytes(table, at, 2 * pointerSize), 'big')
    const [count, start] = [pointer.uint(pointerSize), heapStart + pointer.uint(pointerSize)]
    if (count > 0 && start + bytesFor(letter, count) > data.size)
      throw damaged(`row ${row} points outside the table's heap`)
    return { source: data, offset: count > 0 ? start : 0, length: bytesFor(letter, count), count }
  }
}

function variableLengthColumn(column: BinaryColumn, context: TableContext): GroupNode {
  const find = cellFinder(context)
  return listNode([tableShape(context.hdu.header).rows], async (row): Promise<VariableNode> => {
    const { source, offset, length, count } = await find(column, row)
    const bytes = windowOf(source, offset, length)
    const { type, marker, convert } = conversionFor(column, count)
    if (column.letter === 'A' || column.letter === 'X') {
      return storedVariable(convert(await readBytes(bytes, 0, bytes.size)), {
        type,
        shape: column.letter === 'A' ? [] : [count],
        layout: 'C',
      })
    }
    const stored = stridedVariable(bytes, 0, {
      type: opaqueType(bytesFor(column.letter, 1)),
      shape: [count],
      layout: 'C',
    })
    const read: VariableNode['read'] = async (region) => {
      const values = convert(storedBytes(await stored.read(region)))
      // One warning for the column, and not one for each cell.
      if (marker !== undefined) forEachMarked(values, type, marker, () => column.reportNull(String(marker)))
      return values
    }
    return { ...stored, type, attrs: marking(marker), read }
  })
}

export function variableLengthColumns(context: TableContext): [name: string, list: GroupNode][] {
  return binaryColumns(context)
    .filter(({ pointerSize }) => pointerSize > 0)
    .map((column) => [column.name, variableLengthColumn(column, context)])
}

/** The names of those logical columns that hold a null. */
async function withNulls(context: TableContext, logicals: readonly Column[]): Promise<Set<string>> {
  const names = new Set<string>()
  if (logicals.length === 0) return names
  const table = tableVariable(
    context,
    logicals.map((column) => ({ ...column, convert: (bytes) => bytes })),
  )
  for await (const { region, stored } of blocksOf(table))
    for (const field of table.type.fields)
      if (readField(storedBytes(stored), table.type, field, regionSize(region)).includes(0))
        names.add(field.name)
  return names
}

export async function binaryTable(context: TableContext): Promise<VariableNode> {
  const fixed = binaryColumns(context).filter(({ pointerSize }) => pointerSize === 0)
  const columns = fixed.map((column) => fixedColumn(column, context))
  const logicals = columns.filter((_, i) => context.widensForUndefined && fixed[i].letter === 'L')
  const widened = await withNulls(context, logicals)
  return tableVariable(
    context,
    columns.map((column) => (widened.has(column.name) ? { ...column, ...WIDE_LOGICAL } : column)),
  )
}
