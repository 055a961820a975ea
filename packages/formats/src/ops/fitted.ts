/** The tree that a writer is given, and ways through it that hold one node at a time. */

import type { Stored } from '@ndfile/core'
import { changed, type GroupNode, joinPath, type VariableNode } from '../tree/nodes'
import type { Region } from '../tree/region'

/** A group with every header read and every check passed, so that writing it cannot be refused halfway. */
export interface FittedGroup extends Omit<GroupNode, 'entries'> {
  readonly children: Children
}

interface Copyable {
  /** Whether `copies` took it, so that it has not been fitted. */
  readonly isCopy?: boolean
  /** For a writer that copies a node without reading it: tells what share of it has been done. */
  onCopied?(share: number): void
}

export type FittedNode = (FittedGroup | VariableNode) & Copyable

/** The way to open a node again, and the node for as long as it is held in memory. */
export interface Parked {
  node: FittedNode | undefined
  open(): Promise<FittedNode>
}

export type Member = FittedNode | Parked

export type Child = readonly [name: string, member: Member]

type Change = (node: FittedNode, name: string) => FittedNode | Promise<FittedNode>

/** The nodes of a group, in order. Where there are thousands, only their names stay in memory. */
export class Children {
  readonly #members: ReadonlyMap<string, Member>
  readonly #open: (name: string) => Promise<FittedNode>

  private constructor(members: ReadonlyMap<string, Member>, open: (name: string) => Promise<FittedNode>) {
    this.#members = members
    this.#open = open
  }

  static of(children: Iterable<Child> = []): Children {
    const members = new Map(children)
    return new Children(members, async (name) => {
      const member = members.get(name)
      if (!member) throw new RangeError(`the group has no "${name}"`)
      return 'kind' in member ? member : (member.node ?? member.open())
    })
  }

  get size(): number {
    return this.#members.size
  }

  has(name: string): boolean {
    return this.#members.has(name)
  }

  names(): string[] {
    return [...this.#members.keys()]
  }

  /** As they were given, before any `map`. */
  members(): Iterable<Child> {
    return this.#members
  }

  isHeld(name: string): boolean {
    const member = this.#members.get(name)
    return member !== undefined && ('kind' in member || member.node !== undefined)
  }

  /** Of a name that it has. */
  open(name: string): Promise<FittedNode> {
    return this.#open(name)
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<[name: string, node: FittedNode]> {
    for (const name of this.#members.keys()) yield [name, await this.#open(name)]
  }

  /** `change` is called once for a node that is held, and for any other each time that it is opened. */
  map(change: Change): Children {
    const kept = new Map<string, Promise<FittedNode>>()
    return new Children(this.#members, (name) => {
      const node = kept.get(name) ?? this.#open(name).then((given) => change(given, name))
      if (this.isHeld(name)) kept.set(name, node)
      return node
    })
  }

  /** Leaves out those for which `rename` gives nothing. */
  renamed(rename: (name: string) => string | undefined): Children {
    const [members, formerNames] = [new Map<string, Member>(), new Map<string, string>()]
    for (const [former, member] of this.#members) {
      const name = rename(former)
      if (name === undefined) continue
      members.set(name, member)
      if (name !== former) formerNames.set(name, former)
    }
    if (members.size === this.size && formerNames.size === 0) return this
    return new Children(members, (name) => this.#open(formerNames.get(name) ?? name))
  }
}

/** What stands for an item that is left out of a list, so that those after it keep their places. */
export const GAP: FittedGroup = { kind: 'list', shape: [0, 0], attrs: {}, children: Children.of() }

interface Changes {
  array?(variable: VariableNode & Copyable, path: string): FittedNode | Promise<FittedNode>
  /** It comes before the changes to its children. */
  group?(group: FittedGroup & Copyable, path: string): FittedGroup
}

/** A tree in which each node is changed when it is opened. */
export function mapFitted(root: FittedGroup, changes: Changes, prefix = ''): FittedGroup {
  const group = changes.group?.(root, prefix) ?? root
  const children = group.children.map((node, name) => {
    const path = joinPath(prefix, name)
    return node.kind === 'array' ? (changes.array?.(node, path) ?? node) : mapFitted(node, changes, path)
  })
  return changed(group, { children })
}

export function withoutPaths(root: FittedGroup, paths: ReadonlySet<string>): FittedGroup {
  if (paths.size === 0) return root
  return mapFitted(root, {
    group: (group, path) =>
      changed(group, {
        children: group.children.renamed((name) => (paths.has(joinPath(path, name)) ? undefined : name)),
      }),
  })
}

/** A node and all below it, each before its children. */
export async function* nodesOf(
  node: FittedNode,
  path = '',
): AsyncGenerator<[path: string, node: FittedNode]> {
  yield [path, node]
  if (node.kind === 'array') return
  for await (const [name, child] of node.children) {
    if (child.kind === 'array') yield [joinPath(path, name), child]
    else yield* nodesOf(child, joinPath(path, name))
  }
}

export async function* arraysOf(root: FittedGroup): AsyncGenerator<[path: string, variable: VariableNode]> {
  for await (const [path, node] of nodesOf(root)) if (node.kind === 'array') yield [path, node]
}

/** The children of a group that are arrays, for a writer that needs all at once. One that is not held opens for each read. */
export async function arraysSideBySide({ children }: FittedGroup): Promise<[string, VariableNode][]> {
  const arrays: [string, VariableNode][] = []
  for await (const [name, node] of children)
    if (node.kind === 'array')
      arrays.push([name, children.isHeld(name) ? node : standIn(node, children, name)])
  return arrays
}

function standIn(variable: VariableNode, children: Children, name: string): VariableNode {
  async function read(region: Region): Promise<Stored> {
    const node = await children.open(name)
    if (node.kind !== 'array') throw new TypeError(`"${name}" is no array`)
    return node.read(region)
  }
  const { type, shape, layout, attrs, isColumn, itemCost } = variable
  return { kind: 'array', type, shape, layout, attrs, isColumn, itemCost, read }
}
