import { NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { damagedStream, OVERSIZED } from '../../base/stream-errors'

/** Gives memory for a result, which the codec must fill. A codec may find its own instead. */
export type Allocate = (length: number) => Uint8Array

export const fresh: Allocate = (length) => platform.recycled?.(length) ?? new Uint8Array(length)

export function copied(bytes: Uint8Array, allocate: Allocate = fresh): Uint8Array {
  const copy = allocate(bytes.length)
  copy.set(bytes)
  return copy
}

/** One step between the elements of a chunk and its stored bytes. It may run in any thread, and in a browser. */
export interface Codec<Settings = unknown> {
  /**
   * Gives at most `size` bytes, and allocates little more; with `mayBeShorter`, little more than the data holds.
   * It leaves `bytes` as they are.
   */
  decode(
    bytes: Uint8Array,
    size: number,
    settings: Settings,
    mayBeShorter?: boolean,
    allocate?: Allocate,
  ): Uint8Array | Promise<Uint8Array>
  encode?(bytes: Uint8Array, settings: Settings, allocate?: Allocate): Uint8Array | Promise<Uint8Array>
  /** The most that encoding makes of `size` bytes. A compressor leaves this out. */
  encodedSize?(size: number, settings: Settings): number
}

/** For a size that compressed data states of itself. */
export function checkSize(stated: number, size: number): void {
  if (stated > size) throw damagedStream(OVERSIZED)
}

/** Libraries report damage in words of their own, or by whatever exception it leads to. */
export async function orDamaged(
  name: string,
  decode: () => Uint8Array | Promise<Uint8Array>,
): Promise<Uint8Array> {
  try {
    return await decode()
  } catch (error) {
    throw error instanceof NdfileError ? error : damagedStream(`it is not valid ${name}`, error)
  }
}
