/** Checks new rows against those that a file already has. */
import {
  type DataType,
  describeType,
  formatShape,
  isTime,
  NdfileError,
  option,
  refuseLoss,
  type Shape,
  sameShape,
} from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { defaultName, entryOf, type VariableNode } from '../../tree/nodes'
import { nestByPath } from '../../tree/paths'
import { canCast, cast } from '../cast'
import { describedArray } from '../described'
import type { EncodeOptions } from '../options'
import { withUnitAxes } from '../reshape'
import { type Plan, planWrite } from '../write'
import type { Writable } from '../writer'
import type { GrowOptions, Rows } from './adders'

/** Byte order, padding and the width of text may differ: the file's are used. */
function sameKind(a: DataType, b: DataType): boolean {
  if (a.dtype === 'record' && b.dtype === 'record') {
    const agree = a.fields.every(
      ({ name, shape, type }, i) =>
        name === b.fields[i]?.name && sameShape(shape, b.fields[i].shape) && sameKind(type, b.fields[i].type),
    )
    return agree && a.fields.length === b.fields.length
  }
  return (
    a.dtype === b.dtype &&
    (!isTime(a) || describeType(a) === describeType(b)) &&
    (a.dtype !== 'opaque' || a.itemSize === b.itemSize)
  )
}

/** With an axis of rows in front, if it is a single row. */
export function asRows(variable: VariableNode, rowShape: Shape = variable.shape.slice(1)): VariableNode {
  return variable.shape.length === rowShape.length ? withUnitAxes(variable, [1, ...variable.shape]) : variable
}

export function conformRows(
  { variable, untyped }: Rows,
  file: { type: DataType; shape: Shape },
): VariableNode {
  const rows = asRows(variable, file.shape.slice(1))
  const typeFits = untyped ? canCast(rows.type, file.type) : sameKind(rows.type, file.type)
  if (file.shape.length > 0 && typeFits && sameShape(rows.shape.slice(1), file.shape.slice(1))) {
    return cast(rows, file.type, { onLoss: refuseLoss, onRounding: refuseLoss })
  }
  const describe = ({ type, shape }: typeof file): string => `${describeType(type)} ${formatShape(shape)}`
  const remedy = typeFits
    ? 'All axes but the first must agree.'
    : `Cast them first, with ${option('as')} or astype.`
  throw new NdfileError(
    'usage',
    `the file holds ${describe(file)}, and the new rows are ${describe(variable)}. ${remedy}`,
  )
}

/** The first rows settle the type and the shape of a row, unless the options do. */
export function firstRows(given: Rows, options: GrowOptions): VariableNode {
  const { variable } = given
  if ((options.dtype ?? options.shape) === undefined) return asRows(variable)
  const { dtype = variable.type, shape = [-1, ...variable.shape.slice(1)] } = options
  return conformRows(given, describedArray({ ...options, dtype, shape }, 0))
}

export function planRows(
  rows: VariableNode,
  format: Writable,
  options: EncodeOptions,
  scope: Scope,
): Promise<Plan> {
  const root = nestByPath([entryOf(options.name ?? defaultName(0), rows)])
  return planWrite({ root, label: 'the new rows' }, format, { ...options, outLayout: 'C' }, scope)
}
