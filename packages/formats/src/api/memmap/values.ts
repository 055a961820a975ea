/** Writes values into a slice of an array that lies in a store. */
import {
  axesFastestFirst,
  createArray,
  type DType,
  formatShape,
  indicesOf,
  NdfileError,
  packedStrides,
  refuseLoss,
  resolveSlice,
  type Slice,
  StridedArray,
  storedBytes,
} from '@ndfile/core'
import { blocksOf } from '../../ops/blocks'
import { cast } from '../../ops/cast'
import type { ArrayHeader } from '../../storage/strided'
import { arrayVariable } from '../../tree/from-values'
import type { Storage } from './private-copy'

/** NumPy's broadcasting: axes line up from the last, and one of length 1 repeats. */
function broadcast(array: StridedArray, shape: number[]): StridedArray {
  const extra = shape.length - array.dimension
  const fits = array.shape.every((length, axis) => length === 1 || length === shape[axis + extra])
  if (!fits)
    throw new NdfileError(
      'usage',
      `values of shape ${formatShape(array.shape)} do not fill a slice of shape ${formatShape(shape)}.`,
    )
  const stride = shape.map((_, axis) =>
    (array.shape[axis - extra] ?? 1) === 1 ? 0 : array.stride[axis - extra],
  )
  return new StridedArray<DType>(array.type, array.data, { shape, stride, offset: array.offset })
}

export async function writeSlice(
  storage: Storage,
  offset: number,
  header: ArrayHeader,
  slice: Slice,
  values: unknown,
): Promise<void> {
  const { type, layout } = header
  const slices = resolveSlice(slice, header.shape)
  const strides = packedStrides(header.shape, layout, type.itemSize)
  const start = slices.reduce((at, range, axis) => at + range.start * strides[axis], offset)
  const kept = slices.flatMap((range, axis) =>
    range.kept ? [{ count: range.count, step: range.step * strides[axis] }] : [],
  )
  // Cast into a copy first: a refused value then changes nothing, and the values may be a view of this file.
  const given =
    values instanceof StridedArray ? values.astype(type) : createArray(values, { dtype: type }).copy()
  const variable = cast(
    arrayVariable(
      broadcast(
        given,
        kept.map(({ count }) => count),
      ),
      layout,
    ),
    type,
    { onLoss: refuseLoss },
  )

  for await (const { region, stored } of blocksOf(variable)) {
    const bytes = storedBytes(stored)
    // The fastest axes go in one write for as long as their elements touch.
    const counts = region.map(({ count }) => count)
    let run = type.itemSize
    for (const axis of axesFastestFirst(kept.length, layout)) {
      if (counts[axis] > 1 && kept[axis].step !== run) break
      run *= counts[axis]
      counts[axis] = 1
    }
    let done = 0
    for (const index of indicesOf(counts, layout)) {
      storage.writeSync(
        index.reduce((at, i, axis) => at + (region[axis].start + i) * kept[axis].step, start),
        bytes.subarray(done, done + run),
      )
      done += run
    }
  }
}
