import { allocateStored, type Shape, sameShape } from '@ndfile/core'
import { copyBox, wholeBox } from '../storage/grid'
import type { VariableNode } from '../tree/nodes'
import { clipRange, regionShape, regionSize, wholeRegion } from '../tree/region'

/** The variable in a larger shape. `fill` has the bytes of each added element; without it they are zero or empty. */
export function extended(variable: VariableNode, shape: Shape, fill?: Uint8Array): VariableNode {
  if (sameShape(shape, variable.shape)) return variable
  return {
    ...variable,
    shape,
    async read(region) {
      const present = region.map((range, axis) => clipRange(range, 0, variable.shape[axis]))
      if (regionSize(present) === regionSize(region) && regionSize(region) > 0) return variable.read(region)
      const stored = allocateStored(variable.type, regionSize(region))
      if (Array.isArray(stored)) stored.fill('')
      else for (let at = 0; fill && at < stored.length; at += fill.length) stored.set(fill, at)
      if (regionSize(present) === 0) return stored
      const counts = regionShape(present)
      const target = { stored, shape: regionShape(region), part: wholeRegion(counts) }
      copyBox(variable, target, wholeBox(await variable.read(present), counts))
      return stored
    },
  }
}
