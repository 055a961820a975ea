/** Keeps axis names: by the source's own dimension scales where those still hold, and else as NetCDF-4 does. */
import { type Attributes, axesOf } from '@ndfile/core'
import type { FittedGroup, FittedNode } from '../../ops/writer'
import { withoutAttributes } from '../../tree/attributes'
import { listNames } from '../../tree/names'
import type { VariableNode } from '../../tree/nodes'
import type { Attachments, Scale, Tie } from './attach-scales'
import { type Naming, planDimensions } from './dimensions'
import { childPath } from './file'
import { BARE_DIMENSION, isBareDimension, isScale, NETCDF_MARKS, PHONY, scaleName, TIES } from './scale-marks'

/** A tree to write, and the scales to attach once it is written. */
export interface Scaled extends Attachments {
  readonly root: FittedGroup
}

function arraysIn(group: FittedGroup, path = '/'): [string, VariableNode][] {
  return [...group.children].flatMap(([name, node]): [string, VariableNode][] =>
    node.kind === 'array' ? [[childPath(path, name), node]] : arraysIn(node, childPath(path, name)),
  )
}

function mapAttributes(group: FittedGroup, change: (node: FittedNode) => Attributes): FittedGroup {
  const children = [...group.children].map(([name, node]): [string, FittedNode] => [
    name,
    node.kind === 'array' ? { ...node, attrs: change(node) } : mapAttributes(node, change),
  ])
  return { ...group, attrs: change(group), children: new Map(children) }
}

function withoutBareDimensions(group: FittedGroup): FittedGroup {
  const children = [...group.children]
    .filter(([, { attrs }]) => !isBareDimension(attrs))
    .map(([name, node]): [string, FittedNode] => [
      name,
      node.kind === 'array' ? node : withoutBareDimensions(node),
    ])
  return { ...group, children: new Map(children) }
}

function untied({ attrs }: FittedNode, others: readonly string[] = []): Attributes {
  return withoutAttributes(attrs, [...TIES, ...others, ...(isScale(attrs) ? ['CLASS', 'NAME'] : [])])
}

const STALE = [...NETCDF_MARKS, 'DIMENSION_LABELS']

/** Names as HDF5's labels alone, which need no other dataset. */
function withLabels(root: FittedGroup): FittedGroup {
  return mapAttributes(withoutBareDimensions(root), (node) => {
    const attrs = untied(node, STALE)
    const axes = node.kind === 'array' ? axesOf(node) : []
    const labels = axes.map(({ name, label }) => label ?? (name?.startsWith(PHONY) ? '' : (name ?? '')))
    return labels.some(Boolean) ? Object.assign(attrs, { DIMENSION_LABELS: labels }) : attrs
  })
}

/** For arrays that join a file, whose own dimensions are not known here. */
export function withLabelsOnly(root: FittedGroup, warn: (message: string) => void): FittedGroup {
  const named = arraysIn(root).flatMap(([path, { dims }]) => (dims ? [path.slice(1)] : []))
  if (named.length > 0)
    warn(
      `appended axes are named by labels alone, so NetCDF's readers will pair them with dimensions by length: ${listNames(named)}`,
    )
  return withLabels(root)
}

/** The tree with the scales of its source, if all are here and no axis has changed. */
function withSourceScales(
  source: FittedGroup,
  arrays: readonly [string, VariableNode][],
): Scaled | undefined {
  const scales = arrays
    .filter(([, { attrs }]) => isScale(attrs))
    .map(([path, node]) => ({ path, name: scaleName(node.attrs), id: axesOf(node).at(0)?.scale }))
  const ties: Tie[] = []
  for (const [path, node] of arrays) {
    if (!isAsRead(node)) return undefined
    for (const [index, axis] of axesOf(node).entries()) {
      for (const { file, address } of axis.scales ?? []) {
        const scale = scales.find(({ id }) => id?.file === file && id.address === address)
        if (!scale) return undefined
        ties.push({ path, index, rank: node.shape.length, scale: scale.path })
      }
    }
  }
  return { root: mapAttributes(source, (node) => untied(node)), scales, ties }
}

/** Whether its axes are those that its attributes from HDF5 speak of. */
function isAsRead(variable: VariableNode): boolean {
  const { dims, attrs } = variable
  if (!dims) return ![...TIES, ...STALE].some((name) => name in attrs)
  return axesOf(variable).every(
    ({ asRead, name, scales, label }) => asRead && (name === null || scales || label || isScale(attrs)),
  )
}

/** Every axis gets a dimension. */
export function withDimensions(source: FittedGroup, naming: Naming, warn: (message: string) => void): Scaled {
  const bare = mapAttributes(withoutBareDimensions(source), (node) => untied(node, STALE))
  const { root, dimensions } = planDimensions(bare, naming, warn)
  const scales = dimensions.map(({ name, path, hasCoordinates, length, axis }): Scale => {
    if (hasCoordinates) return { path, name }
    const unlimited = axis.unlimited === true || length === 0
    return { path, name: BARE_DIMENSION + String(length).padStart(10), bare: { length, unlimited } }
  })
  const ties = dimensions.flatMap(({ path, uses }) => uses.map((use) => ({ ...use, scale: path })))
  return { root, scales, ties }
}

export function withScales(source: FittedGroup, naming: Naming, warn: (message: string) => void): Scaled {
  const arrays = arraysIn(source)
  const copied = withSourceScales(source, arrays)
  if (copied) return copied
  const isOnlyLabelled = arrays.every(([, node]) =>
    axesOf(node).every(({ name, label }) => name === (label ?? null)),
  )
  // Images, palettes and tables have readers of their own, which expect no dimensions beside them.
  const hasOtherClass = arrays.some(([, { attrs }]) => 'CLASS' in attrs && !isScale(attrs))
  if (isOnlyLabelled || hasOtherClass) return { root: withLabels(source), scales: [], ties: [] }
  const planned = withDimensions(source, naming, warn)
  return { ...planned, root: withLabels(planned.root) }
}
