import { at, placeOf } from '../base/locate'
import { changed, type GroupNode, isGroup, type Read, type TreeNode } from './nodes'
import { mapTree } from './paths'
import type { Region } from './region'
import { sameValues } from './untouched'

/** The same read, whose errors name `where` unless they name a place already. */
export function locatedRead(read: Read, where: string): Read {
  if (read.isLocated) return read
  const { field, into, place, parts } = read
  const shortcuts: Omit<Read, never> = {
    field: field && ((wanted, region) => at(where, () => field(wanted, region))),
    into: into && ((target, region, use) => at(where, () => into(target, region, use))),
    place: place && ((region) => at(where, () => place(region))),
    parts,
    isLocated: true,
  }
  return Object.assign((region: Region) => at(where, () => read(region)), shortcuts)
}

function located(node: TreeNode, place: string): TreeNode {
  if (node.kind === 'array')
    return node.read.isLocated ? node : changed(node, { read: locatedRead(node.read, place) })
  return isGroup(node) ? changed(node, { entries: (wanted) => at(place, () => node.entries(wanted)) }) : node
}

export function locateTree(root: GroupNode, file: string): GroupNode {
  return mapTree(
    changed(root, { entries: (wanted) => at(file, () => root.entries(wanted)) }),
    async (open, path) => {
      const place = placeOf(file, path)
      const node = await at(place, open)
      return sameValues(node, located(node, place))
    },
    { keepsValues: true },
  )
}
