/** What a schema's names and lists can stand for in a tree. */
import { once } from '../../base/once'
import type { Scope } from '../../base/scope'
import { fieldsAsGroup } from '../../ops/fields'
import { tableOf } from '../../ops/table'
import { type Entry, isGroup, type TreeNode } from '../../tree/nodes'

/** The entries of a group or a list, or the fields or columns of an array. */
export async function membersOf(node: TreeNode, scope: Scope): Promise<readonly Entry[] | undefined> {
  if (node.kind !== 'array') return isGroup(node) ? node.entries() : undefined
  const table = node.shape.length > 0 ? await tableOf(node, scope) : undefined
  if (table || node.type.dtype !== 'record') return table?.columns
  return fieldsAsGroup(node, node.type, scope).entries()
}

function byName(entries: readonly Entry[]): Map<string, Entry> {
  return new Map(entries.map((entry) => [entry.name, entry]))
}

/** The items of a list, or of the group that a format without lists has for one. */
export async function itemsOf(node: TreeNode): Promise<readonly Entry[] | undefined> {
  if (node.kind !== 'list' && node.kind !== 'group') return undefined
  const entries = await node.entries()
  if (node.kind === 'list') return entries
  const named = byName(entries)
  const items = entries.flatMap((_, index) => named.get(String(index)) ?? [])
  return items.length === entries.length ? items : undefined
}

export interface Members {
  /** For a message about a name that is missing. */
  names(): Promise<string[]>
  find(name: string): Promise<TreeNode | undefined>
}

/** `further` gives more names, and is asked only for one that is not among the entries. */
export function indexed(
  entries: readonly Entry[],
  scope: Scope,
  further: () => Promise<readonly Entry[] | undefined> = async () => undefined,
): Members {
  const own = byName(entries)
  const others = once(async () => byName((await further()) ?? []))

  /** Goes by prefix, not by segment, since a name may hold a slash. */
  async function descend(parents: Map<string, Entry>, path: string): Promise<TreeNode | undefined> {
    for (const { index } of path.matchAll(/\//g)) {
      const parent = await parents.get(path.slice(0, index))?.open()
      const found = parent && (await (await membersIn(parent, scope))?.find(path.slice(index + 1)))
      if (found) return found
    }
    return undefined
  }

  return {
    names: async () => [...(await others()).keys(), ...own.keys()],
    find: async (name) =>
      own.get(name)?.open() ??
      (await descend(own, name)) ??
      (await others()).get(name)?.open() ??
      descend(await others(), name),
  }
}

/** A struct array has its columns, beside its items. */
export async function membersIn(node: TreeNode, scope: Scope): Promise<Members | undefined> {
  const entries = await membersOf(node, scope)
  const columns = async (): ReturnType<typeof membersOf> => (await tableOf(node, scope))?.columns
  return entries && indexed(entries, scope, node.kind === 'list' ? columns : undefined)
}
