/** Grows an array of a store, or adds arrays to it. */
import { axesOf, describeType, dimsFrom, isInteger, NdfileError, option, sameType } from '@ndfile/core'
import type { FolderDraft } from '../../base/folder'
import { Scope } from '../../base/scope'
import type { GrowOptions, Rows } from '../../ops/append/adders'
import { ALONE, nameTaken, withFreeNames } from '../../ops/append/arrays'
import { conformRows, firstRows } from '../../ops/append/rows'
import { concatenated } from '../../ops/concat'
import { Children, type FittedGroup, type FittedNode } from '../../ops/fitted'
import { checkSameMeaning, checkSameUnits } from '../../ops/meaning'
import { inLayout, keepingLastSlab } from '../../ops/reorder'
import { soleNode } from '../../ops/select'
import { boxOf } from '../../ops/slice'
import { type Contents, planWrite } from '../../ops/write'
import { listNames } from '../../tree/names'
import { defaultName, entryOf, type GroupNode, joinPath, type VariableNode } from '../../tree/nodes'
import { lookUp, nestByPath, type Placed } from '../../tree/paths'
import { wholeRegion } from '../../tree/region'
import { fileShape, type Version, type ZarrArray } from './array'
import { AxisNames } from './axis-names'
import { type Catalog, openCatalog } from './catalog'
import { zarr2, zarr3 } from './format'
import type { JsonObject } from './json'
import { DIMENSIONS, DOCUMENTS } from './names'
import type { Document } from './plan'
import { rootOf } from './read'
import { updateDocuments } from './update'
import { arrayFromV2 } from './v2'
import { arrayFromV3 } from './v3'
import { planFor, writeStore } from './write'
import { writeFiles } from './write-files'

interface Opened {
  readonly catalog: Catalog
  readonly root: GroupNode
}

/** Why new chunks could not be made as the old ones were, or not exactly. */
function obstacleIn({ order, codecs, shards }: ZarrArray): string | undefined {
  if (!order.every((axis, i) => axis === (order[0] > 0 ? order.length - 1 - i : i))) return 'its transpose'
  if (shards.length > 1 || shards.some(({ indexAt, codecs }) => indexAt === 'start' || codecs.length > 0))
    return 'its kind of shard'
  const delta = codecs.find((step) => step.name === 'delta')
  return delta && !(isInteger(delta.type) && sameType(delta.type, delta.stored))
    ? `a delta filter to ${describeType(delta.stored)}, which may change values`
    : undefined
}

/** The files at the end of the array are written anew, with their old rows and then the new ones. */
async function writeRows(
  draft: FolderDraft,
  path: string,
  array: ZarrArray,
  old: VariableNode,
  rows: VariableNode,
  scope: Scope,
): Promise<void> {
  const [length, ...rowShape] = old.shape
  const [step] = fileShape(array)
  const kept = { start: length - (length % step), step: 1, count: length % step }
  const parts = [boxOf(old, [kept, ...wholeRegion(rowShape)]), rows].map((part) =>
    keepingLastSlab(inLayout(part, 'C', scope)),
  )
  const variable = concatenated(array.type, [kept.count, rows.shape[0]], rowShape, (index) => parts[index])
  await writeFiles(draft, { path, variable, array: { ...array, shape: variable.shape } }, scope, {
    firstRow: kept.start / step,
  })
}

export class GrowingStore {
  /** The array or group that the target names, where it lies inside a larger store. */
  readonly #inner: string
  readonly #options: GrowOptions
  readonly #newVersion: Version
  readonly #scope: Scope
  /** The arrays whose axes have been compared with their neighbours'. */
  readonly #compared = new Set<string>()

  constructor(inner: string, newVersion: Version, options: GrowOptions, scope: Scope) {
    this.#inner = inner
    this.#newVersion = newVersion
    this.#options = options
    this.#scope = scope
  }

