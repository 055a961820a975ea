import { NdfileError } from '@ndfile/core'
import {
  columnsAsRecords,
  costOf,
  entryOf,
  type GroupNode,
  groupOf,
  inLayout,
  lastName,
  planWrite,
  type Scope,
  type TreeNode,
  targetNamed,
  type VariableNode,
  writeBytes,
} from '@ndfile/formats'
import type { ExportFormat } from '../protocol'

/** The file is made in memory. */
const MOST_BYTES = 2 ** 30

/** One after another in a .npy file, NumPy would read only the first column. */
async function asRecords(table: GroupNode, scope: Scope): Promise<VariableNode> {
  const columns: [string, VariableNode][] = []
  for (const { name, open } of await table.entries()) {
    const column = await open()
    if (column.kind !== 'array' || column.type.itemSize === 0)
      throw new NdfileError(
        'unsupported',
        `the cells of "${name}" differ in size, which .npy cannot hold. Export .mat, or one column.`,
      )
    columns.push([name, inLayout(column, 'C', scope)])
  }
  return columnsAsRecords(columns)
}

export async function exportNode(
  node: TreeNode,
  label: string,
  format: ExportFormat,
  scope: Scope,
): Promise<File> {
  if (node.kind === 'array' && costOf(node) > MOST_BYTES)
    throw new NdfileError(
      'limit',
      'over 1 GiB is too much to export from a page. Give a slice, or use `ndfile convert`.',
    )
  const name = lastName(label) || 'table'
  const written = node.kind === 'group' && format === 'npy' ? await asRecords(node, scope) : node
  const root = written.kind === 'group' && format === 'csv' ? written : groupOf([entryOf(name, written)])
  const plan = await planWrite({ root, label: name }, targetNamed(format), {}, scope)
  return new File([await writeBytes(plan, {}, scope)], `${name}.${format}`)
}
