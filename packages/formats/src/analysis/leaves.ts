import { checkLimit } from '@ndfile/core'
import type { Scope } from '../base/scope'
import { fieldsAsGroup } from '../ops/fields'
import { claimName } from '../tree/names'
import { type GroupNode, isGroup, joinPath, type UnsupportedNode, type VariableNode } from '../tree/nodes'
import { type Placed, walk } from '../tree/paths'

export type Leaf = Placed<VariableNode | UnsupportedNode>

/** Every array and placeholder of a tree. A record array gives its fields, as `name/field`. */
export async function leavesOf(
  root: GroupNode,
  scope: Scope,
  onGroup?: (path: string, group: GroupNode) => void,
): Promise<Leaf[]> {
  const leaves: Leaf[] = []
  // A name with a slash in it may have the path of something nested.
  const taken = new Set<string>()
  async function add(group: GroupNode, prefix: string): Promise<void> {
    for await (const { path: inner, node } of walk(group)) {
      const path = joinPath(prefix, inner)
      if (isGroup(node)) onGroup?.(path, node)
      else if (node.kind === 'array' && node.type.dtype === 'record')
        await add(fieldsAsGroup(node, node.type, scope), path)
      else checkLimit('variables', leaves.push({ path: claimName(path, taken), node }))
    }
  }
  await add(root, '')
  return leaves
}
