/** Which elements of a variable a spec names, in the order of the file. Regular loops take no room. */
import { sameShape, sizeOf } from '@ndfile/core'
import type { Types } from './types'

/** A loop, or an axis of a section: how each of its turns shifts the subscripts. */
export interface Level {
  readonly count: number
  /** From one turn to the next, for each subscript. */
  readonly step: readonly number[]
  /** In place of `step`: the shifts of all subscripts at the first turn, then at the second, and so on. */
  readonly shifts?: ArrayLike<number>
  /** The subscripts that it changes. */
  readonly moves: readonly number[]
  /** Whether it is a `do` loop, between whose turns a program can use what it has read. */
  readonly isStatement?: boolean
}

/** Nested levels, from the innermost, whose shifts add up. */
export interface Walk {
  readonly types: Types
  /** The subscripts of the first element. */
  readonly origin: readonly number[]
  readonly levels: readonly Level[]
}

/** A loop whose turns are unlike. */
export interface Ragged {
  readonly turns: readonly Trace[]
}

export type Trace = Walk | Ragged

export const shapeOf = ({ levels }: Pick<Walk, 'levels'>): number[] => levels.map(({ count }) => count)

export const walksOf = (trace: Trace): Walk[] => ('turns' in trace ? trace.turns.flatMap(walksOf) : [trace])

export const lengthOf = (trace: Trace): number =>
  'turns' in trace
    ? trace.turns.reduce((sum, turn) => sum + lengthOf(turn), 0)
    : sizeOf(shapeOf(trace)) * trace.types.stored.itemSize

export const shiftOf = ({ step, shifts }: Level, turn: number, subscript: number): number =>
  shifts ? shifts[turn * step.length + subscript] : turn * step[subscript]

/** Lends `visit` the subscripts of each element in turn. */
export function forEachElement(
  { origin, levels }: Pick<Walk, 'origin' | 'levels'>,
  visit: (subscripts: readonly number[], index: number) => void,
): void {
  const held = [...levels.map(() => [...origin]), [...origin]]
  let index = 0
  function descend(depth: number): void {
    if (depth === 0) {
      visit(held[0], index++)
      return
    }
    const [level, outer, inner] = [levels[depth - 1], held[depth], held[depth - 1]]
    for (let turn = 0; turn < level.count; turn++) {
      for (let i = 0; i < inner.length; i++) inner[i] = outer[i] + shiftOf(level, turn, i)
      descend(depth - 1)
    }
  }
  descend(levels.length)
}

function sameLevel(a: Level, b: Level): boolean {
  if (a.count !== b.count || !sameShape(a.step, b.step) || a.shifts?.length !== b.shifts?.length) return false
  for (let i = 0; a.shifts && i < a.shifts.length; i++) if (a.shifts[i] !== b.shifts?.[i]) return false
  return true
}

/** Whether they differ in their origins at most. */
function alike(a: Walk, b: Walk): boolean {
  return (
    a.types.stored.itemSize === b.types.stored.itemSize &&
    a.levels.length === b.levels.length &&
    a.levels.every((level, i) => sameLevel(level, b.levels[i]))
  )
}

export function sameTrace(a: Trace, b: Trace): boolean {
  const [first, second] = [walksOf(a), walksOf(b)]
  return (
    first.length === second.length &&
    first.every((walk, i) => alike(walk, second[i]) && sameShape(walk.origin, second[i].origin))
  )
}

/** Gathers the turns of one loop, in the most compact form that they allow. */
export class Turns {
  #count = 0
  #first: Walk | undefined
  #step: number[] = []
  #shifts: number[] | undefined
  #ragged: Trace[] | undefined

  get count(): number {
    return this.#count
  }

  add(turn: Trace): void {
    if (turn === this.#first && !this.#ragged && !this.#shifts && !this.#step.some(Boolean)) {
      this.#count++
      return
    }
    const first = this.#first ?? turn
    if (this.#ragged || 'turns' in turn || 'turns' in first || !alike(first, turn)) {
      this.#ragged ??= this.#each()
      this.#ragged.push(turn)
    } else {
      this.#first = first
      this.#shift(turn.origin.map((subscript, i) => subscript - first.origin[i]))
    }
    this.#count++
  }

  #shift(shift: number[]): void {
    if (this.#count < 2) this.#step = shift
    else if (!this.#shifts && shift.some((by, i) => by !== this.#count * this.#step[i]))
      this.#shifts = Array.from({ length: this.#count }, (_, turn) =>
        this.#step.map((by) => turn * by),
      ).flat()
    this.#shifts?.push(...shift)
  }

  #level(): Level {
    const [step, shifts] = [this.#step, this.#shifts]
    const changes = (i: number): boolean =>
      shifts ? shifts.some((by, at) => by !== 0 && at % step.length === i) : step[i] !== 0
    return { count: this.#count, step, shifts, moves: [...step.keys()].filter(changes) }
  }

  #each(): Walk[] {
    const [first, level] = [this.#first, this.#level()]
    if (!first) return []
    return Array.from({ length: level.count }, (_, turn) => ({
      ...first,
      origin: first.origin.map((subscript, i) => subscript + shiftOf(level, turn, i)),
    }))
  }

  /** `named` are the subscripts that name the loop's variable: a single turn cannot show which it moves. */
  finish(named: readonly number[], isStatement: boolean): Trace {
    if (this.#ragged || !this.#first) return { turns: this.#ragged ?? [] }
    const level = { ...this.#level(), ...(this.#count === 1 && { moves: named }), isStatement }
    return { ...this.#first, levels: [...this.#first.levels, level] }
  }
}
