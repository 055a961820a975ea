import { createArray, isNdarrayLike, isTypedArray, NdfileError, StridedArray } from '@ndfile/core'
import { at } from '../../base/locate'
import { Queue } from '../../base/queue'
import { breathe, Scope } from '../../base/scope'
import { labelOf } from '../../io/label'
import type { Rows } from '../../ops/append/adders'
import { arrayVariable, asArray } from '../../tree/from-values'
import { contentsOf, type Saveable } from '../save'
import { type Addition, type Destination, hold } from './destination'
import type { AppendOptions } from './options'

/** Holds a file, and its lock, for many appends. Each has reached the file when it returns. */
export interface Appender extends AsyncDisposable {
  /** Grows the array along its first axis, by several rows or by one. */
  appendRows(rows: Saveable): Promise<void>
  /** Adds a bare array, or named ones. */
  appendArray(value: Saveable, options?: { name?: string }): Promise<void>
  close(): Promise<void>
}

export class FileAppender implements Appender {
  readonly #destination: Destination
  readonly #label: string
  readonly #options: AppendOptions
  readonly #scope: Scope
  readonly #queue: Queue

  static open(target: string | URL, options: AppendOptions): Promise<FileAppender> {
    const label = labelOf(target)
    return Scope.open(options, (outer) =>
      at(label, async () => {
        const scope = outer.within(label)
        return new FileAppender(await hold(target, options, scope), label, options, scope)
      }),
    )
  }

  private constructor(destination: Destination, label: string, options: AppendOptions, scope: Scope) {
    this.#destination = destination
    this.#label = label
    this.#options = options
    this.#scope = scope
    this.#queue = new Queue(label)
  }

  /** All that `work` adds reaches the file, or none of it. */
  change(work: (addition: Addition) => Promise<void>): Promise<void> {
    return this.#queue.run(async () => {
      await breathe()
      this.#scope.checkAborted()
      await this.#destination(work)
    })
  }

  appendRows(value: Saveable): Promise<void> {
    return this.change((addition) => addition.addRows(rowsOf(value, this.#options)))
  }

  appendArray(value: Saveable, { name = this.#options.name } = {}): Promise<void> {
    return this.change(async (addition) => addition.addArrays(await contentsOf(value, this.#label, { name })))
  }

  close(): Promise<void> {
    return this.#queue.finish(() => this.#scope.close())
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

function rowsOf(value: Saveable, { dtype }: AppendOptions): Rows {
  const array = asArray(value) ?? (dtype === undefined ? undefined : createArray(value, { dtype }))
  if (!array) throw new NdfileError('usage', 'rows are one rectangular array. For records, give a dtype.')
  const isTyped =
    value instanceof StridedArray ||
    isTypedArray(value) ||
    (typeof value === 'object' && isNdarrayLike(value))
  return { variable: arrayVariable(array), untyped: !isTyped }
}
