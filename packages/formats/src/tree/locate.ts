import { at, placeOf } from '../base/locate'
import { type GroupNode, isGroup, type Read, type TreeNode } from './nodes'
import { mapTree } from './paths'
import { sameValues } from './untouched'

function locatedRead(read: Read, place: string): Read {
  const located =
    <Args extends unknown[], T>(work: (...args: Args) => Promise<T>) =>
    (...args: Args): Promise<T> =>
      at(place, () => work(...args))
  const { field, into, place: placeOfRegion } = read
  return Object.assign(located(read), {
    field: field && located(field),
    into: into && located(into),
    place: placeOfRegion && located(placeOfRegion),
  })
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
