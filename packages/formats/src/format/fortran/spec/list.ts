/** Runs the list of a `read` or a `write`. */
import { allowLoss, checkLimit, type DType, type NDArray, sizeOf } from '@ndfile/core'
import { breathe } from '../../../base/scope'
import type { ByteSource } from '../../../base/source'
import { readArray } from '../../../ops/read'
import { stridedVariable } from '../../../storage/strided'
import { stepsOf } from './evaluate'
import { type Argument, type Designator, limitsOf, namesIn, subscriptsOf } from './expression'
import { type Slot, slotsOf } from './slot'
import { MOST_VALUES_KEPT, type State } from './state'
import type { Spec } from './statements'
import { lengthOf, shapeOf, type Walk } from './trace'
import { argumentsIn, designatorsIn, type ImpliedLoop, type Item, type Transfer } from './transfers'

export interface Part {
  readonly slot: Slot
  /** Its elements, over all the times that it is moved. */
  readonly walk: Walk
  /** The bytes of one time. */
  readonly length: number
}

export interface Channel {
  /** Whether a loop without a count should stop. `slots` are those inside it. */
  isExhausted(slots: readonly Slot[]): boolean
  /** `record` counts from 1. */
  begin(record: number | undefined): void
  /** The next bytes of the record are these parts in turn, `times` over. */
  move(parts: readonly Part[], times: number): void
  /** The elements of a part of the latest move, as a vector. */
  valuesOf(part: Part): Promise<NDArray<DType>>
  end(transfer: Transfer): Promise<void> | void
}

/** The elements of a part, whose bytes lie side by side in `source`. */
export function elementsIn(source: ByteSource, { walk }: Part): Promise<NDArray<DType>> {
  return readArray(
    stridedVariable(source, 0, { type: walk.types.stored, shape: [sizeOf(shapeOf(walk))], layout: 'F' }),
    allowLoss,
  )
}

interface Move {
  readonly parts: readonly Part[]
  readonly times: number
}

export class Lists {
  readonly slots: Map<Designator, Slot>
  readonly #spec: Spec
  readonly #state: State
  readonly #channel: Channel
  readonly #regular = new Map<ImpliedLoop, boolean>()
  /** The moves of items that depend on nothing, which a loop over many records need not work out again. */
  readonly #fixed = new Map<Item, Move | undefined>()
  #steps = 0

  constructor(spec: Spec, state: State, channel: Channel) {
    this.#spec = spec
    this.#state = state
    this.#channel = channel
    this.slots = slotsOf(spec, state.variables)
  }

  slotsIn(items: readonly Item[]): Slot[] {
    return items.flatMap(designatorsIn).flatMap((designator) => this.slots.get(designator) ?? [])
  }

