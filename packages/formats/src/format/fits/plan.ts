/** Decides what units a tree becomes, and what their headers say. */

import {
  type Attributes,
  formatShape,
  numberType,
  type OnLoss,
  packedRecordType,
  refuseLoss,
} from '@ndfile/core'
import { cast } from '../../ops/cast'
import { castWithNaN } from '../../ops/cast-values'
import { columnsAsRecords } from '../../ops/fields'
import type { FittedGroup } from '../../ops/fitted'
import { withUnitAxes } from '../../ops/reshape'
import { foldLastAxis } from '../../storage/in-memory'
import { plainAttributes } from '../../tree/attributes'
import { defaultName, joinPath, type VariableNode } from '../../tree/nodes'
import { isMarkerAttribute } from '../../tree/undefined'
import { HeaderOrigin } from './cards'
import { letterOf, oldColumns, oldMarkers } from './old-header'
import { PRIMARY } from './read'
import type { TablePlan } from './write-cells'
import { type DataUnit, imageUnit, NO_DATA, tableUnit } from './write-data'
import { type HeapColumn, heapColumn } from './write-heap'

export interface PlannedUnit {
  readonly name: string
  readonly data: DataUnit
  readonly attrs: Attributes
}

export interface Reporter {
  note(topic: string, path: string): void
  onLoss: OnLoss
  /** For what is found only as the data is written, when the notes have gone. */
  warn(message: string): void
}

export async function* planUnits(
  group: FittedGroup,
  reporter: Reporter,
  prefix = '',
): AsyncGenerator<PlannedUnit> {
  const { children } = group
  const keys = children.names()
  const [inside, absorbed] = [namesInside(keys), new Set<string>()]
  for (const key of keys) {
    if (absorbed.has(key)) continue
    const [name, node] = [joinPath(prefix, key), await children.open(key)]
    if (node.kind !== 'array') {
      const table = await columnsUnit(name, node, reporter)
      if (table) yield table
      else if (Object.keys(node.attrs).length > 0 || node.children.size === 0)
        yield { name, data: NO_DATA, attrs: node.attrs }
      if (!table) yield* planUnits(node, reporter, name)
      continue
    }
    const heap: HeapColumn[] = []
    for (const other of (node.type.dtype === 'record' && inside.get(key)) || []) {
      const list = await children.open(other)
      if (list.kind !== 'list' || list.children.size !== node.shape[0]) continue
      const column = await heapColumn(other.slice(key.length + 1), list)
      if (column) heap.push(column)
      if (column || list.children.size === 0) absorbed.add(other)
    }
    yield { name, attrs: node.attrs, data: withOldScaling(dataUnit(name, node, heap, reporter), node) }
  }
}

