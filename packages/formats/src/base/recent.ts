interface Slot<T> {
  readonly make: () => Promise<T>
  result: Promise<T> | undefined
  onEmptied?(): void
}

/** A header with hundreds of attributes takes 100 KiB. */
const MOST_KEPT = 512

const MOST_BYTES_HANDED_OVER = 2 ** 24

/** What is kept of the headers and nodes of a file, which may have thousands. */
export class Recent {
  /** The last used is last. */
  readonly #filled = new Set<Slot<unknown>>()
  readonly #mostKept: number
  #handedOver = 0

  constructor(mostKept = MOST_KEPT) {
    this.#mostKept = mostKept
  }

  /** Saves a listing's header, which takes about `bytes`, from being read again by the first call. */
  handOver<T>(header: T, bytes: number, read: () => Promise<T>): () => Promise<T> {
    return this.mayHandOver(bytes) ? firstThen(header, read) : read
  }

  mayHandOver(bytes: number): boolean {
    this.#handedOver += bytes
    return this.#handedOver <= MOST_BYTES_HANDED_OVER
  }

  /** Like `once`, but only the results that were used last are kept. */
  keep<T>(make: () => Promise<T>): () => Promise<T> {
    const slot: Slot<T> = { make, result: undefined }
    return () => this.#use(slot)
  }

  /** The same for each key, at no cost for the keys whose results are not kept. */
  keepEach<Key, T>(make: (key: Key) => Promise<T>): (key: Key) => Promise<T> {
    const slots = new Map<Key, Slot<T>>()
    return (key) => {
      const slot = slots.get(key) ?? {
        make: () => make(key),
        result: undefined,
        onEmptied: () => slots.delete(key),
      }
      slots.set(key, slot)
      return this.#use(slot)
    }
  }

  #use<T>(slot: Slot<T>): Promise<T> {
    const result = slot.result ?? slot.make()
    slot.result = result
    this.#filled.delete(slot)
    if (this.#filled.add(slot).size > this.#mostKept) {
      const [oldest] = this.#filled
      this.#filled.delete(oldest)
      oldest.result = undefined
      oldest.onEmptied?.()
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
