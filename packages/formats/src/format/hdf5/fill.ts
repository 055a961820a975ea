/** The value that a dataset gives an element until it is written, where that is not zero. */
import { isFloat, isInteger, longDoubleOf, type NDArray } from '@ndfile/core'
import { withPages } from '../../io/pages'
import { readArray } from '../../ops/read'
import { storedVariable } from '../../storage/in-memory'
import type { Dataset } from './dataset'
import { fillValue } from './disk/storage'

export async function storedFill({ object, stored }: Dataset): Promise<Uint8Array | undefined> {
  const bytes = await withPages(() => fillValue(object.header, stored.size))
  return bytes?.some((byte) => byte !== 0) ? bytes : undefined
}

/** Of a dataset of plain integers or floats. */
export async function numericFill(dataset: Dataset): Promise<NDArray | undefined> {
  const { stored } = dataset
  if (stored.kind !== 'value' || stored.convert) return undefined
  const { type } = stored
  const bytes = (isInteger(type) || isFloat(type)) && !longDoubleOf(type) && (await storedFill(dataset))
  return bytes ? readArray(storedVariable(bytes, { type, shape: [], layout: 'C' })) : undefined
}
