/** Puts elements that come in any order into the array that their subscripts span. */
import { NdfileError, packedStrides, sizeOf } from '@ndfile/core'
import { lastAtOrBelow } from '../../../base/source'
import { forEachElement, shapeOf, shiftOf } from './trace'
import type { Elements } from './variables'

export interface Box {
  /** The number of different values of each subscript. */
  readonly shape: readonly number[]
  /** For each element in turn, its column-major place in the box. */
  readonly places: Float64Array
  /** Whether each place gets an element, whether any gets two, and whether the subscripts are evenly spaced. */
  readonly isFull: boolean
  readonly overlaps: boolean
  readonly isEven: boolean
}

const MOST_ELEMENTS_PLACED = 2 ** 27

export const countOf = (walks: readonly Elements[]): number =>
  walks.reduce((sum, walk) => sum + sizeOf(shapeOf(walk)), 0)

/** The least and the greatest value of one subscript. */
export function rangeOf(walks: readonly Elements[], subscript: number): [least: number, most: number] {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]
  for (const { origin, levels } of walks) {
    let [low, high] = [origin[subscript], origin[subscript]]
    for (const level of levels.filter(({ moves }) => moves.includes(subscript))) {
      let [down, up] = [0, 0]
      for (let turn = level.shifts ? 0 : level.count - 1; turn < level.count; turn++) {
        const shift = shiftOf(level, Math.max(turn, 0), subscript)
        ;[down, up] = [Math.min(down, shift), Math.max(up, shift)]
      }
      ;[low, high] = [low + down, high + up]
    }
    ;[least, most] = [Math.min(least, low), Math.max(most, high)]
  }
  return [least, most]
}

/** The most elements that the walks can have without any twice. */
export const roomOf = (walks: readonly Elements[], subscripts: readonly number[]): number =>
  sizeOf(subscripts.map((subscript) => rangeOf(walks, subscript)).map(([least, most]) => most - least + 1))

export function boxOf(walks: readonly Elements[], subscripts: readonly number[]): Box {
  const count = countOf(walks)
  if (count > MOST_ELEMENTS_PLACED) {
    throw new NdfileError(
      'limit',
      `${count} elements have subscripts in an irregular order; the limit is ${MOST_ELEMENTS_PLACED}. Read them as one vector instead.`,
    )
  }
  const columns = subscripts.map(() => new Float64Array(count))
  let next = 0
  for (const walk of walks) {
    forEachElement(walk, (element) => {
      for (let axis = 0; axis < subscripts.length; axis++) columns[axis][next] = element[subscripts[axis]]
      next++
    })
  }
  const values = columns.map(distinct)
  const shape = values.map(({ length }) => length)
  const spacings = values.map((each) => (each.length > 1 ? each[1] - each[0] : 1))
  const evens = values.map((each, axis) => each.every((value, i) => value === each[0] + i * spacings[axis]))
  const places = new Float64Array(count)
  for (const [axis, stride] of packedStrides(shape, 'F', 1).entries()) {
    const [column, known] = [columns[axis], values[axis]]
    for (let i = 0; i < count; i++)
      places[i] +=
        stride * (evens[axis] ? (column[i] - known[0]) / spacings[axis] : lastAtOrBelow(known, column[i]))
  }
  const filled = subscripts.length === 1 ? shape[0] : distinct(places).length
  return {
    shape,
    places,
    isFull: filled === sizeOf(shape),
    overlaps: filled < count,
    isEven: evens.every(Boolean),
  }
}

function distinct(values: Float64Array): Float64Array {
  const sorted = values.toSorted()
  let kept = 0
  for (const value of sorted) if (kept === 0 || value !== sorted[kept - 1]) sorted[kept++] = value
  return sorted.subarray(0, kept)
}
