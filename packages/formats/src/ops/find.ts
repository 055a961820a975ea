/** Finding by name, where a name may also be that of a table's column. */
import type { NdfileError } from '@ndfile/core'
import type { Scope } from '../base/scope'
import { type Entry, type GroupNode, isGroup, joinPath, type TreeNode } from '../tree/nodes'
import { lookUp, notFound, type Placed, walk, withDamageListed } from '../tree/paths'
import { fieldsAsGroup } from './fields'
import { type Table, tableOf } from './table'

const NODES_SEARCHED = 5000

/** What can be named inside a node besides its entries. Records have their fields whatever their shape. */
export async function columnsIn(node: TreeNode, scope: Scope): Promise<readonly Entry[]> {
  if (node.kind === 'group') return []
  const table = await tableOf(node, scope)
  if (table || node.kind !== 'array' || node.type.dtype !== 'record') return table?.columns ?? []
  return fieldsAsGroup(node, node.type, scope).entries()
}

async function tablesIn(root: GroupNode, scope: Scope): Promise<(Placed & Table)[]> {
  const tables = []
  let count = 0
  for await (const { path, node } of walk(withDamageListed(root), ({ kind }) => kind === 'group')) {
    if (++count > NODES_SEARCHED) return []
    const table = await tableOf(node, scope)
    if (table && (node.kind !== 'group' || table.columns.length > 1)) tables.push({ path, node, ...table })
  }
  return tables
}

/** The one table of a file, whose columns go by their own names too. */
export async function soleTable(root: GroupNode, scope: Scope): Promise<(Placed & Table) | undefined> {
  const tables = await tablesIn(root, scope)
  // MATLAB's struct of settings is also its struct array of one, so it counts only where nothing else does.
  const evident = tables.filter(({ node, rows }) => node.kind !== 'group' || rows !== 1)
  const candidates = evident.length > 0 ? evident : tables
  return candidates.length === 1 ? candidates[0] : undefined
}

/** The error for a name that is neither a variable nor a column. */
export async function noSuchName(root: GroupNode, name: string, scope: Scope): Promise<NdfileError> {
  const tables = (await tablesIn(root, scope)).filter(({ node }) => node.kind !== 'group')
  return notFound(
    root,
    name,
    tables.flatMap(({ path, columns }) => columns.map((column) => joinPath(path, column.name))),
  )
}

export async function findNamed(root: GroupNode, name: string, scope: Scope): Promise<Placed> {
  const withColumns = async (node: TreeNode): Promise<Entry[]> => [
    ...(isGroup(node) ? await node.entries() : []),
    ...(await columnsIn(node, scope)),
  ]
  const placed =
    (await lookUp(root, name)) ??
    (await lookUp(root, name, withColumns)) ??
    (await soleTable(root, scope).then((table) => table && lookUp(table.node, name, withColumns)))
  if (placed) return placed
  throw await noSuchName(root, name, scope)
}
