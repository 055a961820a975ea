/** Runs a spec. The same steps read a file or write one; a `Channel` does the moving. */
import { type ByteOrder, checkLimit, messageOf, NdfileError } from '@ndfile/core'
import { breathe } from '../../../base/scope'
import type { FortranOptions } from '../../../ops/options'
import { ifKnown, integerOf, stepsOf } from './evaluate'
import { type Channel, Lists } from './list'
import type { Slot } from './slot'
import { State } from './state'
import {
  type Choice,
  flattened,
  type Jump,
  type Loop,
  type Spec,
  type Statement,
  transfersIn,
} from './statements'
import type { Transfer } from './transfers'

/** What the spec's `open` statement says about its file. Options that are given come first. */
export function settingsOf(spec: Spec, given: FortranOptions): FortranOptions & { byteOrder?: ByteOrder } {
  const units = [...new Set(transfersIn(spec.body).map(({ unit }) => unit))]
  if (units.length !== 1) {
    const problem =
      units.length === 0
        ? 'no unformatted read or write statement'
        : `statements for the units ${units.join(' and ')}`
    throw new NdfileError(
      'usage',
      `the spec has ${problem}. Give those of one file, such as: integer :: n; write(11) n`,
    )
  }
  const { access, convert, recl } = spec.settings.get(units[0]) ?? {}
  const declared = access === 'stream' || access === 'direct' ? access : undefined
  return {
    access: given.access ?? declared,
    recl:
      given.recl ?? (declared === 'direct' && recl ? integerOf(recl, new State(spec, 'little')) : undefined),
    byteOrder:
      convert === 'big_endian' || convert === 'swap'
        ? 'big'
        : convert === 'little_endian'
          ? 'little'
          : undefined,
  }
}

interface Inside {
  readonly slots: Slot[]
  readonly moves: boolean
  /** The read that starts each turn, if it is ready for the end of the file. */
  readonly watcher?: Transfer
}

export class Run {
  readonly state: State
  /** What it had to assume. */
  readonly doubts = new Set<string>()
  readonly #spec: Spec
  readonly #channel: Channel
  readonly #lists: Lists
  /** Loops that only compute, and whose way out cannot be decided. */
  readonly #undecided = new Set<Statement>()
  readonly #insides = new Map<Loop, Inside>()
  #steps = 0

  constructor(spec: Spec, byteOrder: ByteOrder, channel: Channel) {
    this.#spec = spec
    this.state = new State(spec, byteOrder)
    this.#channel = channel
    this.#lists = new Lists(spec, this.state, channel)
  }

  /** Gives the slots whose statements ran. */
  async execute(): Promise<Slot[]> {
    try {
      await this.#block(this.#spec.body)
    } catch (error) {
      const [doubt] = this.doubts
      if (!(error instanceof NdfileError && doubt)) throw error
      throw new NdfileError(error.code, `${error.message} The cause may be ${doubt}.`)
    }
    return [...this.#lists.slots.values()].filter(({ trace }) => trace)
  }

  /** Gives the jump that leaves it, if any does. */
  async #block(body: readonly Statement[]): Promise<Jump | undefined> {
    let jump: Jump | undefined
    for (const statement of body) {
      if (statement.kind === 'label') jump = jump?.target === statement.label ? undefined : jump
      else if (jump) continue
      else if (statement.kind === 'assignment') this.state.assign(statement.target, statement.value)
      else if (statement.kind === 'doubt') this.state.doubt(statement.name)
      else if (statement.kind === 'allocation') this.state.variables.allocate(statement.target)
      else if ('place' in statement)
        jump = await inStatement(statement.place, () => this.#compound(statement))
      else jump = statement
    }
    return jump
  }

  #compound(statement: Transfer | Loop | Choice): Promise<Jump | undefined> {
    if (statement.kind === 'transfer') return this.#transfer(statement)
    return statement.kind === 'loop' ? this.#loop(statement) : this.#choice(statement)
  }

