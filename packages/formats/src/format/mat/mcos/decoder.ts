import { type Attributes, NdfileError } from '@ndfile/core'
import { type TreeNode, unsupportedNode } from '../../../tree/nodes'
import type { MatValue } from '../value'
import type { Fields } from './plain'
import type { Subsystem } from './subsystem'

export interface Decoding {
  readonly subsystem: Subsystem
  /** Presents a value that is inside the object, and may be an object itself. */
  node(value: MatValue): Promise<TreeNode>
  warn(message: string): void
}

/** Presents an object of one of MATLAB's own classes as what it stands for. */
export type Decoder = (properties: Fields, decoding: Decoding) => Promise<TreeNode>

export function withAttributes<Node extends TreeNode>(node: Node, attrs: Partial<Attributes>): Node {
  const kept = Object.entries(attrs).filter(([, value]) => value !== undefined && value !== '')
  return { ...node, attrs: { ...node.attrs, ...Object.fromEntries(kept) } }
}

/** What is not understood is listed with the reason, and blocks nothing around it. */
export async function orPlaceholder(className: string, decode: () => Promise<TreeNode>): Promise<TreeNode> {
  try {
    return await decode()
  } catch (error) {
    if (!(error instanceof NdfileError) || error.code === 'io') throw error
    const remedy =
      error.code === 'unsupported'
        ? '. In MATLAB, convert it to a struct, a cell or an array, and save that.'
        : ''
    return unsupportedNode(className, error.message + remedy)
  }
}