/** The names with a slash, by what comes before it. A table's lists are read under such names, beside it. */
function namesInside(names: readonly string[]): Map<string, string[]> {
  const inside = new Map<string, string[]>()
  for (const name of names) {
    for (const { index } of name.matchAll(/\//g)) {
      const others = inside.get(name.slice(0, index)) ?? []
      others.push(name)
      inside.set(name.slice(0, index), others)
    }
  }
  return inside
}

/** A group that is all columns, as a MATLAB table is, becomes one binary table. */
async function columnsUnit(
  name: string,
  { children, attrs }: FittedGroup,
  reporter: Reporter,
): Promise<PlannedUnit | undefined> {
  const columns: [string, VariableNode][] = []
  for await (const [key, node] of children) {
    if (node.kind !== 'array' || !node.isColumn || node.shape.length === 0) return undefined
    columns.push([key, node])
    if (node.shape[0] !== columns[0][1].shape[0]) return undefined
  }
  if (columns.length === 0) return undefined
  const units: Attributes = {}
  columns.forEach(([column, node], i) => {
    for (const [key, value] of Object.entries(node.attrs)) {
      if (key === 'units') units[`TUNIT${i + 1}`] = value
      else if (!isMarkerAttribute(key))
        reporter.note('a fits column cannot hold these attributes', `${key} of ${joinPath(name, column)}`)
    }
  })
  return {
    name,
    attrs: { ...attrs, ...units },
    data: dataUnit(name, columnsAsRecords(columns), [], reporter),
  }
}

function dataUnit(
  path: string,
  source: VariableNode,
  heap: readonly HeapColumn[],
  { note, onLoss, warn }: Reporter,
): DataUnit {
  if (source.shape.length === 0) note('fits has no scalars; written with the shape [1]', path)
  let variable = source.shape.length === 0 ? withUnitAxes(source, [1]) : source
  const { type } = variable
  const markers = oldMarkers(variable)
  if (Object.keys(markers).length > 0) {
    note('undefined values are marked as the attribute BLANK or TNULLn says', path)
    variable = { ...variable, attrs: { ...variable.attrs, ...markers } }
  }
  // Floats have no BLANK or TNULL.
  if (Object.keys(variable.attrs).some(isMarkerAttribute)) variable = castWithNaN(variable, type, { onLoss })
  const order = type.dtype === 'record' ? oldColumns(variable.attrs) : []
  const old = plainAttributes(variable.attrs)
  const spaced = new Set<string>()
  const plan: TablePlan = {
    order,
    logicals: order.filter((_, i) => letterOf(old[`TFORM${i + 1}`]) === 'L'),
    onLoss,
    onTrailingSpace(column) {
      if (spaced.size < spaced.add(column).size)
        warn(`${path}: text in the column "${column}" ends in spaces, which readers of FITS drop`)
    },
  }
  if (type.dtype === 'record') {
    if (old.GROUPS === true) note('random groups are written as a binary table', path)
    if (variable.shape.length > 1)
      note('a fits table has one axis; the rows are in C order', `${path} ${formatShape(variable.shape)}`)
    if (type.fields.some((field) => field.type.dtype === 'record'))
      note('a fits table has no nesting; inner fields are named outer_inner', path)
    return tableUnit(variable, type, heap, plan)
  }
  if (type.dtype === 'bool') {
    note('fits has no images of bool; written as uint8', path)
    variable = cast(variable, numberType('uint8'), { onLoss: refuseLoss })
  }
  const image = imageUnit(variable)
  if (image) return image

  note(`fits has no images of ${type.dtype}; written as a table of one column, DATA`, path)
  const row = packedRecordType([{ name: 'DATA', type, shape: variable.shape.slice(1) }])
  while (variable.shape.length > 1) variable = foldLastAxis(variable, row)
  return tableUnit({ ...variable, type: row }, row, [], plan)
}

/** The scaling of values that were read as stored still holds if the type is the same. */
function withOldScaling(data: DataUnit, { attrs, type }: VariableNode): DataUnit {
  const origin = HeaderOrigin.of(attrs)
  if (origin?.dtype !== type.dtype || !origin.unscaled) return data
  const old = new Map(origin.cards.map(({ keyword, value }) => [keyword, value]))
  const cards = new Map(data.cards)
  const carry = (from: string, to: string): void => {
    if (old.has(from) && !cards.has(to)) cards.set(to, old.get(from) ?? null)
  }
  if (data.kind === 'IMAGE') for (const keyword of ['BSCALE', 'BZERO']) carry(keyword, keyword)

  const names = oldColumns(attrs)
  data.columns.forEach((name, i) => {
    if (old.get('GROUPS') === true) {
      // Random groups are their parameters, and then their array.
      const isArray = i === data.columns.length - 1
      carry(isArray ? 'BSCALE' : `PSCAL${i + 1}`, `TSCAL${i + 1}`)
      carry(isArray ? 'BZERO' : `PZERO${i + 1}`, `TZERO${i + 1}`)
    }
    const from = names.indexOf(name) + 1
    const letter = letterOf(cards.get(`TFORM${i + 1}`)) ?? ''
    if (old.get('XTENSION') === 'TABLE' || letterOf(old.get(`TFORM${from}`)) !== letter) return
    for (const keyword of ['TSCAL', 'TZERO']) carry(keyword + from, keyword + (i + 1))
  })
  return { ...data, cards: [...cards] }
}

/** `undefined` where the name is one that a reader would give anyway. */
export function extensionName({ name, attrs }: PlannedUnit): string | undefined {
  const old = plainAttributes(attrs).EXTNAME
  const given = [PRIMARY, defaultName(0)].includes(name) || /^HDU\d+$/.test(name)
  return given ||
    (typeof old === 'string' && [old, old.trim()].includes(name.replace(/_\d+$/, ''))) ||
    old === name
    ? undefined
    : name
}
