import { indicesOf, packedStrides, type Shape, sizeOf } from '@ndfile/core'
import { storedVariable } from '../../storage/in-memory'
import { entryOf, groupOf, listNode, type TreeNode } from '../../tree/nodes'
import { decodeItems, memberBytes, type Pointees, sequencesOf } from './items'
import { contains, type H5Type } from './types'

/**
 * Items of any type as a node in memory. Sequences become a list, and a compound that holds sequences
 * becomes a group of its members, since no record can hold them.
 */
export function materialize(type: H5Type, bytes: Uint8Array, shape: Shape, pointees: Pointees): TreeNode {
  if (type.kind === 'sequence') {
    const sequences = sequencesOf(type.base, bytes, pointees)
    const strides = packedStrides(shape, 'C', 1)
    const items = Array.from(
      indicesOf(shape, 'F'),
      (index) => sequences[index.reduce((at, i, axis) => at + i * strides[axis], 0)],
    )
    const nodes = items.map((item) => materialize(type.base, item.bytes, [item.count], pointees))
    return listNode(shape, async (index) => nodes[index])
  }
  if (type.kind === 'array') return materialize(type.base, bytes, [...shape, ...type.shape], pointees)
  if (type.kind === 'compound' && contains(type, 'sequence')) {
    return groupOf(
      type.members.map((member) =>
        entryOf(
          member.name,
          materialize(member.type, memberBytes(bytes, type.size, member), shape, pointees),
        ),
      ),
    )
  }
  const items = decodeItems(type, bytes, sizeOf(shape), pointees)
  return storedVariable(items.stored, { type: items.type, shape, layout: 'C' })
}
