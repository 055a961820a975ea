/** Writes the datatype message that `datatype.ts` reads, for any of our types of a fixed size. */
import {
  concatBytes,
  type DataType,
  encodeUtf8,
  type Field,
  fieldSize,
  isComplex,
  isFloat,
  isTime,
  longDoubleOf,
  NdfileError,
  packedRecordType,
  partType,
  unsignedBytes,
} from '@ndfile/core'
import { CLASSES } from '../wasm/module'

export interface TypeStyle {
  /** Default: h5py's `r` and `i`. */
  readonly complexNames?: readonly string[]
  /** Whether text is known to be UTF-8. Otherwise it goes under the ASCII label, as h5py's `S` does. */
  readonly isUtf8?: boolean
}

const FLAGS = { bigEndian: 1, signed: 8, impliedOne: 0x20, paddedWithNuls: 1, utf8: 0x10 }
/** The bits of the exponent and of the fraction, by size or by the kind of long double. */
const FLOATS: Readonly<Record<string, readonly [number, number]>> = {
  2: [5, 10],
  4: [8, 23],
  8: [11, 52],
  x87: [15, 64],
  binary128: [15, 112],
}
const H5PY_BOOL = { FALSE: 0, TRUE: 1 }

/** Version 3 packs names and offsets, and the other classes have had no need of it. */
function message(typeClass: number, flags: number, size: number, ...properties: Uint8Array[]): Uint8Array {
  const isNested = [CLASSES.compound, CLASSES.enum, CLASSES.array].some((nested) => nested === typeClass)
  const first = ((isNested ? 3 : 1) << 4) | typeClass
  return concatBytes([unsignedBytes(first + 256 * flags, 4), unsignedBytes(size, 4), ...properties])
}

export function datatypeMessage(type: DataType, style: TypeStyle = {}): Uint8Array {
  const { itemSize: size } = type
  const order = type.byteOrder === 'big' ? FLAGS.bigEndian : 0
  if (type.dtype === 'record')
    return message(
      CLASSES.compound,
      type.fields.length,
      size,
      ...type.fields.map((f) => member(f, size, style)),
    )
  if (isComplex(type)) {
    const { complexNames = ['r', 'i'] } = style
    return datatypeMessage(
      packedRecordType(complexNames.map((name) => ({ name, type: partType(type), shape: [] }))),
    )
  }
  if (type.dtype === 'opaque') return message(CLASSES.opaque, 0, size)
  if (type.dtype === 'string')
    return message(CLASSES.string, FLAGS.paddedWithNuls | (style.isUtf8 ? FLAGS.utf8 : 0), size)
  if (isFloat(type)) {
    const kind = longDoubleOf(type) ?? size
    const [exponent, fraction] = FLOATS[kind]
    const signAt = exponent + fraction
    const flags = order | (kind === 'x87' ? 0 : FLAGS.impliedOne) | (signAt << 8)
    const bias = unsignedBytes(2 ** (exponent - 1) - 1, 4)
    return message(
      CLASSES.float,
      flags,
      size,
      bits(signAt + 1),
      Uint8Array.of(fraction, exponent, 0, fraction),
      bias,
    )
  }
  const isSigned = !type.dtype.startsWith('uint') || isTime(type)
  const integer = message(CLASSES.integer, order | (isSigned ? FLAGS.signed : 0), size, bits(8 * size))
  const labels = Object.entries(type.dtype === 'bool' ? H5PY_BOOL : ('labels' in type && type.labels) || {})
  if (labels.length === 0) return integer
  const values = labels.map(([, value]) => {
    const bytes = Uint8Array.from({ length: size }, (_, i) =>
      Number((BigInt(value) >> BigInt(8 * i)) & 0xffn),
    )
    return order ? bytes.reverse() : bytes
  })
  return message(CLASSES.enum, labels.length, size, integer, ...labels.map(([name]) => text(name)), ...values)
}

/** Where the value starts, which is at 0, and how long it is. */
function bits(count: number): Uint8Array {
  return unsignedBytes(count * 2 ** 16, 4)
}

function text(name: string): Uint8Array {
  if (/^[^\0]+$/.test(name)) return encodeUtf8(`${name}\0`)
  throw new NdfileError(
    'unsupported',
    `HDF5 cannot name a field or a label ${JSON.stringify(name)}. Write .npz.`,
  )
}

function member(field: Field, recordSize: number, style: TypeStyle): Uint8Array {
  const { name, offset, shape } = field
  const size = fieldSize(field)
  if (size === 0)
    throw new NdfileError('unsupported', `HDF5 cannot hold the empty field "${name}". Write .npz.`)
  const element = datatypeMessage(field.type, style)
  const lengths = shape.map((length) => unsignedBytes(length, 4))
  const type =
    shape.length > 0
      ? message(CLASSES.array, 0, size, Uint8Array.of(shape.length), ...lengths, element)
      : element
  return concatBytes([text(name), unsignedBytes(offset, Math.floor(Math.log2(recordSize) / 8) + 1), type])
}

/** Sequences of one-letter strings. They are stored just as variable-length strings are, in `size` bytes. */
export function lettersMessage(size: number): Uint8Array {
  return message(CLASSES.sequence, 0, size, message(CLASSES.string, 0, 1))
}

const OBJECT_REFERENCE = message(CLASSES.reference, 0, 8)

export const DIMENSION_LIST_TYPE = message(CLASSES.sequence, 0, 16, OBJECT_REFERENCE)

export const REFERENCE_LIST_TYPE = message(
  CLASSES.compound,
  2,
  16,
  ...[text('dataset'), Uint8Array.of(0), OBJECT_REFERENCE],
  ...[text('dimension'), Uint8Array.of(8), message(CLASSES.integer, FLAGS.signed, 4, bits(32))],
)
