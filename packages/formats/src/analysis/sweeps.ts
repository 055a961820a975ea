/** Brings numbers to the loops of `reduce.ts` as doubles, in pieces that stay in the fastest cache. */
import code from 'wasm:reduce'
import { wasm } from '../base/wasm'

interface Sweeps {
  extent(values: number, end: number, factor: number, result: number): void
  deviations(values: number, end: number, scale: number, centre: number, result: number): void
  keepFinite(values: number, end: number, result: number): number
  encodeBins(
    values: number,
    end: number,
    slope: number,
    shift: number,
    doubt: number,
    edges: number,
    bins: number,
  ): void
  tally(codes: number, end: number, counts: number): void
}

export const workspace = wasm<Sweeps>(code)

const PIECE_LENGTH = 4096

export interface Numbers extends ArrayLike<number> {
  subarray(start: number, end: number): ArrayLike<number>
}

/** It is the caller's until the caller next waits. */
export interface Sweeper {
  readonly calls: Sweeps
  readonly piece: Float64Array
  /** For what else a loop takes and gives. */
  readonly spare: Float64Array
}

export function sweeperWith(spareLength: number): Sweeper {
  const { calls, bytes, start } = workspace(8 * (PIECE_LENGTH + spareLength))
  const doubles = new Float64Array(bytes.buffer, start, PIECE_LENGTH + spareLength)
  return { calls, piece: doubles.subarray(0, PIECE_LENGTH), spare: doubles.subarray(PIECE_LENGTH) }
}

/** `sweep` gets the addresses at which each piece starts and ends. */
export function forEachPiece(
  { piece }: Sweeper,
  values: Numbers,
  sweep: (start: number, end: number) => void,
): void {
  const start = piece.byteOffset
  for (let at = 0; at < values.length; at += PIECE_LENGTH) {
    const part = values.subarray(at, at + PIECE_LENGTH)
    piece.set(part)
    sweep(start, start + 8 * part.length)
  }
}

/** A power of two that brings a range near 1, where squares and differences neither overflow nor vanish. */
export function scaleFor(low: number, high: number): number {
  return 2 ** -Math.max(Math.ceil(Math.log2(Math.max(Math.abs(low), Math.abs(high)))), -1000)
}
