/** Cuts an array that has no chunks of its own into chunks that are each one run of its file. */
import { axesFastestFirst, type Shape, sizeOf } from '@ndfile/core'
import type { VariableNode } from '../../../tree/nodes'

/** Worth a task of Dask's and a request to an object store. */
const BEST_BYTES = 2 ** 23
/** Between these, a chunk that divides the array is better than a padded copy of its end. */
const LEAST_BYTES = 2 ** 18
const MOST_BYTES = 2 ** 25
/** The last of them is such a copy, so they are small unless that makes them too many. */
const PADDED = { bytes: 2 ** 20, count: 2 ** 14 }

function divisorsOf(length: number): number[] {
  const small = []
  for (let divisor = 1; divisor * divisor <= length; divisor++)
    if (length % divisor === 0) small.push(divisor)
  return [...small, ...small.map((divisor) => length / divisor).reverse()]
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b)
}

/** How many of `length` slices of `bytes` each to take together. */
function cutAxis(length: number, bytes: number, mayPad: boolean): number {
  if (length * bytes <= BEST_BYTES) return length
  const large = divisorsOf(length).filter((count) => count * bytes >= LEAST_BYTES)
  const distance = (count: number): number => Math.abs(Math.log((count * bytes) / BEST_BYTES))
  const [best] = large
    .filter((count) => count * bytes <= MOST_BYTES)
    .sort((a, b) => distance(a) - distance(b))
  if (best || !mayPad) return best ?? large[0]
  const wanted = Math.min(Math.max(PADDED.bytes, (length * bytes) / PADDED.count), BEST_BYTES)
  return Math.ceil(wanted / bytes)
}

/** `first` is the first of the parts that have these `lengths`, which are not 0. No chunk reaches into two. */
export async function cutIntoRuns(first: VariableNode, lengths: Shape): Promise<Shape> {
  const { type, shape, layout, read } = first
  const axes = axesFastestFirst(shape.length, layout)
  // Only along the slowest axis is a short chunk the start of a whole one.
  const divided = axes.at(-1) === 0 && lengths.length > 1 ? lengths.slice(0, -1) : lengths
  const chunks = shape.map(() => 1)
  for (const axis of axes) {
    const length = axis === 0 ? divided.reduce(commonDivisor) : shape[axis]
    chunks[axis] = cutAxis(length, sizeOf(chunks) * type.itemSize, lengths.length === 1)
    if (!(await read.place?.(chunks.map((count) => ({ start: 0, step: 1, count }))))) chunks[axis] = 1
    if (chunks[axis] < shape[axis]) break
  }
  return chunks
}
