import {
  isVariableLength,
  type Layout,
  reshapedDims,
  resolveShape,
  type Shape,
  type Stored,
  sameShape,
  sizeOf,
  squeezed,
  storedBytes,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import type { Address, ByteSource } from '../base/source'
import { byteLengthOf, stridedVariable } from '../storage/strided'
import { changed, type VariableNode } from '../tree/nodes'
import { viewing } from '../tree/place'
import { longestBox, type Region, regionSize } from '../tree/region'
import { itemCostOf } from './blocks'
import { withFixedText } from './cast'
import { inLayout, transposed, withRandomAccess } from './reorder'

/** The same elements, counted in `layout`, in another shape. */
export async function reshaped(
  variable: VariableNode,
  spec: Shape | string,
  scope: Scope,
  layout: Layout = 'C',
): Promise<VariableNode> {
  const shape = resolveShape(spec, sizeOf(variable.shape))
  if (sameShape(squeezed(shape), squeezed(variable.shape))) return withUnitAxes(variable, shape)

  const fixed = isVariableLength(variable.type) ? await withFixedText(variable, ['utf-32'], scope) : variable
  const ordered = inLayout(
    fixed.chunks && fixed.layout === layout ? withRandomAccess(fixed, scope) : fixed,
    layout,
    scope,
  )
  const source = flatSource(layout === 'C' ? ordered : transposed(ordered))
  const { type, attrs, compression } = ordered
  return {
    ...stridedVariable(source, 0, { type, shape, layout }),
    attrs,
    dims: reshapedDims(variable, shape),
    compression,
    itemCost: itemCostOf(ordered),
  }
}

/** The variable in a shape that differs from its own only by axes of length 1. */
export function withUnitAxes(variable: VariableNode, shape: Shape): VariableNode {
  const longAxes = (lengths: Shape): number[] =>
    lengths.flatMap((length, axis) => (length === 1 ? [] : [axis]))
  const [inner, outer] = [longAxes(variable.shape), longAxes(shape)]
  const { chunks } = variable
  const view = viewing(variable.read, (region) =>
    variable.shape.map((_, axis) => region[outer[inner.indexOf(axis)]] ?? { start: 0, step: 1, count: 1 }),
  )
  async function read(region: Region): Promise<Stored> {
    const stored = await view(region)
    return region.some(({ count }) => count === 0) ? stored.slice(0, 0) : stored
  }
  return changed(variable, {
    shape,
    dims: reshapedDims(variable, shape),
    chunks: chunks && shape.map((_, axis) => chunks[inner[outer.indexOf(axis)]] ?? 1),
    read: Object.assign(read, { place: view.place }),
  })
}

/** The bytes of a C-ordered variable. */
export function flatSource(variable: VariableNode): ByteSource {
  const { itemSize } = variable.type
  return {
    size: byteLengthOf(variable),
    sequential: variable.access === 'sequential',
    addressOf: (offset, length) => addressOfRun(variable, offset / itemSize, length / itemSize),
    async read(offset, into) {
      for (let done = 0; done < into.length; ) {
        const skipped = (offset + done) % itemSize
        const box = longestBox(
          variable.shape,
          (offset + done - skipped) / itemSize,
          Math.ceil((skipped + into.length - done) / itemSize),
        )
        const bytes = storedBytes(await variable.read(box)).subarray(skipped, skipped + into.length - done)
        into.set(bytes, done)
        done += bytes.length
      }
    },
  }
}

/** Of `count` elements from the flat index `first`, where a file has them side by side and as they are. */
async function addressOfRun(
  { read, shape, type }: VariableNode,
  first: number,
  count: number,
): Promise<Address | undefined> {
  if (!Number.isInteger(first) || !Number.isInteger(count)) return undefined
  let start: Address | undefined
  for (let done = 0; done < count; ) {
    const box = longestBox(shape, first + done, count - done)
    const run = await read.place?.(box)
    if (typeof run !== 'object' || run.codecs.length > 0 || run.decoding) return undefined
    start ??= { file: run.file, fileSize: run.fileSize, offset: run.offset }
    const follows = run.file === start.file && run.offset === start.offset + done * type.itemSize
    if (!follows || run.length !== regionSize(box) * type.itemSize) return undefined
    done += regionSize(box)
  }
  return start
}
