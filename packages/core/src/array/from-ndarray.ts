import type { DataOf, DataType, DType, TypedArray } from '../dtype/types'
import { NdfileError } from '../errors'
import { createArray, type DTypeOfData, localData, typeOfData } from './create'
import type { Dims } from './dims'
import { type Attributes, type NDArray, StridedArray, withDims } from './ndarray'
import { isTypedArray } from './nested'
import { slotRange, type View } from './view'

/** The fields of an array of the `ndarray` package. */
export interface NdarrayLike<Data = unknown> extends View {
  readonly data: Data
}

/** What `structuredClone` and `postMessage` leave of one of our own arrays: its fields, without its methods. */
interface Clone<D extends DType = DType> extends NdarrayLike<DataOf> {
  readonly dtype: D
  readonly type: DataType
  readonly attrs: Attributes
  readonly dims?: Dims
}

function isClone(value: unknown): value is Clone {
  const { dtype, type, attrs, stride }: Partial<Clone> = Object(value)
  return typeof dtype === 'string' && type?.dtype === dtype && attrs !== undefined && Array.isArray(stride)
}

function restored({ type, data, attrs, dims }: Clone, view: View): StridedArray {
  const attributes = Object.entries(attrs).map(([name, value]) => [
    name,
    isClone(value) ? fromNdarray(value) : value,
  ])
  return withDims(new StridedArray<DType>(type, data, view, Object.fromEntries(attributes)), dims)
}

export function isNdarrayLike(value: object): value is NdarrayLike {
  const fields = 'data' in value && 'shape' in value && 'stride' in value && 'offset' in value
  return (
    fields &&
    Array.isArray(value.shape) &&
    Array.isArray(value.stride) &&
    (('get' in value && typeof value.get === 'function') || isClone(value))
  )
}

/** Makes an array again of its structured clone, such as a worker receives. */
export function fromNdarray<D extends DType>(source: Clone<D>): NDArray<D>
/** Views an array of the `ndarray` package. Typed data is shared; a plain JS array is copied. */
export function fromNdarray<Data extends TypedArray>(source: NdarrayLike<Data>): NDArray<DTypeOfData<Data>>
export function fromNdarray(source: NdarrayLike): NDArray
export function fromNdarray(source: NdarrayLike): StridedArray {
  const { data } = source
  const view = { shape: [...source.shape], stride: [...source.stride], offset: source.offset }
  if (!isTypedArray(data) && !Array.isArray(data)) {
    throw new NdfileError('usage', 'this ndarray has a generic store. Copy it into one with a typed array.')
  }
  const [first, last] = slotRange(view)
  if (!view.shape.includes(0) && (first < 0 || last >= data.length)) {
    throw new NdfileError(
      'usage',
      `the ndarray's shape and strides reach outside its ${data.length} entries of data.`,
    )
  }
  if (isClone(source)) return restored(source, view)
  const flat = isTypedArray(data) ? { type: typeOfData(data), data: localData(data) } : createArray(data)
  return new StridedArray<DType>(flat.type, flat.data, view)
}
