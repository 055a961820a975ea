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
import {
  changed,
  type Entry,
  type GroupNode,
  joinPath,
  type TreeNode,
  type VariableNode,
} from '../tree/nodes'
import { isMarkerAttribute } from '../tree/undefined'
import { costOf } from './blocks'
import { allFields } from './field-passes'
import { fitNames } from './fit-names'
import { type Fitting, fitSparseValues, fitVariable, missingType } from './fit-variable'
import { type Child, Children, type FittedGroup, type FittedNode, GAP } from './fitted'
import { changedMeanwhile, emptyTally, Parking, type Tally, tallySince } from './parking'
import { fitOnTrial } from './trial'
import type { Writer } from './writer'

export async function fit(
  root: GroupNode,
  label: string,
  writer: Writer,
  fitting: Fitting,
): Promise<FittedGroup> {
  return new Fitter(label, writer, fitting, new Parking())
    .root(root)
    .catch((error: unknown) => Promise.reject(locate(error, label)))
}

/** Where the entries of a group lie. */
interface Parent {
  readonly kind: GroupNode['kind']
  readonly path: string
  readonly depth: number
}

class Fitter {
  readonly #label: string
  readonly #writer: Writer
  readonly #fitting: Fitting
  /** Absent where a parked node is fitted again, which takes no report and no trial. */
  readonly #parking: Parking | undefined
  readonly #tally = emptyTally()

  constructor(label: string, writer: Writer, fitting: Fitting, parking?: Parking) {
    this.#label = label
    this.#writer = writer
    this.#fitting = parking ? fitting : { ...fitting, report: { add: () => {} } }
    this.#parking = parking
  }

  async root(root: GroupNode): Promise<FittedGroup> {
    const { capacity, options } = this.#fitting
    const fitted = await this.#group(root, '', 0)
    const misfits = options.skipUnsupported ? await capacity.misfits?.(fitted) : undefined
    if (!misfits) return fitted
    for (const [name, reason] of misfits) this.#leaveOut(name, reason)
    return { ...fitted, children: fitted.children.renamed((name) => (misfits.has(name) ? undefined : name)) }
  }

