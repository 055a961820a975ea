/** What one mention in a list becomes: an array where its elements fill one, and otherwise a list of arrays. */
import { NdfileError, type Shape, sameShape, sizeOf } from '@ndfile/core'
import { type Block, blockOf, boxStrand, merged, type Notify, REMARKS, strandsOf } from './block'
import { boxOf, countOf, rangeOf, roomOf } from './box'
import type { Slot } from './slot'
import { lengthOf, type Ragged, sameTrace, type Trace, type Walk, walksOf } from './trace'

/** The unlike turns of a loop. They have a shape if they stack along a last axis all the same. */
export interface Pieces {
  readonly pieces: readonly Arrangement[]
  readonly shape?: Shape
}

export type Arrangement = Block | Pieces

export function arrangementOf({ name, trace = { turns: [] } }: Slot, warn: Notify): Arrangement {
  const remarks = new Set<string>()
  try {
    const arrangement = arrange(trace, 0, (remark) => remarks.add(remark))
    for (const remark of remarks) warn(`${name}: ${remark}`)
    return arrangement
  } catch (error) {
    throw error instanceof NdfileError ? new NdfileError(error.code, `${name}: ${error.message}`) : error
  }
}

export const blocksOf = (arrangement: Arrangement): Block[] =>
  'pieces' in arrangement ? arrangement.pieces.flatMap(blocksOf) : [arrangement]

/** As the items of a list: the turns of a `do` loop that only repeats are items of their own. */
export function itemsOf(arrangement: Arrangement): Block[] {
  return blocksOf(arrangement).flatMap((block) => {
    const last = block.strands.at(-1)
    return last?.isStatement && last.subscripts.length === 0 ? turnsOf(block).flatMap(itemsOf) : [block]
  })
}

/** Splits a block by its outermost loop. */
export function turnsOf({ start, types, strands }: Block): Block[] {
  const inner = strands.slice(0, -1)
  const { count, places } = strands[inner.length]
  const length = sizeOf(inner.map((strand) => strand.count)) * types.stored.itemSize
  const placeOf = (turn: number): number => (places === 'reversed' ? -turn : (places?.[turn] ?? turn))
  return Array.from({ length: count }, (_, turn) => turn)
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((turn) => blockOf(start + turn * length, types, inner))
}

function arrange(trace: Trace, start: number, notify: Notify): Arrangement {
  if (!('turns' in trace)) return blockOf(start, trace.types, strandsOf(trace, notify))
  const turns = trace.turns.map(walksOf)
  const subscripts = [...(turns.flat()[0]?.origin.keys() ?? [])]
  const ranges = subscripts.map((subscript) => turns.map((walks) => rangeOf(walks, subscript)))
  // The subscript that tells the turns apart, as `m` does in `x(:ni(m), :nj(m), m)`.
  const index = ranges.findLast(
    (each) =>
      each.every(([least, most]) => least >= most) &&
      isDistinct(each.map(([least]) => least).filter(Number.isFinite)),
  )
  const shifts = ranges.some((each) => new Set(each.map(([least]) => least).filter(Number.isFinite)).size > 1)
  const mayFill = !index || new Set(turns.map(countOf)).size === 1 || subscripts.length === 1
  const whole = shifts && mayFill ? joined(trace, start, subscripts, notify) : undefined
  if (whole) return whole

  let end = start
  const pieces = trace.turns.map((turn) => {
    end += lengthOf(turn)
    return arrange(turn, end - lengthOf(turn), notify)
  })
  const order = [...pieces.keys()]
  if (index?.every(([least]) => Number.isFinite(least))) order.sort((a, b) => index[a][0] - index[b][0])
  const shape = stackedShape(pieces)
  if (shifts && (!index || shape)) notify(REMARKS.pieces)
  return { pieces: order.map((turn) => pieces[turn]), shape }
}

const isDistinct = (values: readonly number[]): boolean =>
  values.length > 1 && new Set(values).size === values.length

const haveOneType = (parts: readonly Pick<Walk, 'types'>[]): boolean =>
  parts.every(({ types }) => types.stored.itemSize === parts[0].types.stored.itemSize)

function stackedShape(pieces: readonly Arrangement[]): Shape | undefined {
  const first = pieces[0]?.shape
  const stacks =
    first &&
    pieces.every(({ shape }) => shape && sameShape(shape, first)) &&
    haveOneType(pieces.flatMap(blocksOf))
  return stacks ? [...first, pieces.length] : undefined
}

/** The array that unlike turns fill between them, as the sections `m(n + 1:n + count(k))` do. */
function joined(
  trace: Ragged,
  start: number,
  subscripts: readonly number[],
  notify: Notify,
): Block | undefined {
  const walks = walksOf(trace).filter((walk) => countOf([walk]) > 0)
  if (walks.length === 0 || !haveOneType(walks) || countOf(walks) > roomOf(walks, subscripts))
    return undefined
  const { types } = walks[0]
  const whole = concatenated(walks)
  if (whole) return blockOf(start, types, strandsOf(whole, notify))
  const moved = subscripts.filter(
    (subscript) =>
      roomOf(walks, [subscript]) > 1 || walks[0].levels.some(({ moves }) => moves.includes(subscript)),
  )
  const box = boxOf(walks, moved)
  return box.isFull && !box.overlaps ? blockOf(start, types, [boxStrand(box, moved, notify)]) : undefined
}

/** One walk, where each of these goes on along its outermost level from where the one before stopped. */
function concatenated(walks: readonly Walk[]): Walk | undefined {
  const [first] = walks
  const levels = merged(first.levels)
  const outer = levels.pop()
  if (outer?.moves.length !== 1 || levels.some(({ shifts }) => shifts)) return undefined
  let count = 0
  for (const { origin, levels: own } of walks) {
    const inner = merged(own)
    const last = inner.pop()
    const continues =
      last &&
      !last.shifts &&
      sameShape(last.step, outer.step) &&
      origin.every((subscript, i) => subscript === first.origin[i] + count * outer.step[i]) &&
      sameTrace({ ...first, levels }, { ...first, levels: inner })
    if (!continues) return undefined
    count += last.count
  }
  return { ...first, levels: [...levels, { ...outer, count }] }
}