  async #transfer(transfer: Transfer): Promise<undefined> {
    this.#channel.begin(transfer.record && integerOf(transfer.record, this.state))
    await this.#lists.run(transfer.items)
    await this.#channel.end(transfer)
    if (transfer.status) this.state.count(transfer.status, 0)
  }

  async #choice(choice: Choice): Promise<Jump | undefined> {
    let taken: Choice['branches'][number] | undefined
    try {
      taken = choice.branches.find(({ condition }) => condition && integerOf(condition, this.state) !== 0)
    } catch (error) {
      if (!(error instanceof NdfileError)) throw error
      if (transfersIn([choice]).length > 0)
        throw new NdfileError(
          'usage',
          `the condition cannot be decided: ${messageOf(error)} Or keep only the branch that the program took.`,
        )
      return this.#passOver(choice)
    }
    const jump = await this.#block((taken ?? choice.branches.find(({ condition }) => !condition))?.body ?? [])
    return jump?.target === choice ? undefined : jump
  }

  /** What a statement that cannot be run would have set is unknown after it. */
  #passOver(statement: Loop | Choice): undefined {
    const held = flattened(statement)
    for (const each of held) {
      if (each.kind === 'assignment') this.state.forget(each.target.name)
      else if (each.kind === 'doubt') this.state.doubt(each.name)
      else if (each.kind === 'allocation') this.state.variables.allocate(each.target)
      else if (
        statement.kind === 'choice' &&
        (each.kind === 'cycle' || each.kind === 'exit' || each.kind === 'goto')
      )
        this.#assumeNoJump(statement, each)
    }
  }

  #assumeNoJump({ place }: Choice, { target }: Jump): void {
    if (typeof target !== 'string' && transfersIn([target]).length === 0) this.#undecided.add(target)
    else this.doubts.add(`${place}: the condition cannot be decided, and is taken as false`)
  }

  #holds({ condition, place }: Loop): boolean {
    const value = condition ? ifKnown(() => integerOf(condition, this.state)) : 1
    if (value === undefined)
      this.doubts.add(`${place}: the condition cannot be decided, and is taken as true until the file ends`)
    return value !== 0
  }

  #insideOf(loop: Loop): Inside {
    const known = this.#insides.get(loop)
    if (known) return known
    const transfers = transfersIn(loop.body)
    const [first] = transfers
    const watches = loop.body.includes(first) && first.isRead && !first.record && (first.end ?? first.status)
    const inside = {
      slots: this.#lists.slotsIn(transfers.flatMap(({ items }) => items)),
      moves: transfers.length > 0,
      watcher: watches ? first : undefined,
    }
    this.#insides.set(loop, inside)
    return inside
  }

  async #loop(loop: Loop): Promise<Jump | undefined> {
    const { control, place } = loop
    const { slots, moves, watcher } = this.#insideOf(loop)
    const steps =
      control && (moves ? stepsOf(control, this.state) : ifKnown(() => stepsOf(control, this.state)))
    if (!moves && !(steps && steps.count <= MOST_TURNS_COMPUTED)) return this.#passOver(loop)
    const goesOn = (turn: number): boolean => {
      if (control && steps) this.state.count(control.variable, steps.first + turn * steps.step)
      return steps ? turn < steps.count : this.#holds(loop)
    }
    let [turns, jump]: [number, Jump | undefined] = [0, undefined]
    for (const slot of slots) slot.beginLoop()
    for (; !jump && goesOn(turns); turns++) {
      if ((watcher || !steps) && this.#channel.isExhausted(slots)) {
        if (steps) this.doubts.add(`${place}: the file ends after ${turns} of its ${steps.count} turns`)
        if (watcher?.end) jump = { kind: 'goto', target: watcher.end }
        break
      }
      checkLimit('records', ++this.#steps)
      jump = await this.#block(loop.body)
      if (jump?.kind === 'cycle' && jump.target === loop) jump = undefined
      if (this.#undecided.delete(loop)) return this.#passOver(loop)
      await breathe()
    }
    for (const slot of slots) slot.endLoop(control?.variable, true, turns)
    return jump?.target === loop ? undefined : jump
  }
}

/** A longer loop that only computes is the program's own work, and is not run. */
const MOST_TURNS_COMPUTED = 2 ** 22

/** Names the innermost statement in an error, and leaves it to the caller to name the file. */
async function inStatement<T>(place: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof NdfileError) || error.message.startsWith('line ')) throw error
    throw new NdfileError(error.code, `${place}: ${error.message}`)
  }
}
