/** Variables over elements that a reader already has in memory. */

import { type DataType, movedDims, type Shape, type Stored } from '@ndfile/core'
import { changed, type VariableNode } from '../tree/nodes'
import { viewing } from '../tree/place'
import { type Region, regionShape, wholeRegion } from '../tree/region'
import { gatherBox } from './grid'
import type { ArrayHeader } from './strided'

/** The elements of a region; `stored` itself where that is all of it. */
export function gatherRegion(stored: Stored, header: ArrayHeader, region: Region): Stored {
  return gatherBox(header, { stored, shape: header.shape, part: region })
}

export function storedVariable(stored: Stored, header: ArrayHeader): VariableNode {
  return {
    kind: 'array',
    ...header,
    attrs: {},
    access: 'memory',
    read: async (region) => gatherRegion(stored, header, region),
  }
}

/** For a C-ordered variable whose `read` gives a whole sub-array for each index: makes those axes its own. */
export function withInnerAxes(variable: VariableNode, inner: Shape): VariableNode {
  if (inner.length === 0) return variable
  const rank = variable.shape.length
  return changed(variable, {
    shape: [...variable.shape, ...inner],
    dims: movedDims(variable, [...[...variable.shape, ...inner].keys()]),
    chunks: variable.chunks && [...variable.chunks, ...inner],
    itemCost: undefined,
    async read(region) {
      const counts = regionShape(region.slice(0, rank))
      const stored = await variable.read(region.slice(0, rank))
      return gatherRegion(stored, { ...variable, shape: [...counts, ...inner] }, [
        ...wholeRegion(counts),
        ...region.slice(rank),
      ])
    },
  })
}

/** The reverse: takes the last axis of a C-ordered variable as one element of `type`. */
export function foldLastAxis(variable: VariableNode, type: DataType): VariableNode {
  const [whole] = wholeRegion(variable.shape.slice(-1))
  return changed(variable, {
    type,
    shape: variable.shape.slice(0, -1),
    dims: movedDims(variable, [...variable.shape.keys()].slice(0, -1)),
    chunks: variable.chunks?.slice(0, -1),
    itemCost: variable.itemCost && variable.itemCost * whole.count,
    read: viewing(variable.read, (region) => [...region, whole]),
  })
}
