import { packedStrides, type Range, type Shape, sizeOf } from '@ndfile/core'

/** A range for each axis, with positive steps. */
export type Region = readonly Range[]

export function wholeRegion(shape: Shape): Region {
  return shape.map((count) => ({ start: 0, step: 1, count }))
}

export function regionShape(region: Region): number[] {
  return region.map((range) => range.count)
}

export function regionSize(region: Region): number {
  return sizeOf(regionShape(region))
}

/** The part of `range` that lies in `start` up to `end`, and how many of its indices come before it. */
export function clipRange(range: Range, start: number, end: number): Range & { skipped: number } {
  const skipped = Math.max(Math.ceil((start - range.start) / range.step), 0)
  const upTo = Math.min(Math.ceil((end - range.start) / range.step), range.count)
  return {
    start: range.start + skipped * range.step,
    step: range.step,
    count: Math.max(upTo - skipped, 0),
    skipped,
  }
}

/** The largest box that starts at flat index `first` and holds an unbroken run of at most `most` elements. */
export function longestBox(shape: Shape, first: number, most: number): Region {
  const strides = packedStrides(shape, 'C', 1)
  const outermost = strides.findIndex((stride) => first % stride === 0 && stride <= most)
  return shape.map((length, axis) => {
    const start = Math.floor(first / strides[axis]) % length
    const count = axis < outermost ? 1 : Math.min(length - start, Math.floor(most / strides[axis]))
    return { start, step: 1, count }
  })
}
