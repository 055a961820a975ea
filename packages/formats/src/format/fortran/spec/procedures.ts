/** A spec runs from top to bottom and follows no `call`, so its procedures must stand in the order they run. */
import { NdfileError } from '@ndfile/core'

interface Step {
  readonly place: string
  /** The procedure that it calls. A read or a write has none. */
  readonly callee?: string
  readonly repeats?: boolean
}

export class Procedures {
  readonly #all: { name?: string; steps: Step[] }[] = [{ steps: [] }]

  begin(name: string | undefined): void {
    this.#all.push({ name, steps: [] })
  }

  add(step: Step): void {
    this.#all[this.#all.length - 1].steps.push(step)
  }

  /** Each procedure has labels of its own. */
  label(text: string): string {
    return `${this.#all.length}:${text}`
  }

  checkOrder(): void {
    const all = this.#all.flatMap(({ steps }) => steps)
    const written = all.filter(({ callee }) => callee === undefined)
    // What comes after the last of them is reported as unread, so the order is followed no further.
    const orders = new Map<string | undefined, Step[]>()
    const orderOf = (steps: readonly Step[]): Step[] =>
      steps.flatMap((step) => (step.callee === undefined ? [step] : called(step))).slice(0, written.length)
    const called = ({ callee, repeats }: Step): Step[] => {
      if (!orders.has(callee)) {
        // In place first, for a procedure that calls itself.
        orders.set(callee, [])
        orders.set(callee, orderOf(this.#all.find(({ name }) => name === callee)?.steps ?? []))
      }
      const once = orders.get(callee) ?? []
      return repeats ? [...once, ...once] : once
    }
    const uncalled = this.#all.filter(({ name }) => !name || !all.some(({ callee }) => callee === name))
    const misplaced = orderOf(uncalled.flatMap(({ steps }) => steps)).find((step, i) => step !== written[i])
    if (misplaced)
      throw new NdfileError(
        'usage',
        `${misplaced.place}: a \`call\` runs this out of the order it stands in. Put the statements of the subroutine in place of the call.`,
      )
  }
}
