/** Work on plain bytes, for which a copy to WebAssembly and back takes less time than a loop in JavaScript. */
import code from 'wasm:words'
import { wasm } from './wasm'

interface Loops {
  swap4(start: number, end: number): void
  flipTopBits(start: number, end: number, itemSize: number): void
  gather(input: number, stride: number, count: number, itemSize: number, output: number): void
  interleave(first: number, second: number, length: number, itemSize: number, output: number): void
}

const workspace = wasm<Loops>(code)

const PIECE_BYTES = 2 ** 15

function inPieces(data: Uint8Array, change: (calls: Loops, start: number, end: number) => void): void {
  const { calls, bytes, start } = workspace(PIECE_BYTES)
  for (let at = 0; at < data.length; at += PIECE_BYTES) {
    const end = start + Math.min(PIECE_BYTES, data.length - at)
    bytes.set(data.subarray(at, at + PIECE_BYTES), start)
    change(calls, start, end)
    data.set(bytes.subarray(start, end), at)
  }
}

export function swap4(data: Uint8Array): void {
  inPieces(data, (calls, start, end) => calls.swap4(start, end))
}

/** Of big-endian integers. */
export function flipTopBitsInPlace(data: Uint8Array, itemSize: number): void {
  inPieces(data, (calls, start, end) => calls.flipTopBits(start, end, itemSize))
}

/** Takes an item from each half in turn. The first half passes through WebAssembly's memory whole. */
export function interleaveHalves(data: Uint8Array, itemSize: number): void {
  const half = data.length / 2
  const { calls, bytes, start } = workspace(3 * PIECE_BYTES + half)
  const [second, output, first] = [start, start + PIECE_BYTES, start + 3 * PIECE_BYTES]
  bytes.set(data.subarray(0, half), first)
  // What is written never overtakes what is still to be read of the second half.
  for (let at = 0; at < half; at += PIECE_BYTES) {
    const length = Math.min(PIECE_BYTES, half - at)
    bytes.set(data.subarray(half + at, half + at + length), second)
    calls.interleave(first + at, second, length, itemSize, output)
    data.set(bytes.subarray(output, output + 2 * length), 2 * at)
  }
}

/** Fills `target` with items of up to 16 bytes, which lie a short `stride` apart in `source`. */
export function gather(target: Uint8Array, source: Uint8Array, stride: number, itemSize: number): void {
  const { calls, bytes, start } = workspace(2 * PIECE_BYTES + 32)
  const output = start + PIECE_BYTES + 16
  const [total, most] = [target.length / itemSize, Math.floor(PIECE_BYTES / stride)]
  for (let first = 0; first < total; first += most) {
    const count = Math.min(most, total - first)
    bytes.set(source.subarray(first * stride, (first + count) * stride), start)
    calls.gather(start, stride, count, itemSize, output)
    target.set(bytes.subarray(output, output + count * itemSize), first * itemSize)
  }
}
