/** Moves one field between an array of records and a packed array of its own. */
import { type BitRange, fitsInBits, getBitField, setBitField } from '../binary/bit-fields'
import { fieldSize } from '../dtype/build'
import { allocateBytes } from '../dtype/data'
import type { Field, RecordType } from '../dtype/types'
import { NdfileError } from '../errors'
import { accelerators } from './accelerators'
import { copyStrided, type StoredView } from './copy'

const WORTH_GATHERING = 2 ** 12

function fieldView(records: Uint8Array, type: RecordType, field: Field): StoredView {
  return { data: records, offset: field.offset, stride: [type.itemSize] }
}

function isSigned({ type }: Field): boolean {
  return type.dtype.startsWith('int')
}

function wholeOf({ type }: Field): BitRange {
  return { start: 0, length: 8 * type.itemSize, order: type.byteOrder }
}

export function readField(
  records: Uint8Array,
  type: RecordType,
  field: Field,
  count: number,
  values = allocateBytes(count * fieldSize(field)),
): Uint8Array {
  const size = fieldSize(field)
  const { bits } = field
  const isDense = size > 0 && size <= 16 && type.itemSize <= 128 && count >= WORTH_GATHERING
  if (!bits && isDense && accelerators.gather)
    accelerators.gather(values, records.subarray(field.offset), type.itemSize, size)
  else if (!bits)
    copyStrided({ data: values, offset: 0, stride: [size] }, fieldView(records, type, field), [count], size)
  for (let i = 0; bits && i < count; i++) {
    const value = getBitField(records.subarray(i * type.itemSize + field.offset), bits, isSigned(field))
    setBitField(values.subarray(i * size), wholeOf(field), value)
  }
  return values
}

export function writeField(records: Uint8Array, type: RecordType, field: Field, values: Uint8Array): void {
  const size = fieldSize(field)
  const { bits } = field
  for (let i = 0; bits && i < values.length / size; i++) {
    const value = getBitField(values.subarray(i * size), wholeOf(field), isSigned(field))
    if (!fitsInBits(value, bits.length, isSigned(field))) {
      throw new NdfileError(
        'lossy',
        `the value ${value} does not fit in the ${bits.length} bits of "${field.name}".`,
      )
    }
    setBitField(records.subarray(i * type.itemSize + field.offset), bits, value)
  }
  if (bits || size === 0) return
  copyStrided(
    fieldView(records, type, field),
    { data: values, offset: 0, stride: [size] },
    [values.length / size],
    size,
  )
}
