/**
 * A frame of Blosc 1 is a header, the offset of each block (4), then the blocks in any order. A block is shuffled,
 * and is then one stream or a stream for each plane. A stream is its length (4) and its bytes, which are not
 * compressed if that length is the full one. A plain frame has only the data after its header.
 */
import code from 'wasm:blosc'
import { fixedLayout } from '@ndfile/core'
import { wasm } from '../../base/wasm'

export const HEADER = fixedLayout({
  version: 1,
  innerVersion: 1,
  flags: 1,
  itemSize: 1,
  size: 4,
  blockSize: 4,
  length: 4,
})
export type Header = ReturnType<typeof HEADER.read>

export const VERSION = 2
/** The top three bits number the inner codec. */
export const FLAGS = { shuffle: 1, plain: 2, bitShuffle: 4, unsplit: 0x10 }
export const INNER_CODECS = ['BloscLZ', 'LZ4', 'Snappy', 'zlib', 'Zstandard'] as const
/** Of an offset, and of a length. */
export const NUMBER_BYTES = 4
/** What the module may touch past an end. */
export const SLACK = 64

export const canSplit = (blockSize: number, itemSize: number): boolean =>
  itemSize <= 16 && blockSize >= 128 * itemSize

/** In a block of `size` bytes. A short last one is never split. */
export function streamCount({ flags, itemSize, blockSize }: Header, size: number): number {
  return !(flags & FLAGS.unsplit) && size === blockSize && canSplit(size, itemSize) ? itemSize : 1
}

type Decoder = (input: number, inputEnd: number, output: number, outputEnd: number) => number

export const workspace = wasm<{
  decodeBloscLz: Decoder
  decodeLz4: Decoder
  decodeSnappy: Decoder
  encodeLz4(input: number, inputEnd: number, output: number, stride: number): number
  shuffle(items: number, planes: number, length: number, itemSize: number): void
  unshuffle(planes: number, items: number, length: number, itemSize: number): void
  joinBitPlanes(planes: number, spare: number, count: number, itemSize: number): void
}>(code)
