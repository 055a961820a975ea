/** Adapts a tree to what a format can hold. All that is changed or left out is reported or refused. */

import {
  type Attributes,
  checkLimit,
  describeType,
  formatShape,
  NdfileError,
  option,
  provenanceOf,
  type Shape,
  withProvenance,
} from '@ndfile/core'
import { at, locate, placeOf } from '../base/locate'
import { breathe } from '../base/scope'
import { attributeArray, plainValue } from '../tree/attributes'
import { locatedRead } from '../tree/locate'
import { changed, type GroupNode, joinPath, type TreeNode } from '../tree/nodes'
import { isMarkerAttribute } from '../tree/undefined'
import { allFields } from './field-passes'
import { fitNames } from './fit-names'
import { type Fitting, fitSparseValues, fitVariable, missingType } from './fit-variable'
import { type Child, Children, type FittedGroup, type FittedNode, GAP } from './fitted'
import { fitOnTrial } from './trial'
import type { Writer } from './writer'

export async function fit(
  root: GroupNode,
  label: string,
  writer: Writer,
  fitting: Fitting,
): Promise<FittedGroup> {
  const { format, capacity, options, report } = fitting
  const flat = capacity.structure !== 'tree'
  const isKeptWhole = ({ kind }: { kind: string }): boolean =>
    kind === 'sparse' && capacity.keepsSparse === true
  const keepsOrigins = fitting.keepsOrigins && capacity.copies !== undefined
  const originOf = ({ origin }: TreeNode): TreeNode['origin'] => (keepsOrigins ? origin : undefined)
  let count = 0

  async function fitGroup(group: GroupNode, path: string, depth: number): Promise<FittedGroup> {
    checkLimit('nesting', depth)
    const attrs = fitAttributes(group, path)
    const entries = await group.entries()
    const children: Child[] = []
    for (const entry of entries) {
      checkLimit('variables', ++count)
      await breathe()
      fitting.scope.checkAborted()
      const childPath = joinPath(path, entry.name)
      const node = await entry.open()
      const fitted = await at(placeOf(label, childPath), () =>
        fitNode(node, childPath, depth + 1, group.kind === 'sparse' && entry.name === 'data'),
      )
      if (fitted && flat && fitted.kind !== 'array' && !isKeptWhole(fitted)) {
        for await (const [name, inner] of fitted.children) children.push([`${entry.name}/${name}`, inner])
      } else if (fitted) {
        children.push([entry.name, fitted])
      } else if (group.kind === 'sparse') {
        break
      } else if (group.kind === 'list' && !flat) {
        // The items after it keep their places.
        children.push([entry.name, GAP])
      }
    }
    if (flat && depth > 0 && !isKeptWhole(group)) reportFlattening(group, path, entries.length)
    const named = group.kind === 'group' ? fitNames(children, path, flat && depth > 0, fitting) : children
    const { kind, shape, fields, className } = group
    return { kind, shape, fields, className, attrs, origin: originOf(group), children: Children.of(named) }
  }

  async function fitNode(
    node: TreeNode,
    path: string,
    depth: number,
    isSparseData: boolean,
  ): Promise<FittedNode | undefined> {
    if (keepsOrigins && (await capacity.copies?.(node, options))) {
      const attrs = fitAttributes(node, path)
      if (node.kind === 'array') return changed<FittedNode>(node, { attrs, isCopy: true })
      return {
        kind: 'group',
        shape: node.shape,
        attrs,
        origin: originOf(node),
        children: Children.of(),
        isCopy: true,
      }
    }
    if (node.kind === 'unsupported')
      return leaveOut(path, `${node.className} cannot be read: ${node.reason}`, node.isLitter)
    const regrouped = node.kind === 'list' && (await capacity.regroups?.(node, fitting.scope))
    if (regrouped) return fitGroup(regrouped, path, depth)
    const refusal = node.kind === 'array' ? capacity.refuses?.(node) : capacity.refusesGroup?.(node, options)
    if (refusal) return leaveOut(path, refusal)
    if (node.kind !== 'array') {
      const group = await fitGroup(node, path, depth)
      // Without one of its parts, the rest of a sparse matrix means nothing. `shape` is the last.
      return node.kind === 'sparse' && !group.children.has('shape') ? undefined : group
    }
    if (node.type.dtype === 'record' && capacity.recordsAsGroups)
      return fitGroup(allFields(node, node.type, fitting.scope), path, depth)
    const missing = missingType(node.type, capacity)
    if (missing) {
      const remedy =
        missing.dtype === 'opaque'
          ? `If it comes from NumPy, say what it holds with ${option('dtype')}, such as bfloat16`
          : `Cast it with ${option('as')}`
      return leaveOut(
        path,
        `${format} has no type for ${describeType(missing)}. ${remedy}, or write another format.`,
      )
    }
    const adapt = isSparseData ? fitSparseValues : fitVariable
    const variable = options.skipUnsupported
      ? await fitOnTrial(node, (source, trial) => adapt(source, path, trial), writer, fitting)
      : await adapt(node, path, fitting)
    if (typeof variable === 'string') return leaveOut(path, variable)
    const read = locatedRead(variable.read, placeOf(label, path))
    return changed(variable, { attrs: fitAttributes(node, path), origin: originOf(node), read })
  }

  function leaveOut(path: string, reason: string, unasked = false): undefined {
    if (!options.skipUnsupported && !unasked)
      throw new NdfileError(
        'unsupported',
        `${reason} To go on without it, use ${option('skipUnsupported', true)}.`,
      )
    report.add(`${reason} Left out`, path)
    return undefined
  }

  function fitAttributes(owner: TreeNode, path: string): Attributes {
    const kept: [string, Attributes[string]][] = []
    for (const [name, value] of Object.entries(owner.attrs)) {
      if (capacity.holdsAttribute?.(name, attributeArray(name, value), owner, path)) kept.push([name, value])
      else if (isMarkerAttribute(name))
        report.add(
          `${format} cannot mark undefined values, so they are ordinary numbers there. Write HDF5, or cast to floats with ${option('as')}`,
          `${name} = ${plainValue(value)} of ${path}`,
        )
      else report.add(`${format} cannot hold these attributes`, path === '' ? name : `${name} of ${path}`)
    }
    return withProvenance(Object.fromEntries(kept), provenanceOf(owner.attrs))
  }

  function reportFlattening({ kind, shape = [] }: GroupNode, path: string, entries: number): void {
    if (entries === 0) report.add(`${format} cannot hold an empty group or list. Left out`, path)
    else if (kind === 'sparse' && capacity.loneSparse)
      report.add(
        `a sparse matrix with a name is written as its CSC arrays. For a file that SciPy's load_npz reads, choose it alone with ${option('var')}`,
        path,
      )
    else if (kind === 'list' && isMatrix(shape)) {
      report.add(
        `${format} cannot hold the shape of a list; items are numbered in column-major order`,
        `${path} ${formatShape(shape)}`,
      )
    }
  }

  async function withoutMisfits(fitted: FittedGroup): Promise<FittedGroup> {
    const misfits = options.skipUnsupported ? await capacity.misfits?.(fitted) : undefined
    if (!misfits) return fitted
    for (const [name, reason] of misfits) leaveOut(name, reason)
    return { ...fitted, children: fitted.children.renamed((name) => (misfits.has(name) ? undefined : name)) }
  }

  return fitGroup(root, '', 0).then(withoutMisfits, (error: unknown) => Promise.reject(locate(error, label)))
}

function isMatrix(shape: Shape): boolean {
  return shape.filter((length) => length > 1).length > 1
}
