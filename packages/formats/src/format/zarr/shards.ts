/**
 * A shard holds its chunks in any order, and an index: for each chunk in row-major order, its offset (8) and its
 * length (8), or all ones where it was never written. A CRC-32C of the index may follow.
 */
import { NdfileError, packedStrides, type Shape, sizeOf, viewOf } from '@ndfile/core'
import { type ByteSource, bytesSource, checkRange, readBytes } from '../../base/source'
import { type CodecStep, runCoding } from '../../storage/codecs/registry'
import type { Span } from '../../storage/spans'
import { fromOrderOf, inOrderOf, type Sharding } from './array'

const ENTRY_BYTES = 16
const ABSENT = 2n ** 64n - 1n
/** For what is decoded without a stated size. */
export const MOST_DECODED = 2 ** 30

export class ShardIndex {
  readonly #sharding: Sharding
  readonly #strides: Shape
  readonly #steps: readonly CodecStep[]
  readonly #entriesSize: number
  readonly size: number

  /** `inner` is the shape of what the shard holds. */
  constructor(sharding: Sharding, inner: Shape) {
    const { shape, order, hasChecksum } = sharding
    const counts = shape.map((length, axis) => length / inner[axis])
    this.#sharding = sharding
    this.#strides = fromOrderOf(order, packedStrides(inOrderOf(order, counts), 'C', ENTRY_BYTES))
    this.#steps = hasChecksum ? [{ name: 'crc32c' }] : []
    this.#entriesSize = ENTRY_BYTES * sizeOf(counts)
    this.size = this.#entriesSize + (hasChecksum ? 4 : 0)
  }

  #entryAt(cell: Shape): number {
    return cell.reduce((at, index, axis) => at + index * this.#strides[axis], 0)
  }

  /** Gives the function from a place in the shard to its bytes. */
  async open(stored: Span): Promise<(cell: Shape) => Span | undefined> {
    const { codecs, indexAt, indexOrder } = this.#sharding
    const { source, offset, length } = codecs.length > 0 ? await decodedShard(stored, codecs) : stored
    checkRange({ size: length }, 0, this.size, 'the index of a shard')
    const coded = await readBytes(source, offset + (indexAt === 'end' ? length - this.size : 0), this.size)
    const entries = viewOf(await runCoding({ steps: this.#steps, size: this.#entriesSize }, coded))
    return (cell) => {
      const at = this.#entryAt(cell)
      const [start, size] = [at, at + 8].map((place) => entries.getBigUint64(place, indexOrder === 'little'))
      if (start === ABSENT && size === ABSENT) return undefined
      if (start + size <= length) return { source, offset: offset + Number(start), length: Number(size) }
      throw new NdfileError(
        'corrupt',
        'the index of a shard leads beyond its end. Restore the store from a good copy.',
      )
    }
  }

  /** The bytes of a shard whose index is at its end. */
  async *write(chunks: AsyncIterable<{ cell: Shape; bytes: Uint8Array }>): AsyncGenerator<Uint8Array> {
    const entries = new Uint8Array(this.#entriesSize).fill(0xff)
    const [view, isLittle] = [viewOf(entries), this.#sharding.indexOrder === 'little']
    let offset = 0
    for await (const { cell, bytes } of chunks) {
      view.setBigUint64(this.#entryAt(cell), BigInt(offset), isLittle)
      view.setBigUint64(this.#entryAt(cell) + 8, BigInt(bytes.length), isLittle)
      offset += bytes.length
      yield bytes
    }
    yield await runCoding({ steps: this.#steps }, entries)
  }
}

export function wholeSpan(source: ByteSource): Span {
  return { source, offset: 0, length: source.size }
}

async function decodedShard({ source, offset, length }: Span, steps: readonly CodecStep[]): Promise<Span> {
  const bytes = await readBytes(source, offset, length)
  return wholeSpan(bytesSource(await runCoding({ steps, size: MOST_DECODED, mayBeShorter: true }, bytes)))
}
