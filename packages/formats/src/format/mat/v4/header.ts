/**
 * Version 4 is a chain of matrices: five 32-bit numbers, the name with a NUL, the real part, the imaginary part.
 * The first number has four decimal digits: the machine, 0, the storage type, and the kind.
 */
import { type ByteOrder, type DataType, fixedLayout, numberType } from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../../base/source'
import { decodeName } from '../v5/elements'

const FIELDS = { code: 4, rows: 4, columns: 4, complex: 4, nameLength: 4 } as const
export const HEADER = { little: fixedLayout(FIELDS), big: fixedLayout(FIELDS, 'big') }

export const KINDS = { numeric: 0, text: 1, sparse: 2 }
const STORAGE = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'] as const
/** IEEE in either byte order; then VAX D, VAX G and Cray. */
const MACHINES: readonly ByteOrder[] = ['little', 'big', 'little', 'little', 'big']
const LONGEST_NAME = 4096

export interface V4Header {
  readonly name: string
  readonly kind: number
  readonly ieee: boolean
  readonly type: DataType
  readonly dims: [number, number]
  readonly complex: boolean
  readonly start: number
  readonly end: number
}

/** `undefined` where the bytes are not a header. */
export async function readV4Header(source: ByteSource, offset: number): Promise<V4Header | undefined> {
  const bytes = await readUpTo(source, offset, HEADER.little.size)
  for (const byteOrder of bytes.length === HEADER.little.size ? (['little', 'big'] as const) : []) {
    const { code, rows, columns, complex, nameLength } = HEADER[byteOrder].read(bytes)
    const [machine, zero, storage, kind] = Array.from(String(code).padStart(4, '0'), Number)
    const plausible =
      code < 5000 && zero === 0 && storage < STORAGE.length && kind <= KINDS.sparse && complex <= 1
    if (
      !plausible ||
      MACHINES[machine] !== byteOrder ||
      nameLength < 1 ||
      nameLength > LONGEST_NAME ||
      Math.max(rows, columns) >= 2 ** 31
    )
      continue
    const start = offset + bytes.length + nameLength
    const type = numberType(STORAGE[storage], byteOrder)
    const name = decodeName(await readUpTo(source, offset + bytes.length, nameLength))
    // A complex sparse matrix has a fourth column, and no second part.
    const parts = complex && kind !== KINDS.sparse ? 2 : 1
    return {
      name,
      kind,
      ieee: machine < 2,
      type,
      dims: [rows, columns],
      complex: parts === 2,
      start,
      end: start + parts * rows * columns * type.itemSize,
    }
  }
  return undefined
}

/** Twenty plausible bytes prove little, so the whole file must be matrices with proper names. */
export async function looksLikeV4(source: ByteSource): Promise<boolean> {
  for (let offset = 0; offset !== source.size; ) {
    const header = await readV4Header(source, offset)
    if (!header || header.end > source.size || !/^[A-Za-z][\w.]*$/.test(header.name)) return false
    offset = header.end
  }
  return true
}