  async #open(draft: FolderDraft): Promise<Opened | undefined> {
    if ((await draft.list('')).length === 0) return undefined
    const catalog = await openCatalog(draft, [3, 2])
    const quiet = new Scope({ signal: this.#scope.signal, onWarning: () => {} })
    return { catalog, root: await rootOf({ folder: draft, catalog, options: ALONE, scope: quiet }) }
  }

  async #chosen({ root }: Opened): Promise<Placed | undefined> {
    const { name } = this.#options
    if (name !== undefined) return lookUp(root, joinPath(this.#inner, name))
    const top = await lookUp(root, this.#inner)
    if (top?.node.kind !== 'group') return top
    if ((await top.node.entries()).length === 0) return undefined
    const { path, node } = await soleNode(top.node, 'array', `Choose one with ${option('name')}.`)
    return { path: joinPath(this.#inner, path), node }
  }

  /** An array that the store lacks is created. */
  async addRows(draft: FolderDraft, given: Rows): Promise<void> {
    const opened = await this.#open(draft)
    const found = opened && (await this.#chosen(opened))
    if (!found) {
      const root = nestByPath([
        entryOf(this.#options.name ?? defaultName(0), firstRows(given, this.#options)),
      ])
      return this.#add(draft, opened, { root, label: 'the new rows' }, true)
    }
    const { catalog } = opened
    const { path: name, node } = found
    const path = catalog.root.array ? '' : name
    const described = await catalog.describe(path)
    if (node.kind === 'unsupported')
      throw new NdfileError('unsupported', `"${name}" cannot grow: ${node.reason}`)
    if (node.kind !== 'array' || !described?.array)
      throw new NdfileError('usage', `"${name}" is not an array that can grow.`)
    const { version, attributes } = described
    const array = version === 2 ? arrayFromV2(described.array) : arrayFromV3(described.array)
    const obstacle = obstacleIn(array)
    if (obstacle)
      throw new NdfileError(
        'unsupported',
        `"${name}" can be read but not grown, because of ${obstacle}. Convert the store to a new one, and append to that.`,
      )
    checkSameMeaning(node, given.variable, `"${name}" and the new rows`)
    checkSameUnits(node, given.variable, name, this.#options.lossy, this.#scope.warn)
    const rows = conformRows(given, node)
    if (rows.shape[0] === 0) return
    await writeRows(draft, path, array, node, rows, this.#scope)

    const shape = node.shape.with(0, node.shape[0] + rows.shape[0])
    const dims = this.#compared.has(path)
      ? undefined
      : (await AxisNames.beside(catalog, path)).afterGrowth(described, shape, name, this.#scope)
    this.#compared.add(path)
    const grown: JsonObject = { ...described.array, shape: shape.map(BigInt) }
    await updateDocuments(
      draft,
      version === 3
        ? [[joinPath(path, DOCUMENTS.node), dims ? { ...grown, dimension_names: dims } : grown]]
        : [
            ...(dims
              ? [[joinPath(path, DOCUMENTS.attributes), { ...attributes, [DIMENSIONS]: dims }] as const]
              : []),
            [joinPath(path, DOCUMENTS.array), grown],
          ],
    )
  }

  async addArrays(draft: FolderDraft, contents: Contents): Promise<void> {
    const opened = await this.#open(draft)
    if (!opened) return this.#add(draft, opened, contents, false)
    const attrs = Object.keys(contents.root.attrs)
    if (attrs.length > 0)
      this.#scope.warn(
        `an append leaves the store's own attributes as they are, without: ${listNames(attrs)}`,
      )
    const taken = new Set(await opened.catalog.candidates(this.#inner))
    return this.#add(draft, opened, await withFreeNames(contents, taken), false)
  }

  async #add(
    draft: FolderDraft,
    opened: Opened | undefined,
    contents: Contents,
    extendable: boolean,
  ): Promise<void> {
    const [scope, catalog] = [this.#scope, opened?.catalog]
    const version = catalog?.version ?? this.#newVersion
    const options = { ...this.#options, extendable }
    const inside = this.#inner === '' ? contents.root : nestByPath([entryOf(this.#inner, contents.root)])
    const { root } = await planWrite(
      { ...contents, root: inside },
      version === 2 ? zarr2 : zarr3,
      options,
      scope,
    )
    const present = new Set<string>()
    const named = catalog ? await entering(catalog, root, '', present, scope) : root
    const plan = await planFor(named, version, options, scope)
    if (!catalog) return writeStore(draft, plan, scope)
    const added: Document[] = []
    for await (const { path, planned, documents } of plan.members()) {
      if (planned) await writeFiles(draft, planned, scope)
      if (!present.has(path)) added.push(...documents)
    }
    await updateDocuments(draft, added)
  }
}

/** Checks new members against a group that the store has, and gives their axes names that suit it. */
async function entering(
  catalog: Catalog,
  group: FittedGroup,
  path: string,
  present: Set<string>,
  scope: Scope,
): Promise<FittedGroup> {
  if ((await catalog.describe(path))?.array)
    throw path === ''
      ? new NdfileError(
          'usage',
          'this store is one array, and no group. Rows can be appended to it, and arrays cannot.',
        )
      : nameTaken(path)
  present.add(path)
  const names = await AxisNames.within(catalog, path)
  const children = new Map<string, FittedNode>()
  for await (const [name, node] of group.children) {
    const inner = joinPath(path, name)
    const isTaken = (await catalog.describe(inner)) !== undefined
    if (isTaken && node.kind !== 'group') throw nameTaken(inner)
    if (node.kind !== 'array')
      children.set(name, isTaken ? await entering(catalog, node, inner, present, scope) : node)
    else {
      names.compare(node.dims ?? [], node.shape, inner, scope)
      children.set(name, {
        ...node,
        dims: dimsFrom(axesOf(node).map((axis) => (axis.name === null ? { name: names.fresh() } : axis))),
      })
    }
  }
  return { ...group, children: Children.of(children) }
}
