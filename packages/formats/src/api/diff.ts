import { type DataType, isTime, NdfileError, type Shape, sameShape, sizeOf, squeezed } from '@ndfile/core'
import { canCompare, compare, type Mismatches, type Tolerance } from '../analysis/compare'
import { type Leaf, leavesOf } from '../analysis/leaves'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import type { Input } from '../io/options'
import type { ReadOptions, TransformOptions } from '../ops/options'
import { warnOfLongDoubles } from '../ops/read'
import { withUnitAxes } from '../ops/reshape'
import { defaultName } from '../tree/nodes'
import { checkOneOrigin } from './input'
import { prepareInput } from './prepare'

/** The options that describe, choose and change variables apply to both inputs. */
export interface DiffOptions extends ReadOptions, TransformOptions, Tolerance {
  /** Lets shapes differ by axes of length 1, such as those that MATLAB gives every vector. */
  squeeze?: boolean
}

export type Difference = { readonly name: string } & (
  | { readonly kind: 'only'; readonly in: 'a' | 'b' }
  | { readonly kind: 'unsupported'; readonly in: 'a' | 'b'; readonly reason: string }
  | { readonly kind: 'shape'; readonly a: number[]; readonly b: number[] }
  | { readonly kind: 'dtype'; readonly a: string; readonly b: string }
  | ({ readonly kind: 'values'; readonly size: number; readonly types: [DataType, DataType] } & Mismatches)
)

export interface DiffReport {
  readonly equal: boolean
  /** How many variables both inputs have. */
  readonly compared: number
  readonly differences: Difference[]
}

/** Compares the names, shapes, dtypes and values of two files of any formats, in bounded memory. */
export function diff(a: Input, b: Input, options: DiffOptions = {}): Promise<DiffReport> {
  return Scope.run(options, async (scope) => {
    for (const name of ['rtol', 'atol'] as const)
      if (typeof (options[name] ?? 0) !== 'number' || !((options[name] ?? 0) >= 0))
        throw new NdfileError('usage', `${name} must be a number of 0 or more, found ${options[name]}.`)
    checkOneOrigin([a, b], options)
    const [first, second] = [await contentsOf(a, options, scope), await contentsOf(b, options, scope)]
    const [left, right] = paired(first.leaves, second.leaves)
    const differences = [...first.lists].flatMap(([name, shape]) =>
      shapeDifference(name, shape, second.lists.get(name) ?? shape, options),
    )
    let compared = 0
    for (const name of new Set([...left.keys(), ...right.keys()])) {
      const [x, y] = [left.get(name), right.get(name)]
      if (x && y) {
        compared++
        for await (const difference of differencesOf(name, x, y, options, scope)) differences.push(difference)
      } else differences.push({ name, kind: 'only', in: x ? 'a' : 'b' })
    }
    return { equal: differences.length === 0, compared, differences }
  })
}

type Side = Map<string, Leaf['node']>

/** What formats without names call their one array. */
const NAMELESS = [defaultName(0), 'PRIMARY']

async function contentsOf(
  input: Input,
  options: DiffOptions,
  outer: Scope,
): Promise<{ leaves: Side; lists: Map<string, Shape> }> {
  const { label, root, scope } = await prepareInput(input, { ...options, widensForUndefined: true }, outer, {
    asStored: true,
    sparesNameless: true,
  })
  const lists = new Map<string, Shape>()
  const leaves = await at(label, () =>
    leavesOf(root, scope, (path, { kind, shape }) => kind === 'list' && shape && lists.set(path, shape)),
  )
  return { leaves: new Map(leaves.map(({ path, node }) => [path, node])), lists }
}

/** An array without a name takes that of the other file's only array; one of records, that of its only group. */
function paired(a: Side, b: Side): [Side, Side] {
  function named(side: Side, other: Side): Side | undefined {
    const own = NAMELESS.find(
      (name) =>
        side.size > 0 && [...side.keys()].every((path) => path === name || path.startsWith(`${name}/`)),
    )
    const [first = ''] = other.keys()
    const name = own && side.has(own) ? first : first.slice(0, Math.max(first.lastIndexOf('/'), 0))
    if (!own || !name || ![...other.keys()].every((path) => path === name || path.startsWith(`${name}/`)))
      return undefined
    return new Map(Array.from(side, ([path, node]) => [name + path.slice(own.length), node]))
  }
  const right = named(b, a)
  return right ? [a, right] : [named(a, b) ?? a, b]
}

/** Byte order, and the width and encoding of text, are how a value is stored and not what it is. */
function dtypeLabel(type: DataType): string {
  return isTime(type)
    ? `${type.dtype}[${type.unit}]`
    : type.dtype === 'opaque'
      ? `opaque[${type.itemSize}]`
      : type.dtype
}

/** Whether they differ only by axes of length 1. */
function areAlike(a: Shape, b: Shape): boolean {
  return sameShape(squeezed(a), squeezed(b))
}

function shapeDifference(name: string, a: Shape, b: Shape, { squeeze }: DiffOptions): Difference[] {
  return (squeeze ? areAlike : sameShape)(a, b) ? [] : [{ name, kind: 'shape', a: [...a], b: [...b] }]
}

async function* differencesOf(
  name: string,
  a: Leaf['node'],
  b: Leaf['node'],
  options: DiffOptions,
  scope: Scope,
): AsyncGenerator<Difference> {
  if (a.kind === 'unsupported')
    yield { name, kind: 'unsupported', in: 'a', reason: `${a.className}: ${a.reason}` }
  if (b.kind === 'unsupported')
    yield { name, kind: 'unsupported', in: 'b', reason: `${b.className}: ${b.reason}` }
  if (a.kind === 'unsupported' || b.kind === 'unsupported') return

  yield* shapeDifference(name, a.shape, b.shape, options)
  if (dtypeLabel(a.type) !== dtypeLabel(b.type))
    yield { name, kind: 'dtype', a: dtypeLabel(a.type), b: dtypeLabel(b.type) }
  if (!areAlike(a.shape, b.shape) || !canCompare(a.type, b.type)) return
  for (const { type } of [a, b]) warnOfLongDoubles(type, (message) => scope.warn(`${name}: ${message}`))
  const mismatches = await compare(a, withUnitAxes(b, a.shape), options, scope)
  if (mismatches)
    yield { name, kind: 'values', size: sizeOf(a.shape), types: [a.type, b.type], ...mismatches }
}
