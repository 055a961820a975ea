import type { NumberType, TypedArray } from '../dtype/types'

/** Faster ways that a platform may offer. Each has the same result as the plain way that it replaces. */
export interface Accelerators {
  /** Called on a large buffer that is about to be filled. */
  prepare?(buffer: ArrayBufferView): void
  /** Reverses each run of 2, 4 or 8 bytes, in place. */
  swap?(bytes: Uint8Array, unit: 2 | 4 | 8): void
  /** Fills `target` with items of up to 16 bytes, which lie at most 128 bytes apart in `source`. */
  gather?(target: Uint8Array, source: Uint8Array, stride: number, itemSize: number): void
  /** Casts a piece of values, unless one might change by more than `rounds` lets a float. Tells whether it did. */
  narrow?(target: TypedArray, to: NumberType, values: TypedArray, rounds: boolean): boolean
}

export const accelerators: Accelerators = {}

const LARGE_BYTES = 2 ** 22

export function prepared<T extends ArrayBufferView>(buffer: T): T {
  if (buffer.byteLength >= LARGE_BYTES) accelerators.prepare?.(buffer)
  return buffer
}
