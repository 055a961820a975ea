/**
 * Reads and writes single elements. This is the boundary where a dtype, known only at run time, meets the
 * static types of `data` and `get`: `accessorFor` holds the one cast between them.
 */
import { bytesOf, copyOf, viewOf } from '../binary/bytes'
import { roundToFloat16 } from '../binary/float16'
import { fieldSize, isComplex, isFloat, withByteOrder } from '../dtype/build'
import { allocateData, slotsPerItem, storedBytes } from '../dtype/data'
import type {
  Complex,
  DataOf,
  DataType,
  DType,
  ElementOf,
  Field,
  FieldValue,
  RecordType,
  RecordValue,
  TypeOf,
} from '../dtype/types'
import { NdfileError } from '../errors'
import { decode, encode } from '../kernels/codec'
import { readField, writeField } from '../kernels/fields'
import { flattenNested, nest } from './nested'
import { formatShape, sameShape, sizeOf } from './shape'

export interface Accessor<Data, Element> {
  get(data: Data, slot: number): Element
  /** Refuses a value that the dtype cannot hold. Only floats are rounded. */
  set(data: Data, slot: number, value: unknown): void
}

/** Every file makes its own type objects, and most types need no more than their dtype. */
const byDType = new Map<DType, Accessor<never, unknown>>()
const byType = new WeakMap<DataType, Accessor<never, unknown>>()

export function accessorFor<D extends DType>(type: TypeOf<D>): Accessor<DataOf<D>, ElementOf<D>> {
  const hasLayout = type.dtype === 'record' || type.dtype === 'opaque'
  let accessor = hasLayout ? byType.get(type) : byDType.get(type.dtype)
  if (!accessor) {
    accessor = createAccessor(type)
    if (hasLayout) byType.set(type, accessor)
    else byDType.set(type.dtype, accessor)
  }
  return accessor as Accessor<DataOf<D>, ElementOf<D>>
}

function createAccessor(type: DataType): Accessor<never, unknown> {
  if (type.dtype === 'bool') return BOOL
  if (type.dtype === 'string') return STRING
  if (type.dtype === 'record') return recordAccessor(type)
  if (type.dtype === 'opaque') return opaqueAccessor(type.itemSize)
  if (isComplex(type)) return complexAccessor(type.dtype)
  if (isFloat(type)) return floatAccessor(type.dtype)
  return integerAccessor(type)
}

function refuse(value: unknown, dtype: string): never {
  if (typeof value === 'number' || typeof value === 'bigint') {
    throw new NdfileError(
      'lossy',
      `the value ${value} does not fit in ${dtype}. Choose a type that holds it.`,
    )
  }
  throw new NdfileError(
    'usage',
    `expected a value for ${dtype}, found ${value === null ? 'null' : typeof value}.`,
  )
}

const BOOL: Accessor<Uint8Array, boolean> = {
  get: (data, slot) => data[slot] !== 0,
  set(data, slot, value) {
    data[slot] =
      typeof value === 'boolean' || value === 0 || value === 1 ? Number(value) : refuse(value, 'bool')
  },
}

const STRING: Accessor<string[], string> = {
  get: (data, slot) => data[slot],
  set(data, slot, value) {
    data[slot] = typeof value === 'string' ? value : refuse(value, 'string')
  },
}

function integerAccessor({
  dtype,
  itemSize,
}: DataType): Accessor<Record<number, number | bigint>, number | bigint> {
  const span = 2 ** (8 * itemSize)
  const [lowest, beyond] = dtype.startsWith('uint') ? [0, span] : [-span / 2, span / 2]
  const convert = itemSize === 8 ? BigInt : Number
  return {
    get: (data, slot) => data[slot],
    set(data, slot, given) {
      const value = typeof given === 'boolean' ? Number(given) : given
      const whole = typeof value === 'bigint' || (typeof value === 'number' && Number.isInteger(value))
      data[slot] = whole && value >= lowest && value < beyond ? convert(value) : refuse(value, dtype)
    },
  }
}

function floatConverter(dtype: DType): (value: unknown) => number {
  const round =
    dtype === 'float16' ? roundToFloat16 : dtype === 'float32' || dtype === 'complex64' ? Math.fround : Number
  return (value) => {
    if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'boolean')
      refuse(value, dtype)
    const rounded = round(Number(value))
    if (
      Number.isFinite(rounded)
        ? typeof value === 'bigint' && BigInt(rounded) !== value
        : typeof value === 'bigint' || Number.isFinite(value)
    ) {
      refuse(value, dtype)
    }
    return rounded
  }
}

