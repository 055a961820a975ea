import { isVariableLength, NDArray, numberType, storedAsOf } from '@ndfile/core'
import { missingType } from '../../ops/fit-variable'
import type { Capacity } from '../../ops/writer'
import { HINTS_ATTRIBUTE } from '../../tree/hints'
import { copies } from './copy/copier'

export const valid = (name: string): string =>
  name.replace(/[/\0]|\p{Surrogate}/gu, '_').replace(/^\.?$/, '_')

/** What also holds for NetCDF-4, which is stored as HDF5. */
export const CONTAINER = {
  structure: 'tree',
  layout: { only: 'C' },
  byteOrder: 'little',
  encodings: ['utf-8'],
  variableLengthText: true,
  nulEndsText: true,
  compresses: true,
  keepsSparse: true,
} satisfies Partial<Capacity>

export const capacity: Capacity = {
  ...CONTAINER,
  enumLabels: true,
  refuses: ({ type }) =>
    type.dtype === 'record' && type.fields.length === 0 ? 'hdf5 has no records without fields.' : undefined,
  nearestType(type) {
    if (type.itemSize === 0) return undefined
    return storedAsOf(type) === 'float16' ? numberType('complex64') : type
  },
  holdsAttribute: (name, value) =>
    /^[^\0]+$/.test(name) &&
    name !== HINTS_ATTRIBUTE &&
    (value === null || (value instanceof NDArray && holdsValue(value))),
  copies,
  names: { valid },
}

function holdsValue(value: NDArray): boolean {
  if (value.dtype !== 'string') return !missingType(value.type, capacity)
  // Bytes of a fixed length may hold a NUL, as the pickles that PyTables writes do.
  const holdsNul = value.type.encoding === 'utf-8' && !isVariableLength(value.type)
  return !value.data.some((text) => /\p{Surrogate}/u.test(text) || (!holdsNul && text.includes('\0')))
}
