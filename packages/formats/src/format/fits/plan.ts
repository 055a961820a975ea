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
import { withUnitAxes } from '../../ops/reshape'
import type { FittedGroup, FittedNode } from '../../ops/writer'
import { foldLastAxis } from '../../storage/in-memory'
import { plainAttributes } from '../../tree/attributes'
import { defaultName, joinPath, type VariableNode } from '../../tree/nodes'
import { isMarkerAttribute } from '../../tree/undefined'
import { HeaderOrigin } from './cards'
import { letterOf, oldColumns, oldMarkers } from './old-header'
import { PRIMARY } from './read'
import type { TablePlan } from './write-cells'
import { type DataUnit, type HeapColumn, imageUnit, NO_DATA, tableUnit } from './write-data'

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

export function planUnits(group: FittedGroup, reporter: Reporter, prefix = ''): PlannedUnit[] {
  const absorbed = new Set<FittedNode>()
  return [...group.children].flatMap(([key, node]): PlannedUnit[] => {
    const name = joinPath(prefix, key)
    if (absorbed.has(node)) return []
    if (node.kind !== 'array') {
      const table = columnsUnit(name, node, reporter)
      if (table) return [table]
      const own =
        Object.keys(node.attrs).length > 0 || node.children.size === 0
          ? [{ name, data: NO_DATA, attrs: node.attrs }]
          : []
      return [...own, ...planUnits(node, reporter, name)]
    }
    const heap: HeapColumn[] = []
    for (const [other, list] of node.type.dtype === 'record' ? group.children : []) {
      const cells = other.startsWith(`${key}/`) ? cellsOf(list, node.shape[0]) : undefined
      if (!cells) continue
      absorbed.add(list)
      if (cells.length > 0) heap.push({ name: other.slice(key.length + 1), cells })
    }
    return [{ name, attrs: node.attrs, data: withOldScaling(dataUnit(name, node, heap, reporter), node) }]
  })
}

/** A group that is all columns, as a MATLAB table is, becomes one binary table. */
function columnsUnit(
  name: string,
  { children, attrs }: FittedGroup,
  reporter: Reporter,
): PlannedUnit | undefined {
  const columns = [...children].filter(
    (child): child is [string, VariableNode] => child[1].kind === 'array' && child[1].isColumn === true,
  )
  const isTable =
    columns.length === children.size &&
    columns.every(([, { shape }]) => shape.length > 0 && shape[0] === columns[0][1].shape[0])
  if (!isTable || columns.length === 0) return undefined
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

/** The items of a list, if they can be a variable-length column of so many rows. */
function cellsOf(list: FittedNode, rows: number): VariableNode[] | undefined {
  const items = list.kind === 'list' ? [...list.children.values()] : undefined
  const cells = items?.filter(
    (item): item is VariableNode =>
      item.kind === 'array' &&
      item.type.dtype !== 'record' &&
      item.shape.length === (item.type.dtype === 'string' ? 0 : 1),
  )
  return cells?.length === rows &&
    items?.length === rows &&
    cells.every(({ type }) => type.dtype === cells[0].type.dtype)
    ? cells
    : undefined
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
