/** The vectors that give the positions along an axis: one that the user names, or the one that the axis is named for. */

import { formatShape, NdfileError, resolveSlice, type Slice, sizeOf, squeezed } from '@ndfile/core'
import {
  boxOf,
  findNamed,
  hasReals,
  joinPath,
  lookUp,
  type PreparedInput,
  sliced,
  type TreeNode,
  type VariableNode,
  withUnitAxes,
} from '@ndfile/formats'
import { withColumnUnit } from './fits-units'
import { type Quantity, quantityOf, textAsDates } from './quantity'
import type { Drawn } from './subject'

export interface Coordinates {
  readonly path: string
  readonly quantity: Quantity
  readonly variable: VariableNode
}

function asVector(node: TreeNode): VariableNode | undefined {
  return node.kind === 'array' && squeezed(node.shape).length <= 1
    ? withUnitAxes(node, [sizeOf(node.shape)])
    : undefined
}

/** From the file as it is: what chooses and changes the values to draw does not apply. */
export async function namedCoordinates(input: PreparedInput, name: string): Promise<Coordinates> {
  const { path, node } = await findNamed(input.whole, name, input.scope)
  const vector = asVector(node)
  const variable = vector?.type.dtype === 'string' ? textAsDates(vector, name) : vector
  if (variable && hasReals(variable.type))
    return { path, variable, quantity: quantityOf(await withColumnUnit(input, path, variable), path) }
  const found = node.kind === 'array' ? `${node.type.dtype} ${formatShape(node.shape)}` : `a ${node.kind}`
  throw new NdfileError('usage', `--x takes a vector of numbers or dates, and "${name}" is ${found}.`)
}

/** NetCDF's and xarray's rule: the vector with the axis's name, in the variable's group or one above it. */
export async function ownCoordinates(
  { whole }: PreparedInput,
  { source, variable }: Drawn,
  axis: number,
): Promise<Coordinates | undefined> {
  const name = variable.dims?.[axis]
  const groups = source.split('/')
  while (name && groups.pop() !== undefined) {
    const path = joinPath(groups.join('/'), name)
    const found = path !== source && (await lookUp(whole, path))
    const vector = found && asVector(found.node)
    if (vector && hasReals(vector.type)) return { path, variable: vector, quantity: quantityOf(vector, path) }
  }
  return undefined
}

/** The part that goes with an axis of what is drawn, once that has been sliced; `undefined` if their lengths differ. */
export async function alongAxis(
  { whole, scope }: PreparedInput,
  coordinates: Coordinates,
  { source, variable }: Drawn,
  axis: number,
  slice: Slice | undefined,
): Promise<Coordinates | undefined> {
  const [length] = coordinates.variable.shape
  const count = variable.shape[axis]
  const { shape = [] } = slice === undefined ? {} : (await findNamed(whole, source, scope)).node
  const ranges = slice === undefined ? [] : resolveSlice(slice, shape)
  const fitting = ranges.filter((range, at) => shape[at] === length && range.count === count)
  const range = fitting.at(axis === 0 ? 0 : -1)
  if (!range) return length === count ? coordinates : undefined
  const { start, step } = range
  const ascending = { start: Math.min(start, start + (count - 1) * step), step: Math.abs(step), count }
  const part = boxOf(coordinates.variable, [ascending])
  return { ...coordinates, variable: step < 0 ? sliced(part, '::-1') : part }
}
