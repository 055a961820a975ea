/** A struct array, or an array of row objects, goes into text as a line for each item. */
import { decode, sizeOf, VARIABLE_STRING } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { tableOf } from '../../ops/table'
import { storedVariable } from '../../storage/in-memory'
import { type Entry, entryOf, type GroupNode, groupOf, type TreeNode } from '../../tree/nodes'
import { wholeRegion } from '../../tree/region'
import { cellFormatter } from './format-cells'

/** `undefined` unless the items are groups in which each value fits a cell. */
export async function listAsColumns(list: GroupNode, scope: Scope): Promise<GroupNode | undefined> {
  const table = await tableOf(list, scope, { allowsGaps: true })
  if (!table) return undefined
  const columns: Entry[] = []
  for (const { name, open } of table.columns) {
    const node = await open()
    const column =
      node.kind === 'list' ? ((await mixedCells(node)) ?? (await listAsColumns(node, scope))) : node
    if (!column) return undefined
    columns.push(entryOf(name, column))
  }
  return groupOf(columns, list.attrs)
}

/** Text has no types, so a column may mix them, and an empty array is an empty cell. */
async function mixedCells(list: GroupNode): Promise<TreeNode | undefined> {
  const texts: string[] = []
  for (const { open } of await list.entries()) {
    const cell = await open()
    if (cell.kind !== 'array' || sizeOf(cell.shape) > 1) return undefined
    const { type, shape } = cell
    if (type.dtype === 'record' || type.dtype === 'opaque') return undefined
    if (sizeOf(shape) === 0) texts.push('')
    else texts.push(cellFormatter(type, decode(await cell.read(wholeRegion(shape)), 1, type), String)(0))
  }
  const column = storedVariable(texts, { type: VARIABLE_STRING, shape: [texts.length], layout: 'C' })
  return { ...column, isColumn: true }
}
