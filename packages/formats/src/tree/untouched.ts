/**
 * Knows the nodes that still have their file's values, which a writer may copy as they are stored. A node that gets
 * another `read`, `entries`, type or shape stops being one, unless whoever made it says that the values are the same.
 */
import { sameShape } from '@ndfile/core'
import type { TreeNode, VariableNode } from './nodes'

const marked = new WeakMap<object, TreeNode>()

function accessOf(node: TreeNode): object {
  return node.kind === 'array' ? node.read : node.kind === 'unsupported' ? node : node.entries
}

export function untouched<Node extends TreeNode>(node: Node): Node {
  if (node.origin) marked.set(accessOf(node), node)
  return node
}

export function isUntouched(node: TreeNode): boolean {
  const first = marked.get(accessOf(node))
  if (!first || first.origin !== node.origin || !sameShape(first.shape ?? [], node.shape ?? [])) return false
  return first.kind !== 'array' || (node.kind === 'array' && sameElements(first, node))
}

/** An equal type is not enough: a cast asks for that very type, where the file may have one that only reads as it. */
function sameElements(a: VariableNode, b: VariableNode): boolean {
  return a.layout === b.layout && a.type === b.type
}

/** For a `wrapper` that gives the very values of `node`. */
export function sameValues<Node extends TreeNode>(node: TreeNode, wrapper: Node): Node {
  return isUntouched(node) ? untouched(wrapper) : wrapper
}
