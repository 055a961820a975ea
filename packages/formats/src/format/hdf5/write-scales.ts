/** Keeps axis names: by the source's own dimension scales where those still hold, and else as NetCDF-4 does. */

import { axesOf } from '@ndfile/core'
import { type Naming, planDimensions, sameCut } from '../../ops/dimensions'
import { mapAttributes, STALE, untied, withoutBareDimensions, withoutScales } from '../../ops/scales'
import type { FittedGroup } from '../../ops/writer'
import { listNames } from '../../tree/names'
import type { VariableNode } from '../../tree/nodes'
import { childPath } from '../../tree/nodes'
import {
  BARE_DIMENSION,
  isBareDimension,
  isScale,
  NETCDF_MARKS,
  PHONY,
  scaleName,
  TIES,
} from '../../tree/scale-marks'
import type { Attachments, Scale, Tie } from './attach-scales'

/** A tree to write, and the scales to attach once it is written. */
export interface Scaled extends Attachments {
  readonly root: FittedGroup
}

function arraysIn(group: FittedGroup, path = '/'): [string, VariableNode][] {
  return [...group.children].flatMap(([name, node]): [string, VariableNode][] =>
    node.kind === 'array' ? [[childPath(path, name), node]] : arraysIn(node, childPath(path, name)),
  )
}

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

/** The scales of the source, if each is here and still covers the indices of its axes. */
function sourceScales(arrays: readonly [string, VariableNode][]): Attachments | undefined {
  const scales = arrays
    .filter(([, { attrs }]) => isScale(attrs))
    .map(([path, node]) => ({
      path,
      name: scaleName(node.attrs),
      axis: axesOf(node).at(0),
      length: node.shape[0],
    }))
  const byAddress = new Map<number | undefined, typeof scales>()
  for (const scale of scales) {
    const address = scale.axis?.scale?.address
    byAddress.set(address, [...(byAddress.get(address) ?? []), scale])
  }
  const ties: Tie[] = []
  for (const [path, node] of arrays) {
    for (const [index, axis] of axesOf(node).entries()) {
      for (const { file, address } of axis.scales ?? []) {
        const scale = byAddress.get(address)?.find((one) => one.axis?.scale?.file === file)
        if (!scale?.axis) return undefined
        const isWhole = axis.asRead && scale.axis.asRead
        if (!isWhole && !(scale.length === node.shape[index] && sameCut(scale.axis, axis, scale.length)))
          return undefined
        ties.push({ path, index, rank: node.shape.length, scale: scale.path })
      }
    }
  }
  return { scales, ties }
}

/** Whether its axes are those that its attributes from HDF5 speak of. */
function isAsRead(variable: VariableNode): boolean {
  const { dims, attrs } = variable
  if (!dims) return ![...TIES, ...STALE].some((name) => name in attrs)
  return axesOf(variable).every(
    ({ asRead, name, scales, label }) => asRead && (name === null || scales || label || isScale(attrs)),
  )
}

/** Whether it is none of NetCDF's, and each of its names comes from a scale or a label. */
function needsNoDimensions(variable: VariableNode): boolean {
  const { attrs } = variable
  if (isBareDimension(attrs) || NETCDF_MARKS.some((name) => name in attrs)) return false
  return axesOf(variable).every(({ name, scales, scale, label }) => name === null || scales || scale || label)
}

/** Every axis gets a dimension. */
export function withDimensions(source: FittedGroup, naming: Naming, warn: (message: string) => void): Scaled {
  const { root, dimensions } = planDimensions(withoutScales(source), naming, warn)
  const scales = dimensions.map(({ name, path, hasCoordinates, length, axis }): Scale => {
    if (hasCoordinates) return { path, name }
    const unlimited = axis.unlimited === true || length === 0
    return { path, name: BARE_DIMENSION + String(length).padStart(10), bare: { length, unlimited } }
  })
  const ties = dimensions.flatMap(({ path, uses }) => uses.map((use) => ({ scale: path, ...use })))
  return { root, scales, ties }
}

export function withScales(source: FittedGroup, naming: Naming, warn: (message: string) => void): Scaled {
  const arrays = arraysIn(source)
  const kept = sourceScales(arrays)
  if (kept && arrays.every(([, node]) => isAsRead(node)))
    return { ...kept, root: mapAttributes(source, (node) => untied(node)) }
  if (kept && kept.ties.length > 0 && arrays.every(([, node]) => needsNoDimensions(node)))
    return { ...kept, root: withLabels(source) }
  const isOnlyLabelled = arrays.every(([, node]) =>
    axesOf(node).every(({ name, label }) => name === (label ?? null)),
  )
  // Images, palettes and tables have readers of their own, which expect no dimensions beside them.
  const hasOtherClass = arrays.some(([, { attrs }]) => 'CLASS' in attrs && !isScale(attrs))
  if (isOnlyLabelled || hasOtherClass) return { root: withLabels(source), scales: [], ties: [] }
  const planned = withDimensions(source, naming, warn)
  return { ...planned, root: withLabels(planned.root) }
}
