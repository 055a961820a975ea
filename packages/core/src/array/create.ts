import { numberType, timeType, VARIABLE_STRING } from '../dtype/build'
import { allocateData, DATA_CLASSES, slotsPerItem } from '../dtype/data'
import { type DTypeOf, parseType, type TypeSpec } from '../dtype/parse'
import { NAT } from '../dtype/time'
import type { Complex, DataOf, DataType, DType, RecordValue, TypedArray } from '../dtype/types'
import { NdfileError } from '../errors'
import { checkDims, type Dims } from './dims'
import { accessorFor, isComplexValue } from './element'
import { type Attributes, type NDArray, packedArray, type StridedArray, withDims } from './ndarray'
import { flattenNested, isDate, isTypedArray } from './nested'
import { copyAttributes } from './provenance'
import { checkLayout, type Layout, resolveShape, type Shape } from './shape'

type Scalar = number | bigint | boolean | string | Complex | Date

/** A typed array, a single value, or rectangular nested JS arrays of values. */
export type ArrayInput = Scalar | RecordValue | TypedArray | readonly ArrayInput[]

export interface ArrayOptions {
  /** For flat values; may hold one -1. */
  shape?: Shape
  /** How the result is stored, and the order in which flat values fill `shape`. Default `C`. */
  layout?: Layout
  attrs?: Attributes
  /** A name, or `null`, for each axis. */
  dims?: Dims
}

type PlainDType =
  'int8' | 'int16' | 'int32' | 'int64' | 'uint8' | 'uint16' | 'uint32' | 'uint64' | 'float32' | 'float64'

/** The dtype whose `data` is this class of typed array. */
export type DTypeOfData<Data> = { [D in PlainDType]: Data extends DataOf<D> ? D : never }[PlainDType]

type Innermost<T, Depth extends unknown[] = []> = Depth['length'] extends 8
  ? unknown
  : T extends readonly (infer Item)[]
    ? Innermost<Item, [...Depth, 0]>
    : T extends TypedArray
      ? T[number]
      : T

type DTypeOfValue<T> = [T] extends [number]
  ? 'float64'
  : [T] extends [bigint]
    ? 'int64'
    : [T] extends [boolean]
      ? 'bool'
      : [T] extends [string]
        ? 'string'
        : [T] extends [Date]
          ? 'datetime64'
          : [T] extends [Complex | number]
            ? 'complex128'
            : DType

/**
 * Makes an array. A typed array that is already the dtype's `data` is shared, not copied: for complex
 * numbers that means interleaved parts, and for records their bytes.
 */
export function array<const Spec extends TypeSpec>(
  values: ArrayInput,
  options: ArrayOptions & { dtype: Spec },
): NDArray<DTypeOf<Spec>>
export function array<Data extends TypedArray>(
  values: Data,
  options?: ArrayOptions,
): NDArray<DTypeOfData<Data>>
export function array<Values extends ArrayInput>(
  values: Values,
  options?: ArrayOptions,
): NDArray<DTypeOfValue<Innermost<Values>>>
export function array(values: ArrayInput, options?: ArrayOptions & { dtype?: TypeSpec }): StridedArray {
  const made = createArray(values, options)
  return withDims(made, checkDims({ shape: made.shape, dims: options?.dims }))
}

export function createArray(
  values: unknown,
  options: ArrayOptions & { dtype?: TypeSpec } = {},
): StridedArray {
  const layout = checkLayout(options.layout ?? 'C')
  const type = options.dtype === undefined ? undefined : parseType(options.dtype)
  const given = isTypedArray(values) ? fromTypedArray(localData(values), type) : fromNested(values, type)
  given.attrs = copyAttributes(options.attrs ?? {})
  if (options.shape && given.dimension <= 1) {
    return packedArray(given.type, given.data, resolveShape(options.shape, given.size), layout, given.attrs)
  }
  const shaped = options.shape ? given.reshape(options.shape) : given
  return layout === 'F' && shaped.dimension > 1 ? shaped.copy('F') : shaped
}

export function typeOfData(data: TypedArray): DataType {
  // By name, so that arrays from another realm, such as a worker or a test sandbox, are known too.
  const className = data[Symbol.toStringTag].replace('Clamped', '')
  const dtype = Object.entries(DATA_CLASSES).find(([, Data]) => Data.name === className)?.[0]
  if (dtype) return parseType(dtype)
  throw new NdfileError('usage', `${className} cannot be an array's data. Copy it into a Float32Array.`)
}

/** The same memory under this realm's class, which is how the kernels tell one type from another. */
export function localData(data: TypedArray): TypedArray {
  const Data = Reflect.get(globalThis, data[Symbol.toStringTag])
  return data instanceof Data ? data : Reflect.construct(Data, [data.buffer, data.byteOffset, data.length])
}

function fromTypedArray(values: TypedArray, wanted: DataType | undefined): StridedArray {
  const own = typeOfData(values)
  const type = wanted ?? own
  const shares =
    type.dtype !== 'string' &&
    type.dtype !== 'float16' &&
    DATA_CLASSES[type.dtype].name === values[Symbol.toStringTag].replace('Clamped', '')
  if (!shares) return packedArray<DType>(own, values, [values.length], 'C').astype(type)
  const count = values.length / slotsPerItem(type)
  if (!Number.isInteger(count)) {
    throw new NdfileError(
      'usage',
      `${values.length} entries do not make whole ${type.dtype} elements of ${slotsPerItem(type)} each.`,
    )
  }
  return packedArray<DType>(type, values, [count], 'C')
}

const DATE = timeType('datetime64', 'ms')

function fromNested(nested: unknown, wanted: DataType | undefined): StridedArray {
  const { shape, values } = flattenNested(nested, wanted?.dtype === 'opaque')
  const inferred = inferType(values)
  // Dates count milliseconds, and reach any other unit through a cast.
  const type = inferred === DATE ? DATE : (wanted ?? inferred)
  if (!type) {
    throw new NdfileError(
      'usage',
      'the values are not all numbers, bigints, booleans, strings, Dates or { re, im }. For records, give a dtype.',
    )
  }
  const data = allocateData(type, values.length)
  const element = accessorFor<DType>(type)
  const slots = slotsPerItem(type)
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    element.set(
      data,
      i * slots,
      isDate(value) ? (Number.isNaN(value.getTime()) ? NAT : value.getTime()) : value,
    )
  }
  const result = packedArray<DType>(type, data, shape, 'C')
  // A cast also checks text against a fixed width.
  return wanted && (wanted !== type || wanted.dtype === 'string') ? result.astype(wanted) : result
}

/** The one type that holds all of the values, if there is one. */
export function inferType(values: readonly unknown[]): DataType | undefined {
  const all = (test: (value: unknown) => boolean): boolean => values.every(test)
  if (all((value) => typeof value === 'number')) return numberType('float64')
  if (all((value) => typeof value === 'bigint')) return numberType('int64')
  if (all((value) => typeof value === 'boolean')) return numberType('bool')
  if (all((value) => typeof value === 'string')) return VARIABLE_STRING
  if (all((value) => isDate(value))) return DATE
  if (all((value) => typeof value === 'number' || isComplexValue(value))) return numberType('complex128')
  return undefined
}
