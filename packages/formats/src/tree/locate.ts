import { at, placeOf } from '../base/locate'
import { type GroupNode, isGroup, type Read, type TreeNode } from './nodes'
import { mapTree } from './paths'
import { sameValues } from './untouched'

function locatedRead(read: Read, place: string): Read {
  const { field } = read
  const whole: Read = (region) => at(place, () => read(region))
  const one: Read['field'] = field && ((wanted, region) => at(place, () => field(wanted, region)))
  return one ? Object.assign(whole, { field: one }) : whole
}

export function locateTree(root: GroupNode, file: string): GroupNode {
  const guard = (node: TreeNode, place: string): TreeNode => {
    if (node.kind === 'array') return { ...node, read: locatedRead(node.read, place) }
    return isGroup(node) ? { ...node, entries: (wanted) => at(place, () => node.entries(wanted)) } : node
  }
  return mapTree(
    { ...root, entries: (wanted) => at(file, () => root.entries(wanted)) },
    async (open, path) => {
      const place = placeOf(file, path)
      const node = await at(place, open)
      return sameValues(node, guard(node, place))
    },
    { keepsValues: true },
  )
}
