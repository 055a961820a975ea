interface Slot<T> {
  readonly make: () => Promise<T>
  result: Promise<T> | undefined
}

/** A header with hundreds of attributes takes 100 KiB. */
const MOST_KEPT = 512

const MOST_BYTES_HANDED_OVER = 2 ** 24

/** What is kept of the headers and nodes of a file, which may have thousands. */
export class Recent {
  /** The last used is last. */
  readonly #filled = new Set<Slot<unknown>>()
  #handedOver = 0

  /** Saves a listing's header, which takes about `bytes`, from being read again by the first call. */
  handOver<T>(header: T, bytes: number, read: () => Promise<T>): () => Promise<T> {
    this.#handedOver += bytes
    return this.#handedOver > MOST_BYTES_HANDED_OVER ? read : firstThen(header, read)
  }

  /** Like `once`, but only the results that were used last are kept. */
  keep<T>(make: () => Promise<T>): () => Promise<T> {
    const slot: Slot<T> = { make, result: undefined }
    return () => this.#use(slot)
  }

  #use<T>(slot: Slot<T>): Promise<T> {
    const result = slot.result ?? slot.make()
    slot.result = result
    this.#filled.delete(slot)
    if (this.#filled.add(slot).size > MOST_KEPT) {
      const [oldest] = this.#filled
      this.#filled.delete(oldest)
      oldest.result = undefined
    }
    return result
  }
}

function firstThen<T>(first: T | undefined, read: () => Promise<T>): () => Promise<T> {
  return async () => {
    const given = first
    first = undefined
    return given ?? read()
  }
}
