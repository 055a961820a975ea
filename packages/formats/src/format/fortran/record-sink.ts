import { type ByteOrder, checkOrder, NdfileError, option } from '@ndfile/core'
import type { ByteSink } from '../../base/sink'
import type { Access, EncodeOptions } from '../../ops/options'
import { checkMarker, type Framing, markerBytes } from './markers'
import { accessOf } from './unit'

/** Where gfortran splits a record. Markers of 8 bytes never need to, and those of 2 cannot. */
const LONGEST_SUBRECORD = { 2: 0xffff, 4: 2 ** 31 - 9, 8: Number.MAX_SAFE_INTEGER }

/** Frames records for any kind of access. */
export class RecordSink {
  readonly access: Access
  readonly framing: Framing
  readonly #sink: ByteSink
  readonly #recl: number
  #count = 0

  constructor(
    sink: ByteSink,
    options: Pick<EncodeOptions, 'access' | 'recl' | 'outMarker'>,
    byteOrder: ByteOrder,
  ) {
    this.access = accessOf(options)
    this.framing = { byteOrder: checkOrder(byteOrder), marker: checkMarker(options.outMarker ?? 4) }
    this.#sink = sink
    this.#recl = options.recl ?? 0
  }

  /** `number` counts from 1, and is for direct access. */
  async write(
    length: number,
    pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    number = this.#count + 1,
  ): Promise<void> {
    if (this.access === 'sequential') return this.#writeFramed(length, pieces)
    if (this.access === 'stream') return this.#sink.writeAll(pieces)
    if (length > this.#recl)
      throw new NdfileError(
        'usage',
        `a record of ${length} bytes does not fit in ${option('recl', this.#recl)}.`,
      )
    if (number <= this.#count)
      throw new NdfileError(
        'usage',
        `record ${number} comes after record ${this.#count}. Write records in rising order.`,
      )
    for (; this.#count + 1 < number; this.#count++) await this.#sink.write(new Uint8Array(this.#recl))
    await this.#sink.writeAll(pieces)
    await this.#sink.write(new Uint8Array(this.#recl - length))
    this.#count++
  }

  async #writeFramed(
    length: number,
    pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  ): Promise<void> {
    const longest = LONGEST_SUBRECORD[this.framing.marker]
    if (length > longest && this.framing.marker === 2)
      throw new NdfileError('limit', `a record of ${length} bytes is too long for 2-byte markers.`)
    const mark = (value: number): Promise<void> => this.#sink.write(markerBytes(value, this.framing))
    // The subrecord being written starts at `start` of the record, and has `size` bytes.
    let [start, written, size] = [0, 0, Math.min(length, longest)]
    await mark(size < length ? -size : size)
    for await (let piece of pieces) {
      while (piece.length > 0) {
        if (written === start + size) {
          await mark(start > 0 ? -size : size)
          ;[start, size] = [written, Math.min(length - written, longest)]
          await mark(start + size < length ? -size : size)
        }
        const part = piece.subarray(0, start + size - written)
        await this.#sink.write(part)
        written += part.length
        piece = piece.subarray(part.length)
      }
    }
    await mark(start > 0 ? -size : size)
  }
}
