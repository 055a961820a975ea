/** Answers the page's questions about one file. */
import { jsonText, NDArray, NdfileError, sizeOf } from '@ndfile/core'
import { at, childPath, openContents, plainAttributes, Scope, withSparseMatrices } from '@ndfile/formats'
import type { Description, Reader } from '../protocol'
import { arrayView } from './array-view'
import { exportNode } from './export'
import { type Drawable, findItem, type Item, itemOf, wholeAmong } from './items'
import { openSource } from './sources'
import { tableView } from './table-view'
import type { View } from './view'

const MOST_SEARCHED = 20_000

/** As `--json` has them, since the page prints them as JSON. */
function exactAttributes({ attrs }: Item): Record<string, unknown> {
  const exact = (value: unknown): unknown =>
    JSON.parse(jsonText(value instanceof NDArray ? value.toJSON() : value))
  return Object.fromEntries(
    Object.entries(plainAttributes(attrs)).map(([name, value]) => [name, exact(value)]),
  )
}

/** The largest array at the top, where the file does not name what to show. */
async function firstPath(root: Item): Promise<string> {
  if (root.kind !== 'group' || 'default' in root.attrs) return '/'
  const members = await root.members()
  if (wholeAmong(members, root.label)) return '/'
  const weight = (item: Item): number =>
    item.kind === 'array' ? sizeOf(item.node.shape) : item.kind === 'group' ? 1.5 : 0
  const best = members.reduce((a, b) => (weight(b) > weight(a) ? b : a), members[0])
  return `/${best?.name ?? ''}`
}

export function createReader(): Reader {
  let opened: { root: Item; scope: Scope } | undefined
  const parts = new Map<string, string>()

  function current(): { root: Item; scope: Scope } {
    if (opened) return opened
    throw new NdfileError('usage', 'no file is open.')
  }

  async function viewOf(item: Drawable, part = ''): Promise<View> {
    const { label } = item
    return item.kind === 'array'
      ? arrayView(item.node, label, part)
      : tableView(item.node, label, part, current().scope)
  }

  async function withView<T>(
    path: string,
    use: (view: View, item: Item) => T | Promise<T>,
    part = parts.get(path),
  ): Promise<T> {
    const item = await findItem(current().root, path)
    if (item.kind === 'unreadable') throw new NdfileError('unsupported', item.reason)
    if (item.kind === 'group') throw new NdfileError('usage', `${path} is a group.`)
    return use(await viewOf(item, part), item)
  }

  async function describe(item: Item, path: string): Promise<Description> {
    const own = { name: item.name, attrs: exactAttributes(item) }
    if (item.kind === 'group') return own
    // The reason is told when its values are asked for.
    const view =
      item.kind === 'unreadable' ? undefined : await viewOf(item, parts.get(path)).catch(() => undefined)
    if (!view) return { ...own, content: 'unreadable' }
    const { type, shape, isPicture } = view
    return { ...own, content: { type, shape, isPicture } }
  }

  async function* pathsBelow(item: Item, path: string): AsyncGenerator<string> {
    for (const member of item.kind === 'group' ? await item.members() : []) {
      yield `${path}/${member.name}`
      yield* pathsBelow(member, `${path}/${member.name}`)
    }
  }

  return {
    async open(source, options, warn) {
      const scope = new Scope({ onWarning: (message) => warn(message) })
      const stored = await at(source.name, () => openSource(source, scope))
      const input = await openContents(stored, source.name, options, scope)
      const isNpz = input.format.name === 'npz'
      const tree = isNpz ? await withSparseMatrices(input.root, scope.warn, { asParts: false }) : input.root
      opened = { root: await itemOf(tree, '', '', scope), scope }
      return { format: input.format.name, path: await firstPath(opened.root) }
    },
    async describe(path) {
      const item = await findItem(current().root, path)
      const description = await describe(item, path)
      if (item.kind !== 'group') return description
      const members = await item.members()
      const children: Description[] = []
      for (const member of members) children.push(await describe(member, childPath(path, member.name)))
      return { ...description, children, whole: wholeAmong(members, item.label)?.name }
    },
    values: (path, selection) => withView(path, (view) => view.values(selection)),
    caption: (path, selection) =>
      withView(path, (view) => ({ ...view.caption(selection), part: parts.get(path) ?? '' })),
    choosePart: (path, part) => withView(path, () => void parts.set(path, part), part),
    export: (path, selection, format) =>
      withView(path, async (view, { label }) => {
        const node = await view.inFull(selection)
        const warnings: string[] = []
        const onWarning = (message: string): void => void warnings.push(message)
        return {
          file: await Scope.run({ onWarning }, (scope) => exportNode(node, label, format, scope)),
          warnings,
        }
      }),
    async paths(path) {
      const found: string[] = []
      for await (const below of pathsBelow(await findItem(current().root, path), path.replace(/\/$/, '')))
        if (found.push(below) >= MOST_SEARCHED) break
      return found
    },
  }
}
