import {
  allocateStored,
  copyStrided,
  packedStrides,
  type Range,
  resolveSlice,
  type Slice,
  slicedDims,
  storedPerItem,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import { viewing } from '../tree/place'
import { type Region, regionShape, regionSize } from '../tree/region'
import { slicedAttributes } from './columns'
import { withRandomAccess } from './reorder'

/** `scope` is for a caller that reads in blocks: going backwards through a stream then needs a scratch copy. */
export function sliced(variable: VariableNode, slice: Slice, scope?: Scope): VariableNode {
  const slices = resolveSlice(slice, variable.shape)
  const keptAxes = slices.flatMap(({ kept }, axis) => (kept ? [axis] : []))
  const { chunks } = variable
  const forward: VariableNode = {
    ...variable,
    shape: keptAxes.map((axis) => slices[axis].count),
    dims: slicedDims(variable, slices),
    attrs: slicedAttributes(variable, slices),
    chunks: chunks && keptAxes.map((axis) => Math.ceil(chunks[axis] / Math.abs(slices[axis].step))),
    read: viewing(variable.read, (region) =>
      slices.map((outer, axis) =>
        compose(ascending(outer), region[keptAxes.indexOf(axis)] ?? { start: 0, step: 1, count: 1 }),
      ),
    ),
  }
  const reversed = keptAxes.map((axis) => slices[axis].step < 0)
  if (!reversed.includes(true)) return forward
  return flipped(scope ? withRandomAccess(forward, scope) : forward, reversed)
}

/** The elements of a box of the variable, with all of its axes. */
export function boxOf(variable: VariableNode, box: Region): VariableNode {
  return {
    ...variable,
    shape: regionShape(box),
    dims: undefined,
    read: (region) => variable.read(box.map((outer, axis) => compose(outer, region[axis]))),
  }
}

function ascending({ start, step, count }: Range): Range {
  return step > 0 ? { start, step, count } : { start: start + (count - 1) * step, step: -step, count }
}

/** The indices that `inner` picks among those of `outer`. */
function compose(outer: Range, inner: Range): Range {
  return { start: outer.start + inner.start * outer.step, step: outer.step * inner.step, count: inner.count }
}

function flipped(variable: VariableNode, reversed: readonly boolean[]): VariableNode {
  const { type, shape, layout } = variable
  const item = storedPerItem(type)
  const mirror = (region: Region): Region =>
    region.map((range, axis) =>
      reversed[axis] && range.count > 0
        ? ascending({ start: shape[axis] - 1 - range.start, step: -range.step, count: range.count })
        : range,
    )
  return {
    ...variable,
    async read(region) {
      const counts = regionShape(region)
      const stride = packedStrides(counts, layout, item)
      const backwards = {
        data: await variable.read(mirror(region)),
        offset: stride.reduce((at, step, axis) => at + (reversed[axis] ? step * (counts[axis] - 1) : 0), 0),
        stride: stride.map((step, axis) => (reversed[axis] ? -step : step)),
      }
      const data = allocateStored(type, regionSize(region))
      copyStrided({ data, offset: 0, stride }, backwards, counts, item)
      return data
    },
  }
}
