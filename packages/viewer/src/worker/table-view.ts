/** A table of any kind as rows of cells. Of a long one, the first rows are shown. */
import { formatShape, jsonText, NdfileError, resolveSlice, sizeOf } from '@ndfile/core'
import {
  arrayVariable,
  groupOf,
  readArray,
  type Scope,
  sliced,
  type Table,
  type TreeNode,
  tableOf,
  transformTree,
  withUnitAxes,
} from '@ndfile/formats'
import type { CellType } from '../protocol'
import { type Cells, cellTypeOf, readCells } from './cells'
import { counted, subscript, type View } from './view'

const MOST_ROWS = 100_000
const MOST_CELLS = 2 ** 20
/** A cell that holds more values than this shows only their shape. */
const MOST_IN_CELL = 64
/** All columns are as wide as the widest asks. */
const TEXT: CellType = { dtype: 'string', characters: 20 }

async function requireTable(node: TreeNode, scope: Scope): Promise<Table> {
  const table = await tableOf(node, scope)
  if (table) return table
  throw new NdfileError('corrupt', 'the columns of this table are no longer of one length.')
}

/** Gives the kind of node that the writers take for a table. */
async function rowsOf(node: TreeNode, slice: string, scope: Scope): Promise<TreeNode> {
  if (node.kind === 'array')
    return sliced(node.type.dtype === 'record' ? withUnitAxes(node, [sizeOf(node.shape)]) : node, slice)
  const { columns } = await requireTable(node, scope)
  return transformTree(groupOf(columns), { slice }, { label: '', keepsByteOrder: true, scope })
}

async function cellText(node: TreeNode): Promise<string> {
  if (node.kind !== 'array') return `${node.kind} ${node.shape ? formatShape(node.shape) : ''}`
  if (sizeOf(node.shape) > MOST_IN_CELL) return `${node.type.dtype} ${formatShape(node.shape)}`
  const array = await readArray(node)
  return array.dtype === 'string' && array.size === 1 ? array.item() : jsonText(array)
}

async function readColumn(column: TreeNode, rows: number): Promise<Cells> {
  if (column.kind === 'array' && column.shape.length === 1) return readCells(column)
  if (column.kind === 'unsupported') return Array(rows).fill(`${column.className} cannot be read`)
  const isSmall = column.kind === 'array' && sizeOf(column.shape.slice(1)) <= MOST_IN_CELL
  if (isSmall) return Array.from(await readArray(column), jsonText)
  const cells = column.kind === 'array' ? [] : await column.entries()
  const texts: string[] = []
  for (let row = 0; row < rows; row++)
    texts.push(
      await cellText(column.kind === 'array' ? sliced(column, String(row)) : await cells[row].open()),
    )
  return texts
}

function columnType(column: TreeNode): CellType {
  const type = column.kind === 'array' && column.shape.length === 1 ? cellTypeOf(column) : TEXT
  return 'dtype' in type && type.dtype === 'string' ? TEXT : type
}

export async function tableView(whole: TreeNode, label: string, part: string, scope: Scope): Promise<View> {
  const all = await requireTable(whole, scope)
  if (part !== '' && !resolveSlice(part, [all.rows])[0].kept)
    throw new NdfileError('usage', 'the slice of a table is a range of rows, such as 100:200.')
  const chosen = part === '' ? whole : await rowsOf(whole, part, scope)
  const table = await requireTable(chosen, scope)
  const rows = Math.min(table.rows, MOST_ROWS, Math.ceil(MOST_CELLS / table.columns.length))
  const columns: [string, CellType][] = []
  for (const { name, open } of table.columns) columns.push([name, columnType(await open())])
  return {
    type: { columns },
    shape: [rows],
    async values() {
      const head = await rowsOf(chosen, `:${rows}`, scope)
      // Each column of one array would read all of it again.
      const held = head.kind === 'array' ? arrayVariable(await readArray(head)) : head
      const cells: Cells[] = []
      for (const { open } of (await requireTable(held, scope)).columns)
        cells.push(await readColumn(await open(), rows))
      return { cells: Array.from({ length: rows }, (_, row) => cells.map((column) => column[row])) }
    },
    caption: () => ({
      title: label + subscript(part),
      facts: `table, ${counted(all.rows)} rows of ${counted(all.columns.length)} columns`,
      reduced:
        rows < table.rows
          ? `Shortened: the first ${counted(rows)} of ${counted(table.rows)} rows are shown. A slice, such as ${rows}:, shows others.`
          : undefined,
    }),
    inFull: async () => (chosen.kind === 'array' ? chosen : groupOf(table.columns)),
  }
}
