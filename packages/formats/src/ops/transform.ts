/** Applies the options that change values and shapes, in their documented order. */

import {
  type DataType,
  describeType,
  NdfileError,
  option,
  parseShape,
  parseType,
  resolveSlice,
  type Slice,
  sizeOf,
  withByteOrder,
} from '@ndfile/core'
import { at, placeOf } from '../base/locate'
import type { Scope } from '../base/scope'
import { plainValue } from '../tree/attributes'
import { locateTree } from '../tree/locate'
import { listNames } from '../tree/names'
import type { Entry, GroupNode, TreeNode, VariableNode } from '../tree/nodes'
import { listNode } from '../tree/nodes'
import { mapTree, walk } from '../tree/paths'
import { sameValues } from '../tree/untouched'
import { paired, shiftedAndScaled } from './arithmetic'
import { canCast, cast, lossListener } from './cast'
import { columnNames, withoutColumnNames } from './columns'
import type { TransformOptions } from './options'
import { transposed } from './reorder'
import { reshaped } from './reshape'
import { sliced } from './slice'
import { rearrangedSparse } from './sparse'
import { dropping, EXTREMES, OF_VALUES, withMissingAsNaN, withRetypedAttributes } from './stale-attributes'

/** Refuses options that are wrong whatever the file holds. */
export function checkTransform({ as, reshape, add = 0, scale = 1 }: TransformOptions): void {
  if (as !== undefined) parseType(as)
  if (reshape !== undefined) parseShape(reshape)
  if (!Number.isFinite(add) || !Number.isFinite(scale)) {
    throw new NdfileError(
      'usage',
      `${option('add')} and ${option('scale')} take finite numbers, found ${add} and ${scale}.`,
    )
  }
}

async function transformVariable(
  source: VariableNode,
  path: string,
  options: TransformOptions,
  scope: Scope,
): Promise<VariableNode> {
  const { slice, reshape, add, scale, as } = options
  const policy = { onLoss: lossListener(options.lossy, (message) => scope.warn(`${path}: ${message}`)) }
  if (Object.hasOwn(source.attrs, 'CRPIX1') && (options.transpose || (slice ?? reshape) !== undefined)) {
    scope.warn(`${path}: its WCS cards, such as CRPIX1, still describe the whole image as it was`)
  }
  let variable = slice === undefined ? source : sliced(source, slice, scope)
  if (sizeOf(variable.shape) < sizeOf(source.shape)) variable = dropping(variable, EXTREMES)
  if ((reshape !== undefined || options.transpose || options.pairs) && columnNames(variable)) {
    scope.warn(`${path}: the names of its columns are dropped, since the columns move`)
    variable = { ...variable, attrs: withoutColumnNames(variable) }
  }
  if (reshape !== undefined) variable = await reshaped(variable, reshape, scope)
  if (options.transpose) variable = transposed(variable)
  if (add !== undefined || scale !== undefined) {
    variable = shiftedAndScaled(withMissingAsNaN(variable, policy.onLoss), add, scale ?? 1, policy)
    if (add || (scale ?? 1) !== 1) {
      variable = { ...dropping(variable, OF_VALUES), fill: undefined }
      if (typeof plainValue(variable.attrs.units ?? null) === 'string')
        scope.warn(`${path}: its units are kept as they were, though its values change`)
    }
  }
  if (options.pairs) variable = paired(variable, scope)
  if (as !== undefined) variable = cast(variable, parseType(as), policy)
  if (variable.type.dtype !== source.type.dtype) variable = withRetypedAttributes(variable)
  const { attrs } = variable
  const dropped = OF_VALUES.filter((name) => name in source.attrs && !(name in attrs))
  if (dropped.length > 0)
    scope.warn(`${path}: attributes that are no longer true are dropped: ${listNames(dropped)}`)
  return variable
}

async function holdsCastable(root: GroupNode, type: DataType): Promise<boolean> {
  for await (const { node } of walk(root)) if (node.kind === 'array' && canCast(node.type, type)) return true
  return false
}

async function slicedColumn(column: GroupNode, slice: Slice): Promise<GroupNode> {
  const entries = await column.entries()
  const [{ start, step, count }] = resolveSlice(slice, [entries.length])
  return {
    ...column,
    ...listNode([count], (index) => entries[start + index * step].open()),
    attrs: column.attrs,
  }
}

export interface Origin {
  /** The file, for messages. */
  readonly label: string
  readonly keepsByteOrder: boolean
  readonly scope: Scope
}

/** Transforms each array of a tree when it is opened. */
export async function transformTree(
  root: GroupNode,
  options: TransformOptions,
  { label, keepsByteOrder, scope }: Origin,
): Promise<GroupNode> {
  const { slice, reshape, transpose, add, scale, pairs, lossy } = options
  const as = options.as === undefined ? undefined : parseType(options.as)
  // `--as float32` on a workspace means its numbers. Where nothing at all can be cast, the cast says why.
  const sparesOthers = as !== undefined && (await holdsCastable(root, as))
  // This matters to groups alone: an array shows by itself whether it has changed.
  const keepsValues =
    ![slice, reshape, add, scale, as].some((option) => option !== undefined) && !transpose && !pairs

  async function transform(open: Entry['open'], path: string, parent: GroupNode): Promise<TreeNode> {
    const node = await open()
    return at(placeOf(label, path), async () => {
      if (node.kind === 'sparse' && (pairs || reshape !== undefined || add !== undefined)) {
        throw new NdfileError(
          'usage',
          `a sparse matrix takes only ${option('slice')}, ${option('transpose')}, ${option('scale')} and ${option('as')}. Choose other variables with ${option('var')}.`,
        )
      }
      if (node.kind === 'sparse' && (transpose || slice !== undefined)) return rearrangedSparse(node, options)
      if (node.kind === 'list' && node.isColumn && slice !== undefined) return slicedColumn(node, slice)
      if (node.kind !== 'array') return node
      const variable = keepsByteOrder
        ? node
        : sameValues(node, cast(node, withByteOrder(node.type, 'little'), { onLoss: () => {} }))
      if (parent.kind === 'sparse')
        return path.endsWith('/data')
          ? transformVariable(variable, path, { scale, as, lossy }, scope)
          : variable
      const reshaping = parent.isColumn ? {} : { slice, reshape, transpose, pairs }
      const spared = as && sparesOthers && !canCast(node.type, as)
      if (spared)
        scope.warn(`${path}: stays ${describeType(node.type)}, which cannot be cast to ${describeType(as)}`)
      return transformVariable(
        variable,
        path,
        { add, scale, lossy, as: spared ? undefined : as, ...reshaping },
        scope,
      )
    })
  }
  return locateTree(mapTree(root, transform, { keepsValues }), label)
}
