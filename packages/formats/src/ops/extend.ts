import { allocateStrings, isVariableLength, type Shape, type Stored, sameShape } from '@ndfile/core'
import { copyBox, filled, wholeBox } from '../storage/grid'
import type { VariableNode } from '../tree/nodes'
import type { Place } from '../tree/placed'
import { clipRange, type Region, regionShape, regionSize, wholeRegion } from '../tree/region'

/** The variable in a larger shape. `fill` has the bytes of each added element; without it they are zero or empty. */
export function extended(variable: VariableNode, shape: Shape, fill?: Uint8Array): VariableNode {
  if (sameShape(shape, variable.shape)) return variable
  const presentOf = (region: Region): Region =>
    region.map((range, axis) => clipRange(range, 0, variable.shape[axis]))
  async function read(region: Region): Promise<Stored> {
    const present = presentOf(region)
    if (regionSize(present) === regionSize(region) && regionSize(region) > 0) return variable.read(region)
    const [{ type }, count] = [variable, regionSize(region)]
    const stored = isVariableLength(type) ? allocateStrings(count) : filled({ type, fill }, count)
    if (regionSize(present) === 0) return stored
    const counts = regionShape(present)
    const target = { stored, shape: regionShape(region), part: wholeRegion(counts) }
    copyBox(variable, target, wholeBox(await variable.read(present), counts))
    return stored
  }
  const inner = variable.read.place
  const place: Place = async (region) => {
    const count = regionSize(presentOf(region))
    if (count < regionSize(region)) return count === 0 ? 'unwritten' : undefined
    const placed = await inner?.(region)
    if (placed !== 'unwritten') return placed
    // All that is unwritten must read alike, and the file may have a fill value of its own.
    const value = await variable.read(region.map((range) => ({ ...range, count: 1 })))
    return String(value) === String(fill) ? placed : undefined
  }
  return { ...variable, shape, read: Object.assign(read, { place: inner && fill && place }) }
}
