import { checkLimit, NdfileError } from '@ndfile/core'
import type { Scope } from '../base/scope'
import { byColumns } from '../ops/column-passes'
import { columnNames } from '../ops/columns'
import { allFields } from '../ops/field-passes'
import { readSparse } from '../ops/read'
import { denseVariable, type Matrix } from '../ops/sparse'
import { tableOf } from '../ops/table'
import { claimName } from '../tree/names'
import {
  defaultName,
  type GroupNode,
  isGroup,
  joinPath,
  type TreeNode,
  type UnsupportedNode,
  type VariableNode,
} from '../tree/nodes'
import { type Placed, walk } from '../tree/paths'

export interface Leaf extends Placed<VariableNode | UnsupportedNode> {
  /** Set where the node is this matrix with its zeros, which may be too many to go through. */
  readonly matrix?: Matrix
  /** Of a stored array: the table or matrix that it helps to store. */
  readonly partOf?: Whole
  /** Whether it is a field of a record array. */
  readonly isField?: boolean
  /** Of a column of a 2-D array: that array. */
  readonly columnOf?: Placed<VariableNode>
}

/** A table or a sparse matrix, which means something other than the arrays that it is stored as. */
export interface Whole extends Placed {
  /** Its columns, or the matrix. */
  readonly meant: readonly Leaf[]
}

/** Every array and placeholder of a tree. A record array gives its fields, as `name/field`. */
export async function leavesOf(
  root: GroupNode,
  scope: Scope,
  onGroup?: (path: string, group: GroupNode) => void,
): Promise<Leaf[]> {
  const leaves: Leaf[] = []
  // A name with a slash in it may have the path of something nested.
  const taken = new Set<string>()
  async function add(group: GroupNode, prefix: string, outer?: Whole): Promise<void> {
    onGroup?.(prefix, group)
    let inner: Whole | undefined
    for await (const placed of walk(group)) {
      const [path, node] = [joinPath(prefix, placed.path), placed.node]
      if (!inner || !path.startsWith(`${inner.path}/`)) inner = outer ?? (await wholeAt(path, node, scope))
      const partOf = outer ?? inner
      if (isGroup(node)) onGroup?.(path, node)
      else if (node.kind === 'array' && node.type.dtype === 'record')
        await add(allFields(node, node.type, scope), path, partOf)
      else
        checkLimit(
          'variables',
          leaves.push({ path: claimName(path, taken), node, partOf, isField: group !== root }),
        )
    }
  }
  await add(root, '', await wholeAt('', root, scope))
  return leaves
}

/** The leaves, with what each whole means in place of its parts. */
export function meantLeaves(leaves: readonly Leaf[], opens: (whole: Whole) => boolean = () => true): Leaf[] {
  const seen = new Set<Whole>()
  return leaves.flatMap((leaf) => {
    const { partOf } = leaf
    if (!partOf || !opens(partOf)) return [leaf]
    return seen.size < seen.add(partOf).size ? partOf.meant : []
  })
}

async function wholeAt(path: string, node: TreeNode, scope: Scope): Promise<Whole | undefined> {
  const sparse = node.kind === 'sparse' ? node : node.kind === 'group' ? node.asSparse : undefined
  const meant = await (sparse
    ? matrixLeaves(path || defaultName(0), sparse, scope)
    : columnLeaves(path, node, scope))
  return meant && { path, node, meant }
}

async function matrixLeaves(path: string, group: GroupNode, scope: Scope): Promise<Leaf[] | undefined> {
  try {
    const matrix = await readSparse(group)
    return [{ path, node: denseVariable(matrix), matrix }]
  } catch (error) {
    // Its arrays can still be looked at, a block at a time.
    if (!(error instanceof NdfileError) || (error.code !== 'corrupt' && error.code !== 'limit')) throw error
    scope.warn(`${path}: taken as its stored arrays: ${error.message}`)
    return undefined
  }
}

async function columnLeaves(path: string, node: TreeNode, scope: Scope): Promise<Leaf[] | undefined> {
  if (node.kind !== 'list' && !(node.kind === 'array' && columnNames(node))) return undefined
  const table = await tableOf(node.kind === 'array' ? byColumns(node, scope) : node, scope)
  const columnOf = node.kind === 'array' ? { path, node } : undefined
  const leaves: Leaf[] = []
  for (const { name, open } of table?.columns ?? []) {
    const [inner, column] = [joinPath(path, name), await open()]
    const isPlain = column.kind === 'array' && column.type.dtype !== 'record'
    const found = isPlain
      ? [{ path: inner, node: column, columnOf }]
      : await columnLeaves(inner, column, scope)
    if (!found) return undefined
    leaves.push(...found)
  }
  return leaves.length > 0 ? leaves : undefined
}
