/** Finding nodes by path, and going through a tree. */

import { checkLimit, NdfileError } from '@ndfile/core'
import { listNames, nearestName } from './names'
import {
  type Entry,
  type GroupNode,
  groupOf,
  isGroup,
  joinPath,
  LightEntry,
  type TreeNode,
  unsupportedNode,
  type Wanted,
} from './nodes'
import { sameValues } from './untouched'

export interface Placed<Node extends TreeNode = TreeNode> {
  readonly path: string
  readonly node: Node
}

/** Every node below a group, each before its children. `enters` can keep the walk out of a group. */
export async function* walk(
  root: GroupNode,
  enters: (group: GroupNode) => boolean = () => true,
): AsyncGenerator<Placed> {
  // An explicit stack: generators that delegate would cost every node its depth.
  const stack = [{ path: '', entries: (await root.entries()).values() }]
  for (let count = 1; stack.length > 0; count++) {
    const parent = stack[stack.length - 1]
    const next = parent.entries.next()
    if (next.done) {
      stack.pop()
      continue
    }
    checkLimit('variables', count)
    const path = joinPath(parent.path, next.value.name)
    const node = await next.value.open()
    yield { path, node }
    if (isGroup(node) && enters(node))
      checkLimit('nesting', stack.push({ path, entries: (await node.entries()).values() }))
  }
}

export async function findNode(root: GroupNode, name: string): Promise<Placed> {
  const placed = await lookUp(root, name)
  if (placed) return placed
  throw await notFound(root, name)
}

async function entriesOf(node: TreeNode, wanted?: Wanted): Promise<readonly Entry[]> {
  return isGroup(node) ? node.entries(wanted) : []
}

/** `inside` says what a node holds. */
export async function lookUp(root: TreeNode, name: string, inside = entriesOf): Promise<Placed | undefined> {
  if (typeof name !== 'string')
    throw new NdfileError('usage', `a name is a string, such as "arr_0"; found ${typeof name}.`)
  const path = name.replace(/^\/+/, '')
  const node = (await descend(root, name, inside)) ?? (path === '' ? root : await descend(root, path, inside))
  return node && { path, node }
}

/** Goes by prefix, not by segment, since an entry's own name may hold a slash. */
async function descend(
  parent: TreeNode,
  path: string,
  inside: typeof entriesOf,
): Promise<TreeNode | undefined> {
  const entries = await inside(parent, {
    has: (name) => name === path || path.startsWith(`${name}/`),
    only: path.split('/')[0],
  })
  const exact = entries.find((entry) => entry.name === path)
  if (exact) return exact.open()
  for (const entry of entries.filter(({ name }) => path.startsWith(`${name}/`))) {
    const node = await descend(await entry.open(), path.slice(entry.name.length + 1), inside)
    if (node) return node
  }
  return undefined
}

const NAMES_SEARCHED = 5000

/** `columns` are the paths of what can be named besides the nodes. */
export async function notFound(
  root: GroupNode,
  name: string,
  columns: readonly string[] = [],
): Promise<NdfileError> {
  const paths: string[] = []
  for await (const { path } of walk(root, (group) => group.kind === 'group')) {
    if (paths.push(path) >= NAMES_SEARCHED) break
  }
  paths.push(...columns.slice(0, NAMES_SEARCHED))
  const nearest = nearestName(name, paths)
  const hint = nearest ? ` Did you mean "${nearest}"?` : ''
  return new NdfileError(
    'not-found',
    `there is no variable "${name}".${hint} The file holds: ${listNames(paths) || 'nothing'}.`,
  )
}

/** A group in which each `/` in a name nests, unless the part before it is itself an entry's name. */
export function nestByPath(entries: readonly Entry[], depth = 0): GroupNode {
  checkLimit('nesting', depth)
  const taken = new Set(entries.map((entry) => entry.name))
  const nested = new Map<string, Entry[]>()
  const result: Entry[] = []
  for (const entry of entries) {
    const [, head, rest] = /^([^/]+)\/([^/].*)$/s.exec(entry.name) ?? []
    if (head === undefined || taken.has(head)) {
      result.push(entry)
      continue
    }
    const members = nested.get(head) ?? []
    if (members.length === 0) result.push({ name: head, open: async () => nestByPath(members, depth + 1) })
    members.push({ name: rest, open: entry.open })
    nested.set(head, members)
  }
  return groupOf(result)
}

/**
 * A tree in which each child is replaced by `change` when it is opened. Groups are entered afterwards.
 * `keepsValues` is a promise that no value changes.
 */
export function mapTree(
  group: GroupNode,
  change: (open: () => Promise<TreeNode>, path: string, parent: GroupNode) => Promise<TreeNode>,
  { keepsValues = false, prefix = '' } = {},
): GroupNode {
  async function openChild({ name, open }: Entry): Promise<TreeNode> {
    const path = joinPath(prefix, name)
    const node = await change(open, path, group)
    return isGroup(node) ? mapTree(node, change, { keepsValues, prefix: path }) : node
  }
  const mapped: GroupNode = {
    ...group,
    entries: async (wanted) =>
      (await group.entries(wanted)).map((entry) => new LightEntry(entry.name, entry, openChild)),
  }
  return keepsValues ? sameValues(group, mapped) : mapped
}

/** A tree in which a variable that is too damaged to open is a placeholder, and does not hide the others. */
export function withDamageListed(root: GroupNode): GroupNode {
  return mapTree(
    root,
    (open) =>
      open().catch((error: unknown) => {
        if (error instanceof NdfileError && error.code === 'corrupt')
          return unsupportedNode('damaged variable', error.message)
        throw error
      }),
    { keepsValues: true },
  )
}
