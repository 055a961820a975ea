/**
 * A file's tree as the page shows it. A table is a group of its columns, with the whole as one more member, and so is
 * a sparse matrix of its arrays. The names of members that are not in the file stand in brackets.
 */
import { type Attributes, messageOf, NdfileError } from '@ndfile/core'
import {
  claimName,
  denseVariable,
  type Entry,
  fieldsAsGroup,
  type GroupNode,
  joinPath,
  once,
  readSparse,
  type Scope,
  type TreeNode,
  tableOf,
  type VariableNode,
} from '@ndfile/formats'

/** `label` is the name in the file. */
type Content = { readonly label: string; readonly attrs: Attributes } & (
  | { readonly kind: 'array'; readonly node: VariableNode }
  | { readonly kind: 'table'; readonly node: TreeNode }
  | { readonly kind: 'unreadable'; readonly reason: string }
  | { readonly kind: 'group'; members(): Promise<Item[]> }
)

export type Item = Content & { readonly name: string }
export type Drawable = Extract<Item, { kind: 'array' | 'table' }>

const [TABLE, MATRIX] = ['(table)', '(matrix)']

/** More members than this are dealt into groups, so that few headers are read and few rows drawn at a time. */
const PAGE = 500

/** Telling whether a list is a table opens all of it. */
const MOST_ROWS_IN_LIST = 100_000

/** H5Web takes a slash for the end of a name. */
function uniquelyNamed(items: readonly Item[]): Item[] {
  const taken = new Set<string>()
  return items.map((item) => ({
    ...item,
    name: claimName(item.name.replaceAll('/', '∕') || '(no name)', taken),
  }))
}

function group(name: string, label: string, attrs: Attributes, members: () => Promise<Item[]>): Item {
  return { kind: 'group', name, label, attrs, members: once(async () => uniquelyNamed(await members())) }
}

async function itemsOf(entries: readonly Entry[], parent: string, scope: Scope): Promise<Item[]> {
  const items: Item[] = []
  if (entries.length <= PAGE) {
    for (const entry of entries) items.push(await openItem(entry, parent, scope))
    return items
  }
  let size = PAGE
  while (size * PAGE < entries.length) size *= PAGE
  for (let start = 0; start < entries.length; start += size) {
    const page = entries.slice(start, start + size)
    items.push(
      group(`(${page[0].name} … ${page[page.length - 1].name})`, parent, {}, () =>
        itemsOf(page, parent, scope),
      ),
    )
  }
  return items
}

async function openItem({ name, open }: Entry, parent: string, scope: Scope): Promise<Item> {
  const label = joinPath(parent, name)
  try {
    return await itemOf(await open(), name, label, scope)
  } catch (error) {
    if (!(error instanceof NdfileError)) throw error
    return { kind: 'unreadable', name, label, attrs: {}, reason: messageOf(error) }
  }
}

async function arrayItem(node: VariableNode, name: string, label: string, scope: Scope): Promise<Item> {
  const { attrs, type, shape } = node
  const table = shape.length > 0 && (await tableOf(node, scope))
  if (table) {
    const wholes: Item[] = [{ kind: 'table', name: TABLE, label, attrs, node }]
    if (type.dtype !== 'record') wholes.push({ kind: 'array', name: MATRIX, label, attrs, node })
    return group(name, label, attrs, async () => [...wholes, ...(await itemsOf(table.columns, label, scope))])
  }
  if (type.dtype === 'record') return itemOf(fieldsAsGroup(node, type, scope), name, label, scope)
  return { kind: 'array', name, label, attrs, node }
}

async function isTable(node: GroupNode, count: number, scope: Scope): Promise<boolean> {
  if (count > (node.kind === 'list' ? MOST_ROWS_IN_LIST : PAGE)) return false
  // A member that cannot be opened says so by itself.
  const table = await tableOf(node, scope).catch(() => undefined)
  return table !== undefined && table.rows > 1 && table.columns.length > 1
}

export async function itemOf(node: TreeNode, name: string, label: string, scope: Scope): Promise<Item> {
  const { attrs } = node
  if (node.kind === 'array') return arrayItem(node, name, label, scope)
  if (node.kind === 'unsupported')
    return {
      kind: 'unreadable',
      name,
      label,
      attrs,
      reason: `${node.className} cannot be read: ${node.reason}`,
    }
  async function members(parent: GroupNode): Promise<Item[]> {
    const entries = await parent.entries()
    const items = await itemsOf(entries, label, scope)
    if (parent.kind === 'sparse') {
      const dense = { name: MATRIX, open: async () => denseVariable(await readSparse(parent)) }
      return [{ ...(await openItem(dense, label, scope)), label }, ...items]
    }
    if (!(await isTable(parent, entries.length, scope))) return items
    return [{ kind: 'table', name: TABLE, label, attrs, node: parent }, ...items]
  }
  return group(name, label, attrs, () => members(node))
}

/** The member that stands for a whole group, if one does. */
export function wholeAmong(members: readonly Item[], label: string): Item | undefined {
  return members.find((member) => member.kind !== 'group' && member.label === label)
}

export async function findItem(root: Item, path: string): Promise<Item> {
  let item = root
  for (const name of path.split('/').filter(Boolean)) {
    const member = item.kind === 'group' && (await item.members()).find((one) => one.name === name)
    if (!member) throw new NdfileError('not-found', `there is nothing at ${path}.`)
    item = member
  }
  return item
}
