import { type DataType, isNumber, numberType, storedAsOf } from '@ndfile/core'
import type { Capacity } from '../../ops/writer'
import { HINTS_ATTRIBUTE } from '../../tree/hints'
import { TIES } from '../../tree/scale-marks'
import type { Version } from './array'
import { isJsonValue } from './attributes'
import { DIMENSIONS, DOCUMENTS } from './names'

/** A name is that of a folder, and must not be taken for a document or lead elsewhere. */
export function validName(name: string): string {
  const plain = name.replace(/[/\\\p{Cc}\p{Surrogate}]|^\.|^$/gu, '_')
  return plain === DOCUMENTS.node ? `${plain}_` : plain
}

export function capacityOf(version: Version): Capacity {
  return {
    structure: 'tree',
    readsInAnyOrder: true,
    // NumPy's text of a fixed width is an extension of version 3 that few readers have, and so are records.
    encodings: version === 2 ? ['utf-32', 'utf-8'] : ['utf-8'],
    recordsAsGroups: version === 3,
    variableLengthText: true,
    compresses: true,
    keepsSparse: true,
    refuses: ({ type }) =>
      type.dtype === 'record' && type.itemSize === 0 ? 'zarr has no records of no bytes.' : undefined,
    nearestType(type: DataType): DataType | undefined {
      if (type.itemSize === 0) return undefined
      const storedAs = storedAsOf(type)
      const isKnown = !storedAs || (storedAs === 'x87' && version === 2)
      return isNumber(type) && (!isKnown || 'labels' in type) ? numberType(type.dtype, type.byteOrder) : type
    },
    holdsAttribute: (name, value) =>
      TIES.includes(name) || (name !== HINTS_ATTRIBUTE && name !== DIMENSIONS && isJsonValue(value)),
    names: { valid: validName, maxLength: 255 },
  }
}
