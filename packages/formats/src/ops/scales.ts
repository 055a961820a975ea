/** Takes HDF5's dimension scales out of a tree, which leaves the names of its axes. */
import type { Attributes } from '@ndfile/core'
import { withoutAttributes } from '../tree/attributes'
import { isBareDimension, isScale, NETCDF_MARKS, TIES } from '../tree/scale-marks'
import type { FittedGroup, FittedNode } from './writer'

export function mapAttributes(group: FittedGroup, change: (node: FittedNode) => Attributes): FittedGroup {
  const children = [...group.children].map(([name, node]): [string, FittedNode] => [
    name,
    node.kind === 'array' ? { ...node, attrs: change(node) } : mapAttributes(node, change),
  ])
  return { ...group, attrs: change(group), children: new Map(children) }
}

export function withoutBareDimensions(group: FittedGroup): FittedGroup {
  const children = [...group.children]
    .filter(([, { attrs }]) => !isBareDimension(attrs))
    .map(([name, node]): [string, FittedNode] => [
      name,
      node.kind === 'array' ? node : withoutBareDimensions(node),
    ])
  return { ...group, children: new Map(children) }
}

export function untied({ attrs }: FittedNode, others: readonly string[] = []): Attributes {
  return withoutAttributes(attrs, [...TIES, ...others, ...(isScale(attrs) ? ['CLASS', 'NAME'] : [])])
}

export const STALE = [...NETCDF_MARKS, 'DIMENSION_LABELS']

export function withoutScales(root: FittedGroup): FittedGroup {
  return mapAttributes(withoutBareDimensions(root), (node) => untied(node, STALE))
}
