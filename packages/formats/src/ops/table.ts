/**
 * A table is a record array, a 2-D array with `columns`, a group of columns of one length, or a list of like
 * groups: a struct array, or row objects. Here each becomes named columns.
 */
import {
  type Attributes,
  allocateStored,
  castStored,
  type DataType,
  numberType,
  refuseLoss,
  type Stored,
  sizeOf,
  squeezed,
  storedPerItem,
} from '@ndfile/core'
import { once } from '../base/once'
import type { Scope } from '../base/scope'
import { storedVariable } from '../storage/in-memory'
import { plainValue, sameAttributes } from '../tree/attributes'
import { claimName } from '../tree/names'
import {
  type Entry,
  entryOf,
  type GroupNode,
  listNode,
  type TreeNode,
  type VariableNode,
} from '../tree/nodes'
import { wholeRegion } from '../tree/region'
import { commonType } from './cast'
import { columnNames, UNITS } from './columns'
import { fieldsAsGroup } from './fields'
import { withUnitAxes } from './reshape'
import { sliced } from './slice'

export interface Table {
  readonly rows: number
  /**
   * Each opens as an array whose first axis is the rows, and which has no other axis where a cell is one value.
   * Where the cells are not of one type, or not all scalars, it opens as a list with an item for each row.
   */
  readonly columns: readonly Entry[]
}

/**
 * Reads headers only. The values of a list's column are read when that column is opened.
 * With `allowsGaps` the items of a list need not be alike, and what one lacks is an empty array.
 */
export async function tableOf(
  node: TreeNode,
  scope: Scope,
  { allowsGaps = false } = {},
): Promise<Table | undefined> {
  if (node.kind === 'array') return node.type.dtype === 'record' ? ofRecords(node, scope) : ofMatrix(node)
  if (node.kind === 'list') return ofRows(node, allowsGaps, scope)
  return node.kind === 'group' ? ofColumns(node) : undefined
}

function column(variable: VariableNode, unit?: string): VariableNode {
  return { ...variable, attrs: { ...variable.attrs, ...(unit && { [UNITS]: unit }) }, isColumn: true }
}

function unitsOf({ attrs }: VariableNode, count: number): readonly string[] {
  const units = plainValue(attrs[UNITS] ?? null)
  return Array.isArray(units) && units.length === count ? units : []
}

async function ofRecords(records: VariableNode, scope: Scope): Promise<Table | undefined> {
  const { type, shape } = records
  if (type.dtype !== 'record' || squeezed(shape).length > 1) return undefined
  const rows = sizeOf(shape)
  const units = unitsOf(records, type.fields.length)
  const fields = await fieldsAsGroup(
    shape.length === 1 ? records : withUnitAxes(records, [rows]),
    type,
    scope,
  ).entries()
  const columns = fields.map(({ name, open }, i) => ({
    name,
    open: () => open().then((field) => (field.kind === 'array' ? column(field, units[i]) : field)),
  }))
  return { rows, columns }
}

function ofMatrix(matrix: VariableNode): Table | undefined {
  const names = columnNames(matrix)
  if (!names) return undefined
  const units = unitsOf(matrix, names.length)
  const { columns: _, ...attrs } = matrix.attrs
  if (units.length > 0) delete attrs[UNITS]
  const bare = { ...matrix, origin: undefined, attrs }
  const taken = new Set<string>()
  const columns = names.map((name, i) => ({
    name: claimName(name, taken),
    open: async () => column(bare.shape.length === 1 ? bare : sliced(bare, `:, ${i}`), units[i]),
  }))
  return { rows: matrix.shape[0], columns }
}

async function ofColumns(group: GroupNode): Promise<Table | undefined> {
  const columns: Entry[] = []
  let rows: number | undefined
  for (const { name, open } of await group.entries()) {
    const node = asColumn(await open())
    const length = node?.shape?.[0]
    if (!node || length !== (rows ?? length)) return undefined
    rows = length
    columns.push(entryOf(name, node))
  }
  return rows === undefined ? undefined : { rows, columns }
}

/** A vector of any orientation is a column. Anything else is one only where its file says so. */
function asColumn(node: TreeNode): TreeNode | undefined {
  const { shape = [], isColumn } = node
  if (shape.length === 0 || node.kind === 'sparse') return undefined
  const isVector = isColumn ? sizeOf(shape.slice(1)) === 1 : squeezed(shape).length <= 1
  if (!isVector) return isColumn ? node : undefined
  if (node.kind !== 'array')
    return isColumn || node.kind === 'list' ? { ...node, shape: [sizeOf(shape)] } : undefined
  return isColumn || node.type.dtype !== 'record' ? column(withUnitAxes(node, [sizeOf(shape)])) : undefined
}

const GAP = entryOf(
  '',
  storedVariable(new Uint8Array(), { type: numberType('float64'), shape: [0], layout: 'C' }),
)

async function ofRows(list: GroupNode, allowsGaps: boolean, scope: Scope): Promise<Table | undefined> {
  const rows: Map<string, Entry>[] = []
  const names = new Set(list.fields)
  for (const item of await list.entries()) {
    const node = await item.open()
    if (node.kind !== 'group') return undefined
    const row = new Map((await node.entries()).map((entry) => [entry.name, entry]))
    for (const name of row.keys()) names.add(name)
    rows.push(row)
    if (!allowsGaps && Math.min(row.size, rows[0].size) < names.size) return undefined
  }
  if (names.size === 0) return undefined
  const cellsOf = (name: string): Entry[] => rows.map((row) => row.get(name) ?? GAP)
  const columns = [...names].map((name) => ({ name, open: once(() => gathered(cellsOf(name), scope)) }))
  return { rows: rows.length, columns }
}

/** Scalars of one type, or of types that one of them holds exactly, as an array. Their attributes must agree too. */
async function gathered(cells: readonly Entry[], scope: Scope): Promise<TreeNode> {
  const asList = { ...listNode([cells.length], (row) => cells[row].open()), isColumn: true }
  const scalars: { type: DataType; stored: Stored }[] = []
  let type: DataType | undefined
  let attrs: Attributes | undefined
  for (const { open } of cells) {
    scope.checkAborted()
    const cell = await open()
    if (cell.kind !== 'array' || sizeOf(cell.shape) !== 1) return asList
    type = type ? commonType(type, cell.type) : cell.type
    attrs ??= cell.attrs
    if (!type || !sameAttributes(attrs, cell.attrs)) return asList
    scalars.push({ type: cell.type, stored: await cell.read(wholeRegion(cell.shape)) })
  }
  if (!type || !attrs) return asList
  const all = allocateStored(type, cells.length)
  for (const [row, scalar] of scalars.entries()) {
    const stored = castStored(scalar.stored, 1, scalar.type, type, { onLoss: refuseLoss })
    for (let i = 0; i < stored.length; i++) all[row * storedPerItem(type) + i] = stored[i]
  }
  return column({ ...storedVariable(all, { type, shape: [cells.length], layout: 'C' }), attrs })
}
