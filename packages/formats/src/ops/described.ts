import {
  checkCount,
  checkLayout,
  checkOrder,
  formatShape,
  NdfileError,
  parseFixedType,
  parseShape,
  sizeOf,
} from '@ndfile/core'
import type { ArrayHeader } from '../storage/strided'
import type { ReadOptions } from './options'

export function offsetOf({ offset = 0 }: ReadOptions): number {
  return checkCount(offset, 'the offset')
}

/** The array that the user describes in `available` bytes. A -1 in its shape takes as much as fits. */
export function describedArray(options: ReadOptions, available: number): ArrayHeader {
  const type = parseFixedType(options.dtype ?? 'uint8', checkOrder(options.byteOrder ?? 'little'))
  const requested = parseShape(options.shape ?? [-1])
  const step = type.itemSize * sizeOf(requested.filter((length) => length !== -1))
  if (step === 0 && requested.includes(-1))
    throw new NdfileError('usage', `the -1 in the empty shape ${formatShape(requested)} could be anything.`)
  const shape = requested.map((length) =>
    length === -1 ? Math.floor(Math.max(available, 0) / step) : length,
  )
  return { type, shape, layout: checkLayout(options.layout ?? 'C') }
}
