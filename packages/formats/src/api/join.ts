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
import { checkSameMeaning } from '../ops/meaning'
import { inLayout, keepingLastSlab } from '../ops/reorder'
import { withUnitAxes } from '../ops/reshape'
import type { Contents } from '../ops/write'
import { listNames } from '../tree/names'
import { defaultName, entryOf, type VariableNode } from '../tree/nodes'
import { findNode, nestByPath, walk } from '../tree/paths'
import { Inputs, type Options } from './join-inputs'
import type { PreparedInput } from './prepare'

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
  // An input is opened twice, and has its say once.
  const said = new Set<string>()
  const warnOnce = (message: string): void => void (said.size < said.add(message).size && scope.warn(message))
  const parts: Part[] = []
  let shared: SharedAttributes | undefined
  let first: VariableNode | undefined
  for (const input of sources.keys()) {
    const { root, label, version } = await inputs.open(input, warnOnce)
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
      first ??= node
      checkSameMeaning(first, node, `${parts[0].place} and ${place}`)
      shared ??= new SharedAttributes(node.attrs)
      shared.keepThoseOf(node.attrs)
    }
    scope.checkAborted()
  }
  if (!shared) throw new NdfileError('not-found', `there is no array to ${how}.`)
  if (shared.dropped.length > 0)
    scope.warn(`attributes that differ between the arrays are left out: ${listNames(shared.dropped)}`)

  const type = joinedType(parts, how)
  async function openPart({ input, path, shape, place, version }: Part): Promise<VariableNode> {
    const { root, scope: own, version: now } = await inputs.open(input, warnOnce)
    const { node } = await findNode(root, path)
    if (node.kind !== 'array' || !sameShape(node.shape, shape) || now !== version)
      throw new NdfileError('io', `${place} has changed since it was first read.`)
    const ordered = keepingLastSlab(
      inLayout(cast(node, type, { onLoss: refuseLoss, onRounding: refuseLoss }), 'C', own),
    )
    const variable = how === 'stack' ? withUnitAxes(ordered, [1, ...shape]) : ordered
    return { ...variable, read: (region) => at(place, () => variable.read(region)) }
  }
  const name = parts.every(({ path }) => path === parts[0].path) ? parts[0].path : defaultName(0)
  const lengths = parts.map(({ shape }) => (how === 'stack' ? 1 : shape[0]))
  const variable = {
    ...concatenated(type, lengths, parts[0].shape.slice(how === 'stack' ? 0 : 1), (index) =>
      openPart(parts[index]),
    ),
    attrs: shared.attrs,
    dims: joinedDims(parts, how, scope),
  }
  return { root: nestByPath([entryOf(name, variable)]), label: 'the joined inputs' }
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
    throw new NdfileError('corrupt', `${describe(first)}, and ${describe(part)}. ${remedy}`)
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
