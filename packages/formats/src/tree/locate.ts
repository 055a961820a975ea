import { at, placeOf } from '../base/locate'
import { type GroupNode, isGroup, type TreeNode } from './nodes'
import { mapTree } from './paths'

export function locateTree(root: GroupNode, file: string): GroupNode {
  const guard = (node: TreeNode, place: string): TreeNode => {
    if (node.kind === 'array') return { ...node, read: (region) => at(place, () => node.read(region)) }
    return isGroup(node) ? { ...node, entries: () => at(place, node.entries) } : node
  }
  return mapTree({ ...root, entries: () => at(file, root.entries) }, async (open, path) => {
    const place = placeOf(file, path)
    return guard(await at(place, open), place)
  })
}
