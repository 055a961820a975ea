import type { ByteStore } from './store'

const BUFFER_BYTES = 2 ** 16

/** Writes one thing after another into a store, gathering small writes into large ones. */
export class ByteSink {
  readonly store: ByteStore
  #flushed: number
  #buffer: Uint8Array | undefined
  #buffered = 0

  constructor(store: ByteStore, position = 0) {
    this.store = store
    this.#flushed = position
  }

  static async fill(
    store: ByteStore,
    position: number,
    write: (sink: ByteSink) => Promise<void>,
  ): Promise<void> {
    const sink = new ByteSink(store, position)
    await write(sink)
    await sink.flush()
  }

  get position(): number {
    return this.#flushed + this.#buffered
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.#buffered + bytes.length > BUFFER_BYTES) await this.flush()
    if (bytes.length > BUFFER_BYTES) {
      await this.store.write(this.#flushed, bytes)
      this.#flushed += bytes.length
    } else {
      this.#roomFor(this.#buffered + bytes.length).set(bytes, this.#buffered)
      this.#buffered += bytes.length
    }
  }

  /** The first is no larger than the first write, which is all that most files of a Zarr store get. */
  #roomFor(length: number): Uint8Array {
    if (this.#buffer && length <= this.#buffer.length) return this.#buffer
    const room = new Uint8Array(this.#buffer ? BUFFER_BYTES : length)
    room.set(this.#buffer ?? [])
    this.#buffer = room
    return room
  }

  async writeAll(pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    for await (const piece of pieces) await this.write(piece)
  }

  /** Replaces bytes already written, such as a size or a checksum that was not known then. */
  async patch(offset: number, bytes: Uint8Array): Promise<void> {
    if (this.#buffer && offset >= this.#flushed) return this.#buffer.set(bytes, offset - this.#flushed)
    await this.flush()
    await this.store.write(offset, bytes)
  }

  async flush(): Promise<void> {
    if (!this.#buffer || this.#buffered === 0) return
    await this.store.write(this.#flushed, this.#buffer.subarray(0, this.#buffered))
    this.#flushed += this.#buffered
    this.#buffered = 0
  }
}
