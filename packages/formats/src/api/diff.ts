import { type DataType, isTime, NdfileError, type Shape, sameShape, sizeOf, squeezed } from '@ndfile/core'
import { type AttributeDifference, attributeDifferences } from '../analysis/attributes'
import { canCompare, compare, type Mismatches, type Tolerance } from '../analysis/compare'
import { compareSparse } from '../analysis/compare-sparse'
import { type Leaf, leavesOf } from '../analysis/leaves'
import { isStoredAlike, openedPairs, type Pair, pairByMeaning, pairByName } from '../analysis/pairing'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import type { Input } from '../io/options'
import type { ReadOptions, TransformOptions } from '../ops/options'
import { warnOfLongDoubles } from '../ops/read'
import { withUnitAxes } from '../ops/reshape'
import type { GroupNode } from '../tree/nodes'
import { checkOneOrigin } from './input'
import { prepareInput } from './prepare'

/** The options that describe, choose and change variables apply to both inputs. */
export interface DiffOptions extends ReadOptions, TransformOptions, Tolerance {
  /** Lets shapes differ by axes of length 1, such as those that MATLAB gives every vector. */
  squeeze?: boolean
  /** Compares attributes too. */
  attrs?: boolean
}

export type Difference = { readonly name: string } & (
  | { readonly kind: 'only'; readonly in: 'a' | 'b' }
  | { readonly kind: 'unsupported'; readonly in: 'a' | 'b'; readonly reason: string }
  | { readonly kind: 'shape'; readonly a: number[]; readonly b: number[] }
  | { readonly kind: 'dtype'; readonly a: string; readonly b: string }
  | AttributeDifference
  | ({ readonly kind: 'values'; readonly size: number; readonly types: [DataType, DataType] } & Mismatches)
)

export interface DiffReport {
  readonly equal: boolean
  /** How many variables both inputs have. */
  readonly compared: number
  readonly differences: Difference[]
}

/** Compares the names, shapes, dtypes and values of two files of any formats, a block at a time. */
export function diff(a: Input, b: Input, options: DiffOptions = {}): Promise<DiffReport> {
  return diffOf(a, b, options, { withStored: true })
}

/** `withStored` also reports, for a table or sparse matrix that differs, on the arrays that both files store it as. */
export function diffOf(
  a: Input,
  b: Input,
  options: DiffOptions,
  { withStored }: { withStored: boolean },
): Promise<DiffReport> {
  return Scope.run(options, async (scope) => {
    for (const name of ['rtol', 'atol'] as const)
      if (typeof (options[name] ?? 0) !== 'number' || !((options[name] ?? 0) >= 0))
        throw new NdfileError('usage', `${name} must be a number of 0 or more, found ${options[name]}.`)
    checkOneOrigin([a, b], options)
    const [first, second] = [await contentsOf(a, options, scope), await contentsOf(b, options, scope)]
    const stored = pairByName(first.leaves, second.leaves)
    const meant = pairByMeaning(first.leaves, second.leaves, stored, scope.warn)
    const differences = listDifferences(first.groups, second.groups, options)
    const unequal = new Set<Leaf | undefined>()
    const ofMeaning: Difference[] = []
    for (const pair of meant.pairs) {
      const found = await differencesOf(pair, options, scope)
      if (found.length > 0) unequal.add(pair.a).add(pair.b)
      ofMeaning.push(...found)
    }
    const differs = (leaf?: Leaf): boolean => leaf?.partOf?.meant.some((part) => unequal.has(part)) === true
    const opened = withStored ? openedPairs(stored, meant) : []
    for (const pair of opened)
      if (isStoredAlike(pair) && (differs(pair.a) || differs(pair.b)))
        differences.push(...(await differencesOf(pair, options, scope)))
    const ofAttributes = options.attrs ? attributeDifferences([first.groups, second.groups], meant) : []
    const all = differences.concat(ofMeaning, ofAttributes)

    // What both files store alike counts as the arrays that it is stored as.
    const counted = new Set(opened.flatMap(({ a }) => a?.partOf?.meant ?? []))
    const compared = opened.length + meant.pairs.filter(({ a, b }) => a && b && !counted.has(a)).length
    return { equal: all.length === 0, compared, differences: all }
  })
}

type Groups = Map<string, GroupNode>

async function contentsOf(
  input: Input,
  options: DiffOptions,
  outer: Scope,
): Promise<{ leaves: Leaf[]; groups: Groups }> {
  const { label, root, scope } = await prepareInput(input, { ...options, widensForUndefined: true }, outer, {
    asStored: true,
    sparesNameless: true,
    notesSparse: true,
  })
  const groups: Groups = new Map()
  const leaves = await at(label, () => leavesOf(root, scope, (path, group) => groups.set(path, group)))
  return { leaves, groups }
}

function listDifferences(a: Groups, b: Groups, { squeeze }: DiffOptions): Difference[] {
  return [...a].flatMap(([name, { kind, shape = [] }]) => {
    const other = b.get(name)
    return kind === 'list' && other?.kind === 'list'
      ? shapeDifference(name, shape, other.shape ?? [], squeeze)
      : []
  })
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

function shapeDifference(name: string, a: Shape, b: Shape, squeeze = false): Difference[] {
  return (squeeze ? areAlike : sameShape)(a, b) ? [] : [{ name, kind: 'shape', a: [...a], b: [...b] }]
}

/** A table's column is neither 1 × n nor n × 1. Two record arrays, though, have shapes to compare. */
function lacksOrientation({ node, isField }: Leaf, other: Leaf): boolean {
  return node.isColumn === true || (isField === true && !other.isField && node.shape?.length === 1)
}

async function differencesOf(
  { name, a: x, b: y }: Pair,
  options: DiffOptions,
  scope: Scope,
): Promise<Difference[]> {
  if (!x || !y) return [{ name, kind: 'only', in: x ? 'a' : 'b' }]
  const [a, b] = [x.node, y.node]
  if (a.kind === 'unsupported' || b.kind === 'unsupported')
    return (['a', 'b'] as const).flatMap((side) => {
      const node = { a, b }[side]
      return node.kind === 'unsupported'
        ? [{ name, kind: 'unsupported', in: side, reason: `${node.className}: ${node.reason}` }]
        : []
    })

  const squeeze = options.squeeze || lacksOrientation(x, y) || lacksOrientation(y, x)
  const differences = shapeDifference(name, a.shape, b.shape, squeeze)
  if (dtypeLabel(a.type) !== dtypeLabel(b.type))
    differences.push({ name, kind: 'dtype', a: dtypeLabel(a.type), b: dtypeLabel(b.type) })
  if (!areAlike(a.shape, b.shape) || !canCompare(a.type, b.type)) return differences
  for (const { type } of [a, b]) warnOfLongDoubles(type, (message) => scope.warn(`${name}: ${message}`))
  const mismatches =
    x.matrix && y.matrix && sameShape(a.shape, b.shape)
      ? await compareSparse(x.matrix, y.matrix, options, scope)
      : await compare(a, withUnitAxes(b, a.shape), options, scope)
  if (mismatches)
    differences.push({ name, kind: 'values', size: sizeOf(a.shape), types: [a.type, b.type], ...mismatches })
  return differences
}
