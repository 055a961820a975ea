/**
 * Knows the nodes that still have their file's values, which a writer may copy as they are stored. A node that gets
 * another `read`, `entries`, type or shape stops being one, unless whoever made it says that the values are the same.
 */
import { sameShape } from '@ndfile/core'
import type { TreeNode, VariableNode } from './nodes'

/** The node as it was marked. It is kept on the function that gives the values, as a WeakMap would slow each collection. */
const MARKED = Symbol()

function accessOf(node: TreeNode): (object & { [MARKED]?: TreeNode }) | undefined {
  return node.kind === 'array' ? node.read : node.kind === 'unsupported' ? undefined : node.entries
}

export function untouched<Node extends TreeNode>(node: Node): Node {
  const access = accessOf(node)
  if (node.origin && access) access[MARKED] = node
  return node
}

export function isUntouched(node: TreeNode): boolean {
  const first = accessOf(node)?.[MARKED]
  if (!first || first.origin !== node.origin || !sameShape(first.shape ?? [], node.shape ?? [])) return false
  return first.kind !== 'array' || (node.kind === 'array' && sameElements(first, node))
}

/** An equal type is not enough: a cast asks for that very type, where the file may have one that only reads as it. */
function sameElements(a: VariableNode, b: VariableNode): boolean {
  return a.layout === b.layout && a.type === b.type
}

/** For a `wrapper` that gives the very values of `node`. */
export function sameValues<Node extends TreeNode>(node: TreeNode, wrapper: Node): Node {
  return wrapper !== node && isUntouched(node) ? untouched(wrapper) : wrapper
}
