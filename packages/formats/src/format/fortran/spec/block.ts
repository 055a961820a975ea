/** How the elements of one walk make an array: each subscript is an axis, along which it rises. */
import { NdfileError, type Shape, sizeOf } from '@ndfile/core'
import { type Box, boxOf, countOf, roomOf } from './box'
import type { Level, Walk } from './trace'
import type { Types } from './types'

/** An axis of the elements as the file has them. */
export interface Strand {
  readonly count: number
  /** The place that each of its elements takes. Absent where that is their own order. */
  readonly places?: 'reversed' | Float64Array
  /** The axes that those places make, and the subscript of each. An axis that only repeats has none. */
  readonly shape: Shape
  readonly subscripts: readonly number[]
  readonly isStatement?: boolean
}

export interface Block {
  /** Among the bytes of its variable. */
  readonly start: number
  readonly types: Types
  readonly strands: readonly Strand[]
  /** For each axis of the array, which of the strands' axes it is. */
  readonly axes: readonly number[]
  readonly shape: Shape
}

/** Hears of what an array cannot show. */
export type Notify = (remark: string) => void

export const REMARKS = {
  uneven: 'its subscripts leave uneven gaps; it holds the elements that they name, in rising order',
  overwritten: 'its subscripts name an element more than once; as in Fortran, the last value is kept',
  pieces:
    'the turns of a loop do not fill one array; each turn is kept as a piece of its own, without its offset',
}

export function blockOf(start: number, types: Types, strands: readonly Strand[]): Block {
  const lengths = strands.flatMap(({ shape }) => shape)
  const keys = strands.flatMap(({ shape, subscripts }) =>
    shape.map((_, i) => subscripts[i] ?? Number.MAX_VALUE),
  )
  const axes = [...keys.keys()].sort((a, b) => keys[a] - keys[b])
  return { start, types, strands, axes, shape: axes.map((axis) => lengths[axis]) }
}

export function boxStrand(
  { shape, places, overlaps, isEven }: Box,
  subscripts: readonly number[],
  notify: Notify,
): Strand {
  if (overlaps) notify(REMARKS.overwritten)
  if (!isEven) notify(REMARKS.uneven)
  const isInOrder = places.every((place, i) => place === i)
  return { count: places.length, places: isInOrder ? undefined : places, shape, subscripts }
}

const shares = (a: readonly number[], b: readonly number[]): boolean => a.some((each) => b.includes(each))

const movesOf = (levels: readonly Level[]): number[] =>
  [...new Set(levels.flatMap(({ moves }) => moves))].sort((a, b) => a - b)

/** Makes one level of two where the outer goes on from the inner, as in `a(i + (j - 1) * nx)`. */
export function merged(levels: readonly Level[]): Level[] {
  const result: Level[] = []
  for (const outer of levels) {
    const inner = result.at(-1)
    const along = inner && outer.moves.length === 1 && `${inner.moves}` === `${outer.moves}`
    const continues =
      along &&
      !inner.shifts &&
      !outer.shifts &&
      outer.step.every((by, i) => by === inner.step[i] * inner.count)
    if (along && inner.count === 1) result[result.length - 1] = outer
    else if (continues || (along && (outer.count <= 1 || inner.count === 0)))
      result[result.length - 1] = {
        ...inner,
        count: inner.count * outer.count,
        shifts: outer.count > 0 ? inner.shifts : undefined,
      }
    else result.push(outer)
  }
  return result
}

export function strandsOf({ origin, levels: given }: Walk, notify: Notify): Strand[] {
  const levels = merged(given)
  const strands: Strand[] = []
  for (let first = 0; first < levels.length; ) {
    // Levels that move the same subscript are placed together, with those between them.
    let end = first + 1
    for (let next = end; next < levels.length; next++)
      if (shares(levels[next].moves, movesOf(levels.slice(first, end)))) [end, next] = [next + 1, next]
    const strand = strandOf(origin, levels.slice(first, end), notify)
    if (strand) {
      strands.push(strand)
      first = end
      continue
    }
    const [outer, inner] = [levels[end - 1], movesOf(levels.slice(first, end - 1))]
    const own = end - first > 1 ? outer.moves.filter((subscript) => !inner.includes(subscript)) : []
    levels[end - 1] = { ...outer, moves: own.length < outer.moves.length ? own.slice(-1) : [] }
    if (outer.count > 1 && countOf([{ origin, levels }]) > 0) notify(REMARKS.pieces)
  }
  return strands
}

/** Nothing where the levels do not fill an array, and the outermost must keep its turns apart. */
function strandOf(origin: readonly number[], levels: readonly Level[], notify: Notify): Strand | undefined {
  const subscripts = movesOf(levels)
  const { count, step, shifts, isStatement } = levels[levels.length - 1]
  if (levels.length === 1 && (!shifts || subscripts.length === 0 || count <= 1)) {
    const falls = count > 1 && step[subscripts[subscripts.length - 1]] < 0
    return {
      count,
      places: falls ? 'reversed' : undefined,
      shape: [count],
      subscripts: subscripts.slice(0, 1),
      isStatement,
    }
  }
  const walks = [{ origin, levels }]
  // A program uses each turn of a `do` loop before the next overwrites it, so none may be dropped.
  const keepsAll = isStatement || levels.some(({ moves }) => moves.length === 0)
  const size = countOf(walks)
  if (size === 0 || (keepsAll && size > roomOf(walks, subscripts))) return undefined
  const box = boxOf(walks, subscripts)
  if (keepsAll && box.overlaps) return undefined
  if (box.isFull) return boxStrand(box, subscripts, notify)
  if (levels.length > 1) return undefined
  throw new NdfileError(
    'usage',
    `its ${size} elements are scattered among ${sizeOf(box.shape)}, and make no array. Read the values into a vector, beside their subscripts.`,
  )
}
