/** The variable that grows from one mention in a list, as the loops around it run. */
import { claimName } from '../../../tree/names'
import { type Designator, namesIn, subscriptsOf } from './expression'
import { type Spec, transfersIn } from './statements'
import { type Trace, Turns, type Walk } from './trace'
import { designatorsIn } from './transfers'
import type { Variables } from './variables'

export class Slot {
  /** The path of the variable in the file. A component lies in a group: `block/x`. */
  readonly name: string
  readonly designator: Designator
  readonly isSubscripted: boolean
  /** Absent if its statement never ran. */
  trace: Trace | undefined
  /** The names in each subscript, or in the start of each section. */
  readonly #names: string[][]
  /** The loops that are running, from the outermost. */
  readonly #loops: Turns[] = []

  constructor(name: string, designator: Designator, variables: Variables) {
    this.name = name
    this.designator = designator
    this.isSubscripted = subscriptsOf(designator).length > 0
    this.#names = variables
      .declarationsOf(designator.name)
      .map(({ bounds }, depth) => bounds.map((_, axis) => designator.parts[depth].subscripts?.[axis]))
      .toReversed()
      .flat()
      .map((subscript) => namesIn(subscript?.kind === 'section' ? subscript.first : subscript))
  }

  subscriptsNaming(variable: string | undefined): number[] {
    return this.#names.flatMap((names, axis) => (variable && names.includes(variable) ? [axis] : []))
  }

  /** An array that is named whole is the same array wherever its bounds start. */
  add(walk: Walk): void {
    this.#add(
      this.isSubscripted || walk.origin.every((lower) => lower === 1)
        ? walk
        : { ...walk, origin: walk.origin.map(() => 1) },
    )
  }

  #add(trace: Trace): void {
    if (this.#loops.length > 0) this.#loops[this.#loops.length - 1].add(trace)
    else this.trace = trace
  }

  beginLoop(): void {
    this.#loops.push(new Turns())
  }

  endLoop(variable: string | undefined, isStatement: boolean, turnsRun: number): void {
    const turns = this.#loops.pop()
    const wasPassedOver = turns?.count === 0 && turnsRun > 0
    if (turns && !wasPassedOver) this.#add(turns.finish(this.subscriptsNaming(variable), isStatement))
  }
}

/** A name that is mentioned again is numbered: `n`, `n_2`. */
export function slotsOf({ body, spellings }: Spec, variables: Variables): Map<Designator, Slot> {
  const [taken, groups] = [new Set<string>(), new Map<string, string>()]
  const slots = new Map<Designator, Slot>()
  for (const designator of transfersIn(body).flatMap(({ items }) => items.flatMap(designatorsIn))) {
    const names = designator.parts.map(({ name }) => spellings.get(name) ?? name)
    const parent = names.slice(0, -1).reduce((path, name) => {
      const group = groups.get(path + name) ?? claimName(path + name, taken)
      groups.set(path + name, group)
      return `${group}/`
    }, '')
    slots.set(designator, new Slot(claimName(parent + names[names.length - 1], taken), designator, variables))
  }
  return slots
}
