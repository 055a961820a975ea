/** Makes one array of many, along a new first axis or along the one that they have. */

import {
  type Attributes,
  axesOf,
  copyAttributes,
  type DataType,
  type Dims,
  describeType,
  dimsFrom,
  formatShape,
  NDArray,
  NdfileError,
  option,
  refuseLoss,
  sameShape,
  UNNAMED,
} from '@ndfile/core'
import { at, placeOf } from '../base/locate'
import type { Scope } from '../base/scope'
import type { Input } from '../io/options'
import { cast, commonType } from '../ops/cast'
import { concatenated } from '../ops/concat'
import { checkJoinable, checkSameMeaning } from '../ops/meaning'
import { inLayout, keepingLastSlab } from '../ops/reorder'
import { withUnitAxes } from '../ops/reshape'
import type { Contents } from '../ops/write'
import { listNames } from '../tree/names'
import { defaultName, entryOf, type Parts, type VariableNode } from '../tree/nodes'
import { findNode, nestByPath, walk } from '../tree/paths'
import { Inputs, type Options } from './join-inputs'
import type { PreparedInput } from './prepare'

/** With more inputs than this, the parts of a stack take the first as the pattern of all, and open only their own. */
const SURVEYED_BY_EACH_PART = 100

/** What is remembered of an array while its file is closed. */
interface Part extends Pick<VariableNode, 'type' | 'shape' | 'dims'> {
  readonly input: number
  readonly path: string
  readonly place: string
  readonly version: PreparedInput['version']
}

export async function joinInputs(
  sources: readonly Input[],
  how: 'stack' | 'concat',
  options: Options,
  scope: Scope,
): Promise<Contents> {
  const inputs = new Inputs(sources, options, scope)
  const surveyed: Part[][] = []
  let shared: SharedAttributes | undefined
  let first: { node: VariableNode; place: string } | undefined
  const hasPattern = how === 'stack' && options.inParts && sources.length > SURVEYED_BY_EACH_PART

  async function survey(input: number): Promise<Part[]> {
    const parts: Part[] = []
    const { root, label, version } = await inputs.open(input)
    for await (const { path, node } of walk(root)) {
      const place = placeOf(label, path)
      if (node.kind === 'unsupported' && !options.skipUnsupported) {
        throw new NdfileError(
          'unsupported',
          `${place}: ${node.className} cannot be read: ${node.reason} To go on without it, use ${option('skipUnsupported', true)}.`,
        )
      }
      if (node.kind === 'unsupported')
        scope.warn(`${place}: ${node.className} cannot be read, and is left out`)
      if (node.kind !== 'array') continue
      parts.push({ input, path, place, version, type: node.type, shape: node.shape, dims: node.dims })
      first ??= { node, place }
      checkSameMeaning(first.node, node, `${first.place} and ${place}`)
      if (!options.lossy) checkJoinable(first.node, node, `${first.place} and ${place}`)
      shared ??= new SharedAttributes(node.attrs)
      shared.keepThoseOf(node.attrs)
    }
    scope.checkAborted()
    if (hasPattern && input > 0) checkPattern(surveyed[0], parts, label)
    surveyed[input] = parts
    return parts
  }

  for (const input of hasPattern && !options.inParts?.isLast ? [0] : sources.keys()) await survey(input)
  if (!shared) throw new NdfileError('not-found', `there is no array to ${how}.`)
  if (shared.dropped.length > 0)
    scope.warn(`attributes that differ between the arrays are left out: ${listNames(shared.dropped)}`)

  const parts = hasPattern ? sources.flatMap(() => surveyed[0]) : surveyed.flat()
  async function partAt(index: number): Promise<Part> {
    if (!hasPattern) return parts[index]
    const input = Math.floor(index / surveyed[0].length)
    return (surveyed[input] ?? (await survey(input)))[index % surveyed[0].length]
  }
  const type = joinedType(parts, how)
  async function openStored(index: number): Promise<{ node: VariableNode; own: Scope; place: string }> {
    const { input, path, shape, place, version } = await partAt(index)
    const { root, scope: own, version: now } = await inputs.open(input)
    const { node } = await findNode(root, path)
    if (node.kind !== 'array' || !sameShape(node.shape, shape) || now !== version)
      throw new NdfileError('io', `${place} has changed since it was first read.`)
    return { node, own, place }
  }
  const asRows = (part: VariableNode): VariableNode =>
    how === 'stack' ? withUnitAxes(part, [1, ...part.shape]) : part
  async function openPart(index: number): Promise<VariableNode> {
    const { node, own, place } = await openStored(index)
    const variable = asRows(
      keepingLastSlab(inLayout(cast(node, type, { onLoss: refuseLoss, onRounding: refuseLoss }), 'C', own)),
    )
    return { ...variable, read: (region) => at(place, () => variable.read(region)) }
  }
  const name = parts.every(({ path }) => path === parts[0].path) ? parts[0].path : defaultName(0)
  const lengths = parts.map(({ shape }) => (how === 'stack' ? 1 : shape[0]))
  const joined = concatenated(type, lengths, parts[0].shape.slice(how === 'stack' ? 0 : 1), openPart)
  const asStored: Parts = {
    lengths,
    names: parts.map(({ place }) => place),
    open: async (index) => asRows((await openStored(index)).node),
  }
  const variable = {
    ...joined,
    attrs: shared.attrs,
    dims: joinedDims(surveyed.flat(), how, scope),
    read: Object.assign(joined.read, { parts: asStored }),
  }
  return { root: nestByPath([entryOf(name, variable)]), label: 'the joined inputs' }
}

