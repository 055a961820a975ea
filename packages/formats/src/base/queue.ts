import { NdfileError } from '@ndfile/core'
import { at } from './locate'

/** Runs the calls on one open file in the order in which they were made, awaited or not. */
export class Queue {
  readonly #label: string
  #last: Promise<unknown> = Promise.resolve()
  #finished: Promise<void> | undefined

  constructor(label: string) {
    this.#label = label
  }

  run<T>(work: () => Promise<T> | T): Promise<T> {
    if (this.#finished) return Promise.reject(new NdfileError('usage', `${this.#label}: it has been closed.`))
    const result = this.#last.then(() => at(this.#label, work))
    this.#last = result.catch(() => {})
    return result
  }

  /** Runs the last call. Later attempts share its outcome. */
  finish(work: () => Promise<void> | void): Promise<void> {
    this.#finished ??= this.run(work)
    return this.#finished
  }
}
