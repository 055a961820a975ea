import type { Scope } from '../base/scope'
import { claimName } from '../tree/names'
import { defaultName, type Entry, entryOf, type GroupNode, groupOf } from '../tree/nodes'
import { stemOf } from './file-names'
import type { OpenedInput } from './input'

/**
 * The variables of several inputs side by side. A lone unnamed array takes its file's name.
 * Where names would clash, each input becomes a group with its file's name.
 */
export async function merge(inputs: readonly OpenedInput[], scope: Scope): Promise<GroupNode> {
  const stems = new Set<string>()
  const parts: { stem: string; root: GroupNode; entries: readonly Entry[]; lone: boolean }[] = []
  for (const { label, root } of inputs) {
    const stem = claimName(stemOf(label), stems)
    const entries = await root.entries()
    const lone = entries.length === 1 && entries[0].name === defaultName(0)
    parts.push({ stem, root, lone, entries: lone ? [{ name: stem, open: entries[0].open }] : entries })
  }

  const entries = parts.flatMap((part) => part.entries)
  const attrs = parts.flatMap(({ root }) => Object.entries(root.attrs))
  const clash = firstRepeat(entries.map(({ name }) => name)) ?? firstRepeat(attrs.map(([name]) => name))
  if (clash === undefined) return groupOf(entries, Object.fromEntries(attrs))
  scope.warn(`more than one input has "${clash}", so each input is written under its file's name`)
  return groupOf(parts.map(({ stem, root, entries, lone }) => (lone ? entries[0] : entryOf(stem, root))))
}

function firstRepeat(names: readonly string[]): string | undefined {
  const seen = new Set<string>()
  return names.find((name) => seen.size === seen.add(name).size)
}