function checkPattern(pattern: readonly Part[], parts: readonly Part[], label: string): void {
  const rule = `To stack more than ${SURVEYED_BY_EACH_PART} inputs in parts, all must be like the first`
  if (parts.length !== pattern.length)
    throw new NdfileError(
      'usage',
      `${label}: its count of arrays is ${parts.length}, and that of the first input ${pattern.length}. ${rule}: choose with ${option('var')}.`,
    )
  const [planned, needed] = [pattern, [...pattern, ...parts]].map((all) =>
    describeType(joinedType(all, 'stack')),
  )
  if (needed !== planned)
    throw new NdfileError(
      'usage',
      `${label}: it needs ${needed}, and the first input is ${planned}. ${rule}: give them one type with ${option('as')}.`,
    )
}

/** An axis keeps a name that no part contradicts. */
function joinedDims(parts: readonly Part[], how: 'stack' | 'concat', scope: Scope): Dims | undefined {
  const all = parts.map(axesOf)
  const axes = all[0].map((_, index) => {
    const named = all.map((own) => own[index]).filter(({ name }) => name !== null)
    const names = [...new Set(named.map(({ name }) => String(name)))]
    if (names.length > 1)
      scope.warn(`the arrays differ in the name of axis ${index}, so it has none: ${listNames(names)}`)
    return names.length === 1 ? { name: names[0], unlimited: named[0].unlimited } : UNNAMED
  })
  return dimsFrom(how === 'stack' ? [UNNAMED, ...axes] : axes)
}

function joinedType(parts: readonly Part[], how: 'stack' | 'concat'): DataType {
  const [first] = parts
  const skipped = how === 'concat' ? 1 : 0
  return parts.reduce((type, part) => {
    const common = commonType(type, part.type)
    if (
      common &&
      part.shape.length >= skipped &&
      part.shape.length === first.shape.length &&
      sameShape(part.shape.slice(skipped), first.shape.slice(skipped))
    )
      return common
    const describe = ({ place, type, shape }: Part): string =>
      `${place} is ${describeType(type)} ${formatShape(shape)}`
    const remedy = common
      ? `To ${how} them, all axes${how === 'concat' ? ' but the first' : ''} must agree.`
      : `Give them one type with ${option('as')}.`
    const choice =
      part.input === first.input
        ? `All arrays of a file are joined, unless ${option('var')} chooses one. `
        : ''
    throw new NdfileError('corrupt', `${describe(first)}, and ${describe(part)}. ${choice}${remedy}`)
  }, first.type)
}

/** The attributes that every array has, with the same value. */
class SharedAttributes {
  readonly attrs: Attributes
  readonly #dropped = new Set<string>()

  constructor(first: Attributes) {
    this.attrs = copyAttributes(first)
  }

  get dropped(): string[] {
    return [...this.#dropped]
  }

  keepThoseOf(other: Attributes): void {
    const text = (attrs: Attributes, name: string): string | undefined =>
      Object.hasOwn(attrs, name) ? attributeKey(attrs[name]) : undefined
    for (const name of new Set([...Object.keys(this.attrs), ...Object.keys(other)])) {
      if (text(this.attrs, name) === text(other, name)) continue
      delete this.attrs[name]
      this.#dropped.add(name)
    }
  }
}

function attributeKey(value: Attributes[string]): string {
  return JSON.stringify(value instanceof NDArray ? value.toArray() : value, (_, item) =>
    typeof item === 'bigint' ? `${item}n` : item,
  )
}
