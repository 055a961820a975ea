/** What `info` and `show` say about a node, short of its values. */
import { describeType, escapeUnprintable, isTime, leafTypes } from '@ndfile/core'
import type { UnsupportedNode, VariableNode } from '@ndfile/formats'

export function typeLabel({ type }: Pick<VariableNode, 'type'>): string {
  return escapeUnprintable(describeType(type))
}

export function storageNotes({ type, shape, dims, layout, compression }: VariableNode): string[] {
  return [
    ...(dims ? [escapeUnprintable(`(${dims.map((name) => name ?? '_').join(', ')})`)] : []),
    ...(layout === 'F' && shape.length > 1 ? ['F order'] : []),
    ...(leafTypes(type).some((leaf) => leaf.byteOrder === 'big') ? ['big-endian'] : []),
    ...(compression ? [escapeUnprintable(compression)] : []),
  ]
}

/** The JSON description of a variable. */
export function factsOf(name: string, node: VariableNode | UnsupportedNode): Record<string, unknown> {
  if (node.kind === 'unsupported') {
    return {
      name,
      dtype: 'unsupported',
      shape: node.shape ?? [],
      layout: null,
      className: node.className,
      reason: node.reason,
    }
  }
  const { type, shape, dims, layout, compression } = node
  return {
    name,
    dtype: type.dtype,
    shape,
    dims,
    layout,
    unit: isTime(type) ? type.unit : undefined,
    compression,
  }
}
