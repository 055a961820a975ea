import code from 'wasm:shuffle'
import { wasm } from '../../base/wasm'
import { type Codec, fresh } from './codec'

export interface ShuffleSettings {
  readonly itemSize: number
}

type Move = (from: number, to: number, length: number, itemSize: number) => void

const workspace = wasm<{ shuffle: Move; unshuffle: Move }>(code)

/** A piece stays in the cache, and a large chunk takes no more of the module's memory than a small one. */
const PIECE_BYTES = 2 ** 17
/** Of a piece, so that its part of a plane is worth a copy. */
const LEAST_ELEMENTS = 256

type Copy = (inChunk: number, inPiece: number, length: number) => void

/** A piece is a run of the elements, and so a run of each plane. */
function rearranged(
  input: Uint8Array,
  itemSize: number,
  move: 'shuffle' | 'unshuffle',
  allocate = fresh,
): Uint8Array {
  const total = Math.floor(input.length / itemSize)
  const most = Math.min(Math.max(Math.floor(PIECE_BYTES / itemSize), LEAST_ELEMENTS), total)
  const { calls, bytes, start } = workspace(2 * most * itemSize)
  const output = allocate(input.length)
  for (let first = 0; first < total; first += most) {
    const count = Math.min(most, total - first)
    const size = count * itemSize
    const moved = start + size
    const forEachRun = (inPlanes: boolean, copy: Copy): void => {
      if (!inPlanes || count === total) copy(first * itemSize, 0, size)
      else for (let plane = 0; plane < itemSize; plane++) copy(plane * total + first, plane * count, count)
    }
    forEachRun(move === 'unshuffle', (at, to, length) =>
      bytes.set(input.subarray(at, at + length), start + to),
    )
    calls[move](start, moved, size, itemSize)
    forEachRun(move === 'shuffle', (to, at, length) =>
      output.set(bytes.subarray(moved + at, moved + at + length), to),
    )
  }
  output.set(input.subarray(total * itemSize), total * itemSize)
  return output
}

export const codec: Codec<ShuffleSettings> = {
  decode: (bytes, _size, { itemSize }, _mayBeShorter, allocate) =>
    rearranged(bytes, itemSize, 'unshuffle', allocate),
  encode: (bytes, { itemSize }, allocate) => rearranged(bytes, itemSize, 'shuffle', allocate),
  encodedSize: (size) => size,
}
