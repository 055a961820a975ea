/**
 * Level 5 is a chain of elements: a type (4 bytes), a size (4), the data, and padding to 8 bytes.
 * Data of up to 4 bytes may share those 8 bytes, with a 2-byte type and size.
 */
import type { NumberDType } from '@ndfile/core'

export const TAG_SIZE = 8

export const TYPES = {
  int8: 1,
  uint8: 2,
  uint16: 4,
  int32: 5,
  uint32: 6,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
  utf32: 18,
}

/** What the data of each type of element is made of. */
export const STORAGE: Readonly<Record<number, NumberDType | undefined>> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
  16: 'uint8',
  17: 'uint16',
  18: 'uint32',
}

export const CLASSES = { cell: 1, struct: 2, object: 3, char: 4, sparse: 5, function: 16, opaque: 17 }

export const NUMERIC_CLASSES: Readonly<Record<number, NumberDType | undefined>> = {
  6: 'float64',
  7: 'float32',
  8: 'int8',
  9: 'uint8',
  10: 'int16',
  11: 'uint16',
  12: 'int32',
  13: 'uint32',
  14: 'int64',
  15: 'uint64',
}

/** In the first word of a matrix, above its class. */
export const FLAGS = { logical: 0x200, global: 0x400, complex: 0x800 }

export function codeOf(table: typeof STORAGE, dtype: string): number {
  return Number(Object.keys(table).find((code) => table[Number(code)] === dtype))
}