  async #group(group: GroupNode, path: string, depth: number): Promise<FittedGroup> {
    checkLimit('nesting', depth)
    const { kind, shape, fields, className } = group
    const flat = this.#fitting.capacity.structure !== 'tree'
    const attrs = this.#attributes(group, path)
    const entries = await group.entries()
    this.#parking?.expect(entries.length, 'node')
    const parent = { kind, path, depth }
    const children: Child[] = []
    for (const entry of entries) {
      const before = { ...this.#tally }
      const fitted = await this.#entry(entry, parent)
      const part = tallySince(before, this.#tally)
      const refit = this.#refitting(entry, parent, part)
      if (fitted && fitted.kind !== 'array' && this.#flattens(fitted)) {
        const inside = this.#parking?.takeChildren(fitted, part, refit) ?? fitted.children.members()
        for (const [name, inner] of inside) children.push([`${entry.name}/${name}`, inner])
      } else if (fitted) {
        children.push([entry.name, this.#parking?.take(fitted, part, refit) ?? fitted])
      } else if (kind === 'sparse') {
        break
      } else if (kind === 'list' && !flat) {
        // The items after it keep their places.
        children.push([entry.name, GAP])
      }
    }
    if (depth > 0 && this.#flattens(group)) this.#reportFlattening(group, path, entries.length)
    const named = kind === 'group' ? fitNames(children, path, flat && depth > 0, this.#fitting) : children
    const origin = this.#originOf(group)
    return { kind, shape, fields, className, attrs, origin, children: Children.of(named) }
  }

  #refitting(entry: Entry, parent: Parent, { nodes, bytes }: Tally): () => Promise<FittedNode> {
    return async () => {
      const again = new Fitter(this.#label, this.#writer, this.#fitting)
      const fitted = await again.#entry(entry, parent)
      if (fitted && again.#tally.nodes === nodes && again.#tally.bytes === bytes) return fitted
      throw locate(changedMeanwhile(), placeOf(this.#label, joinPath(parent.path, entry.name)))
    }
  }

  async #entry({ name, open }: Entry, parent: Parent): Promise<FittedNode | undefined> {
    checkLimit('variables', ++this.#tally.nodes)
    await breathe()
    this.#fitting.scope.checkAborted()
    const path = joinPath(parent.path, name)
    const node = await open()
    if (node.kind === 'array') this.#tally.bytes += costOf(node)
    return at(placeOf(this.#label, path), () =>
      this.#node(node, path, parent.depth + 1, parent.kind === 'sparse' && name === 'data'),
    )
  }

  async #node(
    node: TreeNode,
    path: string,
    depth: number,
    isSparseData: boolean,
  ): Promise<FittedNode | undefined> {
    const { capacity, options, scope, keepsOrigins } = this.#fitting
    if (keepsOrigins && (await capacity.copies?.(node, options))) {
      const attrs = this.#attributes(node, path)
      if (node.kind === 'array') return changed<FittedNode>(node, { attrs, isCopy: true })
      const { shape, origin } = node
      return { kind: 'group', shape, attrs, origin, children: Children.of(), isCopy: true }
    }
    if (node.kind === 'unsupported')
      return this.#leaveOut(path, `${node.className} cannot be read: ${node.reason}`, node.isLitter)
    const regrouped = node.kind === 'list' && (await capacity.regroups?.(node, scope))
    if (regrouped) return this.#group(regrouped, path, depth)
    const refusal = node.kind === 'array' ? capacity.refuses?.(node) : capacity.refusesGroup?.(node, options)
    if (refusal) return this.#leaveOut(path, refusal)
    if (node.kind !== 'array') {
      const group = await this.#group(node, path, depth)
      // Without one of its parts, the rest of a sparse matrix means nothing. `shape` is the last.
      return node.kind === 'sparse' && !group.children.has('shape') ? undefined : group
    }
    if (node.type.dtype === 'record' && capacity.recordsAsGroups)
      return this.#group(allFields(node, node.type, scope), path, depth)
    return this.#array(node, path, isSparseData ? fitSparseValues : fitVariable)
  }

  async #array(node: VariableNode, path: string, adapt: typeof fitVariable): Promise<FittedNode | undefined> {
    const fitting = this.#fitting
    const missing = missingType(node.type, fitting.capacity)
    if (missing) {
      const remedy =
        missing.dtype === 'opaque'
          ? `If it comes from NumPy, say what it holds with ${option('dtype')}, such as bfloat16`
          : `Cast it with ${option('as')}`
      return this.#leaveOut(
        path,
        `${fitting.format} has no type for ${describeType(missing)}. ${remedy}, or write another format.`,
      )
    }
    const variable =
      fitting.options.skipUnsupported && this.#parking
        ? await fitOnTrial(node, (source, trial) => adapt(source, path, trial), this.#writer, fitting)
        : await adapt(node, path, fitting)
    if (typeof variable === 'string') {
      this.#tally.refusals++
      return this.#leaveOut(path, variable)
    }
    const read = locatedRead(variable.read, placeOf(this.#label, path))
    return changed(variable, { attrs: this.#attributes(node, path), origin: this.#originOf(node), read })
  }

  #flattens({ kind }: GroupNode | FittedGroup): boolean {
    const { structure, keepsSparse } = this.#fitting.capacity
    return structure !== 'tree' && !(kind === 'sparse' && keepsSparse)
  }

  #originOf({ origin }: TreeNode): TreeNode['origin'] {
    const { keepsOrigins, capacity } = this.#fitting
    return keepsOrigins && capacity.copies ? origin : undefined
  }

  #leaveOut(path: string, reason: string, unasked = false): undefined {
    const { options, report } = this.#fitting
    if (!options.skipUnsupported && !unasked)
      throw new NdfileError(
        'unsupported',
        `${reason} To go on without it, use ${option('skipUnsupported', true)}.`,
      )
    report.add(`${reason} Left out`, path)
    return undefined
  }

  #attributes(owner: TreeNode, path: string): Attributes {
    const { format, capacity, report } = this.#fitting
    const kept: [string, Attributes[string]][] = []
    for (const [name, value] of Object.entries(owner.attrs)) {
      this.#parking?.expect(1, 'attribute')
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

  #reportFlattening({ kind, shape = [] }: GroupNode, path: string, entries: number): void {
    const { format, capacity, report } = this.#fitting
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
}

function isMatrix(shape: Shape): boolean {
  return shape.filter((length) => length > 1).length > 1
}