function floatAccessor(dtype: DType): Accessor<Float32Array | Float64Array, number> {
  const convert = floatConverter(dtype)
  return {
    get: (data, slot) => data[slot],
    set(data, slot, value) {
      data[slot] = convert(value)
    },
  }
}

export function isComplexValue(value: unknown): value is Complex {
  if (typeof value !== 'object' || value === null || !('re' in value && 'im' in value)) return false
  return typeof value.re === 'number' && typeof value.im === 'number' && Object.keys(value).length === 2
}

function complexAccessor(dtype: DType): Accessor<Float32Array | Float64Array, Complex> {
  const convert = floatConverter(dtype)
  return {
    get: (data, slot) => ({ re: data[slot], im: data[slot + 1] }),
    set(data, slot, value) {
      data.set(isComplexValue(value) ? [convert(value.re), convert(value.im)] : [convert(value), 0], slot)
    },
  }
}

function opaqueAccessor(size: number): Accessor<Uint8Array, Uint8Array> {
  return {
    get: (data, slot) => copyOf(data.subarray(slot, slot + size)),
    set(data, slot, value) {
      if (value instanceof Uint8Array && value.length === size) data.set(value, slot)
      else throw new NdfileError('usage', `expected a Uint8Array of ${size} bytes.`)
    },
  }
}

function recordAccessor(type: RecordType): Accessor<Uint8Array, RecordValue> {
  const fields = type.fields.map((field) => ({ name: field.name, ...fieldAccessor(type, field) }))
  return {
    get(data, slot) {
      const record = viewOf(data.subarray(slot, slot + type.itemSize))
      return Object.fromEntries(fields.map(({ name, get }) => [name, get(record)]))
    },
    set(data, slot, value) {
      if (typeof value !== 'object' || value === null) refuse(value, 'record')
      // Filled aside, so that a refused field leaves the record as it was.
      const record = copyOf(data.subarray(slot, slot + type.itemSize))
      for (const { name, set } of fields) {
        if (!Object.hasOwn(value, name))
          throw new NdfileError('usage', `the record lacks its field "${name}".`)
        set(record, Reflect.get(value, name))
      }
      data.set(record, slot)
    },
  }
}

/** The common fields, read without the general decoder. */
const QUICK_READERS: Partial<Record<DType, (record: DataView, at: number) => FieldValue>> = {
  uint8: (record, at) => record.getUint8(at),
  int16: (record, at) => record.getInt16(at, true),
  int32: (record, at) => record.getInt32(at, true),
  int64: (record, at) => record.getBigInt64(at, true),
  float32: (record, at) => record.getFloat32(at, true),
  float64: (record, at) => record.getFloat64(at, true),
}

function fieldAccessor(
  parent: RecordType,
  field: Field,
): {
  get(record: DataView): FieldValue
  set(record: Uint8Array, value: unknown): void
} {
  const { offset, shape } = field
  const type = withByteOrder(field.type, 'little')
  const native = { ...field, type }
  const element = accessorFor<DType>(type)
  const [count, slots] = [sizeOf(shape), slotsPerItem(type)]
  const quick = shape.length === 0 && !field.bits && !('storedAs' in type) && QUICK_READERS[type.dtype]
  return {
    get(record) {
      if (quick) return quick(record, offset)
      const data = decode(
        field.bits
          ? readField(bytesOf(record), parent, native, 1)
          : bytesOf(record).subarray(offset, offset + fieldSize(field)),
        count,
        type,
      )
      let next = 0
      return nest(shape, () => element.get(data, slots * next++))
    },
    set(record, value) {
      const given = flattenNested(value, type.dtype === 'opaque')
      if (!sameShape(given.shape, shape)) {
        throw new NdfileError(
          'usage',
          `"${field.name}" has the shape ${formatShape(shape)}, not ${formatShape(given.shape)}.`,
        )
      }
      const data = allocateData(type, count)
      for (const [i, item] of given.values.entries()) element.set(data, i * slots, item)
      writeField(record, parent, native, storedBytes(encode(data, count, type)))
    },
  }
}