  async run(items: readonly Item[]): Promise<void> {
    for (const item of items) {
      if (item.kind === 'loop' && !this.#isRegular(item)) {
        await this.#turnByTurn(item)
        continue
      }
      const move = this.#fixed.get(item) ?? this.#moveOf(item)
      if (!this.#fixed.has(item)) this.#fixed.set(item, this.#isFixed(item) ? move : undefined)
      const { parts, times } = move
      this.#channel.move(parts, times)
      for (const part of parts) {
        const { slot, walk } = part
        const { name } = slot.designator
        slot.add(walk)
        if (!this.#spec.needed.has(name)) continue
        if (sizeOf(shapeOf(walk)) > MOST_VALUES_KEPT) this.#state.forget(name)
        else this.#state.learn(name, walk, await this.#channel.valuesOf(part))
      }
    }
  }

  #isFixed(item: Item): boolean {
    if (item.kind === 'loop' || subscriptsOf(item).length > 0) return false
    return this.#state.variables
      .declarationsOf(item.name)
      .every(
        ({ type, bounds }) =>
          !this.#spec.derivedTypes.has(type.base) &&
          [type.kind, ...bounds.flatMap((bound) => [bound?.lower, bound?.upper])].every(
            (size) => size && namesIn(size).length === 0,
          ),
      )
  }

  async #turnByTurn(loop: ImpliedLoop): Promise<void> {
    const { first, step, count } = stepsOf(loop, this.#state)
    const slots = this.slotsIn(loop.items)
    for (const slot of slots) slot.beginLoop()
    for (let turn = 0; turn < count; turn++) {
      checkLimit('records', ++this.#steps)
      this.#state.count(loop.variable, first + turn * step)
      await this.run(loop.items)
      if (turn % 1024 === 0) await breathe()
    }
    this.#state.count(loop.variable, first + count * step)
    for (const slot of slots) slot.endLoop(loop.variable, false, count)
  }

  /** Two turns of a regular loop tell what all of them do. */
  #moveOf(item: Item): Move {
    if (item.kind === 'designator') return { parts: [this.#partOf(item)], times: 1 }
    const { first, step, count } = stepsOf(item, this.#state)
    const [start, next] = [first, first + step].map((value) => {
      this.#state.count(item.variable, value)
      const moves = item.items.map((inner) => this.#moveOf(inner))
      return moves.length === 1
        ? moves[0]
        : { parts: moves.flatMap(({ parts }) => parts), times: moves[0].times }
    })
    this.#state.count(item.variable, first + count * step)
    const parts = start.parts.map(({ slot, walk, length }, i) => {
      const shift = next.parts[i].walk.origin.map((subscript, axis) => subscript - walk.origin[axis])
      const level = { count, step: shift, moves: [...shift.keys()].filter((axis) => shift[axis] !== 0) }
      return { slot, length, walk: { ...walk, levels: [...walk.levels, level] } }
    })
    return { parts, times: start.times * count }
  }

  #partOf(designator: Designator): Part {
    const { variables } = this.#state
    const { origin, levels } = variables.elementsOf(designator)
    const walk = { types: variables.typesOf(variables.declarationOf(designator.name).type), origin, levels }
    const slot = this.slots.get(designator)
    if (!slot) throw new TypeError('a designator has no slot')
    return { slot, walk, length: lengthOf(walk) }
  }

  /** Whether it is a plain nest whose turns are all of one size, with subscripts that move evenly. */
  #isRegular(loop: ImpliedLoop): boolean {
    const known = this.#regular.get(loop)
    if (known !== undefined) return known
    const nest = [loop]
    for (let { items } = loop; items.length === 1 && items[0].kind === 'loop'; items = nest[0].items)
      nest.unshift(items[0])
    const counters = nest.map(({ variable }) => variable)
    const taken = argumentsIn(loop).flatMap(namesIn)
    const isSteady = (item: Designator): boolean => {
      const declarations = this.#state.variables.declarationsOf(item.name)
      const sizes = declarations.flatMap(({ type, bounds }) => [
        type.kind,
        ...bounds.flatMap((bound) => [bound?.lower, bound?.upper]),
      ])
      const changing = [...counters, ...designatorsIn(loop).map(({ name }) => name)]
      // Each element of an array has allocatable components of its own size.
      const sizedByOwner = declarations.some(
        ({ bounds }, depth) =>
          depth > 0 &&
          bounds.includes(undefined) &&
          (item.parts[depth].subscripts?.some(({ kind }) => kind === 'section') ?? true),
      )
      return (
        !sizedByOwner &&
        !taken.some((name) => `${name}%`.startsWith(`${item.name}%`)) &&
        sizes.every((size) => degreeOf(size, changing) === 0) &&
        subscriptsOf(item).every((subscript) => degreeOf(subscript, counters) <= 1)
      )
    }
    const regular =
      nest.slice(0, -1).every((inner) => limitsOf(inner).every((limit) => degreeOf(limit, counters) === 0)) &&
      nest[0].items.every((item) => item.kind === 'designator' && isSteady(item))
    this.#regular.set(loop, regular)
    return regular
  }
}

/** As a polynomial in these variables; infinite where it is none. */
function degreeOf(expression: Argument | undefined, variables: readonly string[]): number {
  if (!namesIn(expression).some((name) => variables.includes(name))) return 0
  if (expression?.kind === 'designator' && subscriptsOf(expression).length === 0) return 1
  if (expression?.kind !== 'operation') return Number.POSITIVE_INFINITY
  const [a, b] = expression.operands.map((operand) => degreeOf(operand, variables))
  if (expression.operator === '*') return a + b
  return ['+', '-'].includes(expression.operator) ? Math.max(a, b) : Number.POSITIVE_INFINITY
}
