import { Scope } from '../base/scope'
import type { Input } from '../io/options'
import type { ReadOptions, TransformOptions } from '../ops/options'
import { indexed } from '../tree/indexed'
import { type PreparedInput, prepareInput } from './prepare'

/** With more inputs than this, each is open only while it is read. */
const KEPT_OPEN = 8

/** Set for a conversion in parts. */
export interface InParts {
  /** The last step opens every input. A part opens as few as it can. */
  readonly isLast: boolean
  beforeOpening(input: number): Promise<unknown>
}

export type Options = ReadOptions & TransformOptions & { skipUnsupported?: boolean; inParts?: InParts }

/** Opens inputs on demand. Those that can be opened again are closed when the next one is needed. */
export class Inputs {
  readonly #inputs: readonly Input[]
  readonly #options: Options
  readonly #scope: Scope
  readonly #kept = new Map<number, PreparedInput>()
  #current: { index: number; opened: PreparedInput; scope: Scope } | undefined

  constructor(inputs: readonly Input[], options: Options, scope: Scope) {
    this.#inputs = inputs
    this.#options = options
    this.#scope = scope
    scope.own({ close: () => this.#current?.scope.close() })
  }

  async open(index: number): Promise<PreparedInput> {
    const input = this.#inputs[index]
    const known = this.#kept.get(index) ?? (this.#current?.index === index && this.#current.opened)
    if (known) return known
    await this.#options.inParts?.beforeOpening(index)
    if (this.#inputs.length <= KEPT_OPEN || input === '-') {
      const opened = await this.#prepare(input, this.#scope)
      this.#kept.set(index, opened)
      return opened
    }
    await this.#current?.scope.close()
    const { signal, warn } = this.#scope
    this.#current = await Scope.open({ signal, onWarning: warn }, async (scope) => ({
      index,
      scope,
      opened: await this.#prepare(input, scope),
    }))
    return this.#current.opened
  }

  /** Each of its arrays will be looked up by its path. */
  async #prepare(input: Input, scope: Scope): Promise<PreparedInput> {
    const prepared = await prepareInput(input, this.#options, scope)
    return { ...prepared, root: indexed(prepared.root) }
  }
}
