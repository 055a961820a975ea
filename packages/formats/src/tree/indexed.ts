import { once } from '../base/once'
import { changed, type Entry, type GroupNode, isGroup, LightEntry, type TreeNode } from './nodes'

/** Fewer are cheaper than a listing, which may lie all over a remote file. */
const LOOKUPS_BEFORE_INDEX = 64

const MOST_GROUPS_KEPT = 16

/** By the first step of their names, which may hold slashes. */
function indexOf(entries: readonly Entry[]): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>()
  for (const entry of entries) {
    const [step] = entry.name.split('/', 1)
    if (!index.get(step)?.push(entry)) index.set(step, [entry])
  }
  return index
}

/** A tree in which finding each of thousands of nodes does not go through all of its neighbours. */
export function indexed(group: GroupNode): GroupNode {
  // A group that cannot be listed may still be asked for a name.
  const index = once(() => group.entries().then(indexOf, () => undefined))
  const groups = new Map<string, GroupNode>()
  let lookups = 0

  async function openKept({ name, open }: Entry): Promise<TreeNode> {
    const node = groups.get(name) ?? (await open())
    if (!isGroup(node) || groups.get(name) === node) return node
    if (groups.size >= MOST_GROUPS_KEPT) groups.clear()
    const inner = indexed(node)
    groups.set(name, inner)
    return inner
  }

  return changed(group, {
    async entries(wanted) {
      if (wanted?.only === undefined) return group.entries(wanted)
      const known = ++lookups > LOOKUPS_BEFORE_INDEX ? (await index())?.get(wanted.only) : undefined
      return (known ?? (await group.entries(wanted))).map(
        (entry) => new LightEntry(entry.name, entry, openKept),
      )
    },
  })
}
