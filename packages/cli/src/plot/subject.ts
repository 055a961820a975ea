/** Decides what of a file is drawn, and as which kind of plot. */

import { formatShape, NdfileError, sameShape, sizeOf, squeezed } from '@ndfile/core'
import {
  byColumns,
  hasReals,
  type Leaf,
  lastName,
  leavesOf,
  listNames,
  type Matrix,
  meantLeaves,
  type PreparedInput,
  parentOf,
  type Scope,
  sliced,
  type VariableNode,
  withUnitAxes,
} from '@ndfile/formats'
import type { Kind } from './figure'
import { holdsDates } from './quantity'

export interface Drawn {
  readonly path: string
  /** Without its axes of length 1. */
  readonly variable: VariableNode
  /** The variable of the file that this is, or is a line of. */
  readonly source: string
  readonly matrix?: Matrix
}

export interface Subject {
  readonly kind: Kind
  readonly title: string
  /** The lines, the one map, or the channels of a picture. */
  readonly parts: readonly Drawn[]
  /** The column of dates that a table is drawn along, unless another is named. */
  readonly dates?: string
}

/** More than this cannot be told apart by colour. */
const FEW_LINES = 10
const MOST_LINES = 100
/** An array without names for its columns is a few lines if it is this many times as long as it is wide. */
const LONG = 8

function usage(message: string): NdfileError {
  return new NdfileError('usage', message)
}

function outline({ path, node }: Leaf): string {
  return `${path} ${node.kind === 'array' ? `${node.type.dtype} ${formatShape(node.shape)}` : '(unsupported)'}`
}

/** Scalars and text, which files often hold besides, do not count. */
function arraysAmong(leaves: readonly Leaf[]): Drawn[] {
  return leaves.flatMap(({ path, node, matrix, columnOf }) =>
    node.kind === 'array' && hasReals(node.type) && sizeOf(node.shape) > 1
      ? [{ path, variable: withUnitAxes(node, squeezed(node.shape)), source: columnOf?.path ?? path, matrix }]
      : [],
  )
}

/** What only serves as an axis is drawn where there is nothing else. */
function withoutAxes(arrays: Drawn[], isAxis: (array: Drawn) => boolean): Drawn[] {
  const rest = arrays.filter((array) => !isAxis(array))
  return rest.length > 0 ? rest : arrays
}

function along(array: Drawn, axis: number, count: number, scope: Scope): Drawn[] {
  const { variable, path } = array
  const whole = axis === 1 && variable.shape.length === 2 ? byColumns(variable, scope) : variable
  return Array.from({ length: count }, (_, index) => {
    const slice = variable.shape.map((_, other) => (other === axis ? index : ':')).join(', ')
    return { ...array, path: `${path}[${slice}]`, variable: sliced(whole, slice) }
  })
}

function linesOf(title: string, lines: Drawn[], dates?: string): Subject {
  if (lines.length <= MOST_LINES) return { kind: 'line', title, parts: lines, dates }
  throw usage(`${lines.length} lines are too many to draw. Choose up to ${MOST_LINES} with --slice or --var.`)
}

function subjectOfOne(
  array: Drawn,
  kind: Kind | undefined,
  xLength: number | undefined,
  scope: Scope,
): Subject {
  const { path: title, variable, matrix } = array
  const { shape } = variable
  if (shape.length === 1 && (kind ?? 'line') === 'line') return linesOf(title, [array])
  if (shape.length === 1)
    throw usage(`"${title}" has one axis, and --kind ${kind} needs two. Add --reshape ROWS,-1.`)
  if (shape.length === 2) {
    const isTall =
      xLength !== undefined && shape.includes(xLength) ? shape[0] === xLength : shape[0] >= shape[1]
    const [length, count] = isTall ? shape : [shape[1], shape[0]]
    const isFewLines = !matrix && count <= FEW_LINES && (length >= LONG * count || length === xLength)
    if (kind === 'line' || (kind === undefined && isFewLines))
      return linesOf(title, along({ ...array, matrix: undefined }, isTall ? 1 : 0, count, scope))
    return { kind: kind ?? 'map', title, parts: [array] }
  }
  const channelAxis = [2, ...(kind === 'image' ? [0] : [])].find(
    (axis) => shape[axis] === 3 || shape[axis] === 4,
  )
  const mayBePicture = kind === 'image' || (kind === undefined && Math.min(shape[0], shape[1]) > 4)
  if (shape.length === 3 && channelAxis !== undefined && mayBePicture)
    return { kind: 'image', title, parts: along(array, channelAxis, shape[channelAxis], scope) }
  throw usage(
    `"${title}" has the shape ${formatShape(shape)}, and a plot has two axes. Choose a plane, as with --slice ${shape.slice(2).fill(0).join(',')}.`,
  )
}

/** A column of ISO dates beside a vector. */
async function writtenDates(
  leaves: readonly Leaf[],
  beside: Drawn,
  scope: Scope,
): Promise<string | undefined> {
  for (const { path, node } of leaves) {
    if (node.kind !== 'array' || node.type.dtype !== 'string' || parentOf(path) !== parentOf(beside.path))
      continue
    if (
      sameShape(squeezed(node.shape), beside.variable.shape) &&
      node.shape.length <= 2 &&
      (await holdsDates(node, scope))
    )
      return path
  }
  return undefined
}

interface Wishes {
  readonly kind?: Kind
  readonly x?: { readonly path: string; readonly length: number }
  readonly isChosen: boolean
}

export async function subjectOf(
  { root, scope }: PreparedInput,
  { kind, x, isChosen }: Wishes,
): Promise<Subject> {
  const isWide = (columns: readonly Leaf[]): boolean => columns.length > FEW_LINES + (x ? 1 : 0)
  // A matrix with named columns is drawn whole where it is one row, or too wide for lines.
  const leaves = meantLeaves(
    await leavesOf(root, scope),
    ({ node, meant }) =>
      node.kind !== 'array' ||
      (node.shape[0] > 1 && (kind === 'line' || (kind === undefined && !isWide(meant)))),
  )
  const isAbscissa = ({ path }: Drawn): boolean =>
    path === x?.path || (lastName(path) === x?.path && parentOf(path) !== '')
  const isCoordinate = ({ path, variable }: Drawn): boolean =>
    variable.shape.length === 1 && variable.dims?.[0] === lastName(path)
  const arrays = withoutAxes(withoutAxes(arraysAmong(leaves), isAbscissa), isCoordinate)
  if (arrays.length === 0)
    throw new NdfileError(
      'not-found',
      `a plot needs an array of two or more numbers, and there is only: ${listNames(leaves.map(outline)) || 'an empty group'}.`,
    )
  const written =
    x || arrays[0].variable.shape.length > 1 ? undefined : await writtenDates(leaves, arrays[0], scope)
  if (arrays.length === 1) return { ...subjectOfOne(arrays[0], kind, x?.length, scope), dates: written }

  const isDates = ({ variable }: Drawn): boolean => variable.type.dtype === 'datetime64'
  const [{ path, variable }] = arrays
  const lines = withoutAxes(arrays, isDates)
  const areColumns = arrays.every(
    (one) =>
      String(one.variable.shape) === String(variable.shape[0]) &&
      (isChosen || parentOf(one.path) === parentOf(path)),
  )
  if (areColumns && (kind === 'line' || (kind === undefined && lines.length <= FEW_LINES)))
    return linesOf(parentOf(path), lines, lines.length < arrays.length ? arrays.find(isDates)?.path : written)
  throw usage(
    `there are ${arrays.length} arrays to plot: ${listNames(arrays.map((one) => one.path))}. Choose with --var.`,
  )
}
