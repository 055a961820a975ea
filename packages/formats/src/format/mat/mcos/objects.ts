/** Follows references into the subsystem, and presents each object by its class. */
import { type ByteOrder, checkLimit, LIMITS } from '@ndfile/core'
import { once } from '../../../base/once'
import { breathe, Scope } from '../../../base/scope'
import { type Entry, entryOf, isGroup, listNode, type TreeNode, unsupportedNode } from '../../../tree/nodes'
import { CLASS_ATTRIBUTE, type Presenter, toNode } from '../to-tree'
import { EMPTY, type MatOpaque, type MatValue } from '../value'
import { type Decoder, type Decoding, orPlaceholder, withAttributes } from './decoder'
import { decodeCategorical, decodeEnumeration, decodeFunction, decodeString, isEnumeration } from './labels'
import { Fields, unknown } from './plain'
import { asReference, type Reference, Subsystem } from './subsystem'
import { decodeDictionary, decodeMap, decodeTable, decodeTimetable } from './tables'
import { datetimesOf, decodeCalendarDuration, durationsOf, timeVariable } from './times'

const DECODERS = new Map<string, Decoder>([
  ['string', decodeString],
  ['categorical', decodeCategorical],
  ['datetime', async (properties, { warn }) => timeVariable(await datetimesOf(properties), warn)],
  ['duration', async (properties, { warn }) => timeVariable(await durationsOf(properties), warn)],
  ['calendarDuration', decodeCalendarDuration],
  ['table', decodeTable],
  ['timetable', decodeTimetable],
  ['containers.Map', decodeMap],
  ['dictionary', decodeDictionary],
])

const FOREIGN = 'only MATLAB can rebuild it'

const decodeAnyClass: Decoder = (properties, { node }) => node(properties.asStruct())

/** Presents what a variable, a cell or a field holds in place of an object or a function handle. */
function presentOpaque(
  value: MatOpaque,
  subsystem: () => Promise<Subsystem>,
  scope: Scope,
): Promise<TreeNode> {
  return orPlaceholder(value.className, async () => {
    if (value.system === 'function') return decodeFunction(await value.content())
    // Version 7.3 marks Java and COM objects as it does these; only their contents tell them apart.
    const content = value.system === 'MCOS' ? await value.content() : EMPTY
    const isObject = (await isEnumeration(content)) || (await asReference(content)) !== undefined
    if (!isObject) throw unknown(FOREIGN)
    return new Expansion(await subsystem(), scope).node(content)
  })
}

/** Handles can be shared at every level, so that repeating them all would grow without bound. */
const MOST_NODES_REPEATED = 1000

/** One object and all that it leads to, as a tree. Headers are read in order at once; arrays stay on request. */
class Expansion implements Presenter, Decoding {
  readonly subsystem: Subsystem
  readonly scope: Scope
  readonly #enclosing = new Set<number>()
  readonly #seen = new Map<number, TreeNode>()
  readonly #sizes = new Map<TreeNode, number>()

  constructor(subsystem: Subsystem, scope: Scope) {
    this.subsystem = subsystem
    this.scope = scope
  }

  readonly warn = (message: string): void => this.scope.warn(message)
  readonly node = async (value: MatValue): Promise<TreeNode> => toNode(value, this)

  opaque(value: MatOpaque): Promise<TreeNode> {
    if (value.system !== 'MCOS') return presentOpaque(value, async () => this.subsystem, this.scope)
    return orPlaceholder(
      value.className,
      async () => (await this.find(await value.content())) ?? Promise.reject(unknown(FOREIGN)),
    )
  }

  async find(value: MatValue): Promise<TreeNode | undefined> {
    if (await isEnumeration(value))
      return orPlaceholder('enumeration', () => decodeEnumeration(Fields.of(value), this.subsystem.links))
    const reference = await asReference(value)
    return reference && this.#objects(reference)
  }

  async #objects({ dims, ids, classId }: Reference): Promise<TreeNode> {
    const className = this.subsystem.links.className(classId)
    const object = (index: number): Promise<TreeNode> =>
      orPlaceholder(className, () => this.#object(ids[index], className))
    return ids.length === 1
      ? object(0)
      : this.#settle(withAttributes(listNode(dims, object), { [CLASS_ATTRIBUTE]: className }), 0)
  }

  async #object(id: number, declared: string): Promise<TreeNode> {
    if (id === 0)
      return unsupportedNode(
        declared,
        'it is a handle to an object that was deleted before the file was saved.',
      )
    const seen = this.#seen.get(id)
    if (this.#enclosing.has(id) || (seen && this.#sizeOf(seen) > MOST_NODES_REPEATED))
      return unsupportedNode(
        declared,
        'it is another handle to an object that comes earlier in this variable. Read it there.',
      )
    if (seen) return seen
    if (this.#enclosing.size >= LIMITS.nesting / 4)
      throw unknown(`it is inside ${this.#enclosing.size} other objects`)

    this.#enclosing.add(id)
    const node = await orPlaceholder(declared, async () => {
      const { className, properties } = await this.subsystem.object(id)
      const decoded = await (DECODERS.get(className) ?? decodeAnyClass)(properties, this)
      return this.#settle(withAttributes(decoded, { [CLASS_ATTRIBUTE]: className }), 0)
    })
    this.#enclosing.delete(id)
    this.#seen.set(id, node)
    return node
  }

  /** Opens everything below a node now, so that which handle comes first does not depend on what is asked for. */
  async #settle(node: TreeNode, depth: number): Promise<TreeNode> {
    if (!isGroup(node) || this.#sizes.has(node)) return node
    checkLimit('nesting', depth)
    const entries: Entry[] = []
    let size = 1
    for (const { name, open } of await node.entries()) {
      await breathe()
      this.scope.checkAborted()
      const child = await this.#settle(await open(), depth + 1)
      size += this.#sizeOf(child)
      entries.push(entryOf(name, child))
    }
    const settled = { ...node, entries: async () => entries }
    this.#sizes.set(settled, size)
    return settled
  }

  #sizeOf(node: TreeNode): number {
    return this.#sizes.get(node) ?? 1
  }
}

/** `cells` gives the subsystem's cell array, and is called only if the file has an object. */
export function objectPresenter(
  cells: () => Promise<MatValue>,
  byteOrder: ByteOrder,
  parent: Scope,
): Presenter {
  const subsystem = once(async () => Subsystem.open(await cells(), byteOrder))
  const warnings = new Set<string>()
  const onWarning = (message: string): void => {
    if (!warnings.has(message)) parent.warn(message)
    warnings.add(message)
  }
  const scope = new Scope({ signal: parent.signal, onWarning })
  return { scope, opaque: (value) => presentOpaque(value, subsystem, scope) }
}
