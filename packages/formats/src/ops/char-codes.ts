import { parseType, type TypeSpec } from '@ndfile/core'
import type { GroupNode, VariableNode } from '../tree/nodes'
import { mapTree } from '../tree/paths'

/** A cast of a char array to uint16 means its codes, as does one to uint32 of an array that needs so many bits. */
export function sourceOfCast(variable: VariableNode, as: TypeSpec | undefined): VariableNode {
  const { codes } = variable
  if (!codes || as === undefined || variable.type.dtype !== 'string') return variable
  const { dtype } = parseType(as)
  return dtype === 'uint16' || (dtype === 'uint32' && codes.type.itemSize === 4)
    ? { ...codes, attrs: variable.attrs }
    : variable
}

export function withCharCodes(root: GroupNode, as: TypeSpec | undefined): GroupNode {
  if (as === undefined) return root
  return mapTree(root, async (open) => {
    const node = await open()
    return node.kind === 'array' ? sourceOfCast(node, as) : node
  })
}
