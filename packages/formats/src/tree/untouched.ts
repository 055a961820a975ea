/**
 * Knows the nodes that still have their file's values, which a writer may copy as they are stored. A node that gets
 * another `read`, `entries`, type or shape stops being one, unless whoever made it says that the values are the same.
 */
import { type DataType, type Layout, type Shape, sameShape } from '@ndfile/core'
import type { TreeNode } from './nodes'

/** What a node was when it was marked. It leads to no header, so that a node which drops its origin frees that. */
interface Mark {
  readonly originId: symbol
  readonly shape?: Shape
  readonly layout?: Layout
  /** An equal type is not enough: a cast asks for that very type, where the file may have one that only reads as it. */
  readonly type?: DataType
}

/** A mark is kept on the function that gives the values, as a WeakMap would slow each collection. */
const MARK = Symbol()

function accessOf(node: TreeNode): (object & { [MARK]?: Mark }) | undefined {
  return node.kind === 'array' ? node.read : node.kind === 'unsupported' ? undefined : node.entries
}

export function untouched<Node extends TreeNode>(node: Node): Node {
  const [access, originId] = [accessOf(node), node.origin?.id]
  const { layout, type } = node.kind === 'array' ? node : {}
  if (originId && access) access[MARK] = { originId, shape: node.shape, layout, type }
  return node
}

export function isUntouched(node: TreeNode): boolean {
  const mark = accessOf(node)?.[MARK]
  if (!mark || mark.originId !== node.origin?.id || !sameShape(mark.shape ?? [], node.shape ?? []))
    return false
  return node.kind !== 'array' || (mark.layout === node.layout && mark.type === node.type)
}

/** For a `wrapper` that gives the very values of `node`. */
export function sameValues<Node extends TreeNode>(node: TreeNode, wrapper: Node): Node {
  return wrapper !== node && isUntouched(node) ? untouched(wrapper) : wrapper
}
