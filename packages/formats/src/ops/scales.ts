/** Takes HDF5's dimension scales out of a tree, which leaves the names of its axes. */
import type { Attributes } from '@ndfile/core'
import { withoutAttributes } from '../tree/attributes'
import { isBareDimension, isScale, NETCDF_MARKS, TIES } from '../tree/scale-marks'
import { type FittedGroup, type FittedNode, mapFitted, nodesOf, withoutPaths } from './fitted'

export function mapAttributes(root: FittedGroup, change: (node: FittedNode) => Attributes): FittedGroup {
  const changing = <Node extends FittedNode>(node: Node): Node => ({ ...node, attrs: change(node) })
  return mapFitted(root, { array: changing, group: changing })
}

export async function withoutBareDimensions(root: FittedGroup): Promise<FittedGroup> {
  const bare = new Set<string>()
  for await (const [path, { attrs }] of nodesOf(root)) if (isBareDimension(attrs)) bare.add(path)
  return withoutPaths(root, bare)
}

export function untied({ attrs }: FittedNode, others: readonly string[] = []): Attributes {
  return withoutAttributes(attrs, [...TIES, ...others, ...(isScale(attrs) ? ['CLASS', 'NAME'] : [])])
}

export const STALE = [...NETCDF_MARKS, 'DIMENSION_LABELS']
