/** The text of `show`: each table as a grid, each sparse matrix as a matrix, and other arrays as NumPy has them. */
import { checkLimit, escapeUnprintable, SUMMARY_THRESHOLD, sizeOf } from '@ndfile/core'
import {
  defaultName,
  denseVariable,
  type GroupNode,
  isGroup,
  joinPath,
  keepingRows,
  readSparse,
  type Scope,
  type TreeNode,
  tableOf,
  warnOfLongDoubles,
} from '@ndfile/formats'
import { typeLabel } from './facts'
import { type GridColumn, printStored, printTable, suitsGrid, variableColumn } from './grid'
import { printLines } from './messages'
import { counted, humanShape, painterFor } from './style'
import { renderValues } from './values'

export async function printContents(root: GroupNode, all: boolean, scope: Scope): Promise<void> {
  const paint = painterFor(process.stdout)
  let count = 0
  function title(path: string, kind: string, size = ''): Promise<void> {
    const parts = [paint('bold', escapeUnprintable(path)), paint('cyan', kind), size]
    return printLines([...(count++ > 0 ? [''] : []), parts.filter(Boolean).join('  ')])
  }

  async function show(node: TreeNode, path: string, depth: number): Promise<void> {
    checkLimit('nesting', depth)
    const sparse = node.kind === 'sparse' ? node : node.kind === 'group' && node.asSparse
    if (sparse) return showSparse(sparse, path || defaultName(0))
    const grid = await gridOf(node, path, scope)
    if (grid) {
      await title(path, 'table', `${counted(grid.rows, 'row')} × ${counted(grid.columns.length, 'column')}`)
      await printTable(grid.rows, grid.columns, all)
    } else if (isGroup(node)) {
      for (const { name, open } of await node.entries()) {
        checkLimit('variables', count)
        await show(await open(), joinPath(path, name), depth + 1)
      }
    } else if (node.kind === 'array') {
      warnOfLongDoubles(node.type, (message) => scope.warn(`${path}: ${message}`))
      const values = await renderValues(node, all)
      await title(path, typeLabel(node), humanShape(node.shape))
      await printLines([values])
    } else {
      await title(path, 'unsupported')
      await printLines([escapeUnprintable(`${node.className}: ${node.reason}`)])
    }
  }

  async function showSparse(group: GroupNode, path: string): Promise<void> {
    const matrix = await readSparse(group)
    await title(path, `sparse ${matrix.dtype}`, `${humanShape(matrix.shape)}, ${matrix.nnz} stored`)
    if (sizeOf(matrix.shape) > SUMMARY_THRESHOLD) return printStored(matrix, all)
    await printLines([await renderValues(denseVariable(matrix), all)])
  }

  await show(root, '', 0)
}

/** Arrays that merely stand side by side make a grid only if there are several, of several rows. */
async function gridOf(
  node: TreeNode,
  path: string,
  scope: Scope,
): Promise<{ rows: number; columns: GridColumn[] } | undefined> {
  const table = await tableOf(node.kind === 'array' ? keepingRows(node) : node, scope)
  if (!table?.columns.length || (node.kind === 'array' && node.shape.length === 0)) return undefined
  if (node.kind === 'group' && (table.rows < 2 || table.columns.length < 2)) return undefined
  const columns: GridColumn[] = []
  for (const { name, open } of table.columns) {
    const column = await open()
    if (column.kind !== 'array' || !suitsGrid(column)) return undefined
    warnOfLongDoubles(column.type, (message) => scope.warn(`${joinPath(path, name)}: ${message}`))
    columns.push(variableColumn(name, column))
  }
  return { rows: table.rows, columns }
}
