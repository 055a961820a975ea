/** Memory for the results of a batch. A buffer for each small chunk would cost as much as a fast codec. */
import { type Allocate, fresh } from './codec'

export class Room {
  readonly #size: number
  #results: Uint8Array | undefined
  #used = 0
  spare: Uint8Array = new Uint8Array(0)

  /** Results lie one after another for as long as they fit in `size`. */
  constructor(size: number) {
    this.#size = size
  }

  readonly forResult: Allocate = (length) => {
    if (this.#used + length > this.#size) return fresh(length)
    this.#results ??= fresh(this.#size)
    this.#used += length
    return this.#results.subarray(this.#used - length, this.#used)
  }

  /** The same memory each time, for what only the next step reads. */
  readonly forNextStep: Allocate = (length) => {
    if (length > this.spare.length) this.spare = new Uint8Array(length)
    return this.spare.subarray(0, length)
  }
}
