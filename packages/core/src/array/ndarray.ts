import { bytesOf } from '../binary/bytes'
import { isComplex, isNumber, numberType, withByteOrder } from '../dtype/build'
import { allocateData, memoryType, slotsPerItem, storedBytes } from '../dtype/data'
import { type DTypeOf, parseType, type TypeSpec } from '../dtype/parse'
import type { Complex, DataOf, DataType, DType, ElementOf, Stored, TypeOf } from '../dtype/types'
import { allowLoss, NdfileError, refuseLoss } from '../errors'
import { castStored } from '../kernels/cast'
import { decode } from '../kernels/codec'
import { copyStrided, type StoredView } from '../kernels/copy'
import { readField } from '../kernels/fields'
import { formatArray, inspectArray } from '../print/array'
import { type Json, jsonValue } from '../print/json'
import { columnsOf, withColumnsAt } from './columns'
import { type Dims, movedDims, reshapedDims, slicedDims } from './dims'
import { type Accessor, accessorFor } from './element'
import { guarded, guardOf } from './guard'
import { type Nested, nest } from './nested'
import { datesOf, type Primitive, primitiveOf, refuseInexactDate } from './plain'
import { copyAttributes } from './provenance'
import {
  checkLayout,
  formatShape,
  isPacked,
  type Layout,
  packedStrides,
  resolveShape,
  type Shape,
  sizeOf,
} from './shape'
import { type AxisSlice, resolveSlice, type Slice } from './slice'
import { applySlices, permuteAxes, pickSlices, stepSlices, trimSlices, type View } from './view'

export type AttributeValue = string | number | bigint | boolean | null | Complex | string[] | NDArray

/** Small named values that describe an array or a group: units, a comment, a header card. */
export type Attributes = Record<string, AttributeValue>

type PartOf<D extends DType> = D extends 'complex64' ? 'float32' : D extends 'complex128' ? 'float64' : D

type Bound = number | null | undefined

/** A strided view of `data`, with the fields and view methods of the `ndarray` package. */
export class StridedArray<D extends DType = DType> {
  readonly dtype: D
  /** The full description of the element type, as it is or would be on disk. */
  readonly type: TypeOf<D>
  readonly data: DataOf<D>
  readonly shape: number[]
  /** Entries of `data` between neighbours along each axis. */
  readonly stride: number[]
  readonly offset: number
  attrs: Attributes
  /** The names of the axes, where any is known. They follow views and copies. To change one, assign all anew. */
  declare dims?: Dims
  readonly #element: Accessor<DataOf<D>, ElementOf<D>>

  constructor(type: TypeOf<D>, data: DataOf<D>, view: View, attrs: Attributes = {}) {
    this.dtype = type.dtype
    this.type = type
    this.data = data
    this.shape = view.shape
    this.stride = view.stride
    this.offset = view.offset
    this.attrs = attrs
    this.#element = guarded(accessorFor(type), data)
  }

  get size(): number {
    return sizeOf(this.shape)
  }

  get dimension(): number {
    return this.shape.length
  }

  /** The axes, from the smallest stride to the largest. */
  get order(): number[] {
    return this.shape
      .map((_, axis) => axis)
      .sort((a, b) => Math.abs(this.stride[a]) - Math.abs(this.stride[b]))
  }

  /** `F` where the first index varies faster in `data` than the last, else `C`. */
  get layout(): Layout {
    const steps = this.stride.filter((_, axis) => this.shape[axis] > 1)
    const [first, last] =
      steps.length > 1
        ? [steps[0], steps[steps.length - 1]]
        : [this.stride[0], this.stride[this.dimension - 1]]
    return Math.abs(first) < Math.abs(last) ? 'F' : 'C'
  }

  /** Where an element lies in `data`. */
  index(...indices: number[]): number {
    return this.#slot(indices, indices.length)
  }

  get(...indices: number[]): ElementOf<D> {
    return this.#element.get(this.data, this.#slot(indices, indices.length))
  }

  /** Takes the indices, then the value. A value that the dtype cannot hold is refused. */
  set(...indicesThenValue: (number | ElementOf<D>)[]): ElementOf<D> {
    const rank = indicesThenValue.length - 1
    const slot = this.#slot(indicesThenValue, rank)
    this.#element.set(this.data, slot, indicesThenValue[rank])
    return this.#element.get(this.data, slot)
  }

  #slot(indices: readonly unknown[], count: number): number {
    const { shape, stride } = this
    let slot = this.offset
    if (count !== shape.length) throw outside(indices.slice(0, count), shape)
    for (let axis = 0; axis < count; axis++) {
      const index = indices[axis]
      if (typeof index !== 'number' || !(index >= 0 && index < shape[axis] && Math.floor(index) === index)) {
        throw outside(indices.slice(0, count), shape)
      }
      slot += stride[axis] * index
    }
    return slot
  }

  /** A view without the first so many indices of each axis. */
  lo(...starts: Bound[]): StridedArray<D> {
    return this.#sliced(trimSlices(this.shape, starts, []))
  }

  /** A view of the first so many indices of each axis. */
  hi(...ends: Bound[]): StridedArray<D> {
    return this.#sliced(trimSlices(this.shape, [], ends))
  }

  /** A view of every nth index of each axis; a negative step also reverses it. */
  step(...steps: Bound[]): StridedArray<D> {
    return this.#sliced(stepSlices(this.shape, steps))
  }

  /** A view with each axis that is given an index fixed at it. */
  pick(...indices: Bound[]): StridedArray<D> {
    return this.#sliced(pickSlices(this.shape, indices))
  }

  /** A view chosen in NumPy's syntax: `a.slice('0:10, ::-1')`, or `a.slice(i, '2:5')`. */
  slice(...items: Slice[]): StridedArray<D> {
    return this.#sliced(resolveSlice(items.flat(), this.shape))
  }

  /** A view whose axis `i` is this array's `axes[i]`. As in `ndarray`, axes left out stay in place. */
  transpose(...axes: number[]): StridedArray<D> {
    const sources = this.shape.map((_, axis) => axes[axis] ?? axis)
    const view = withDims(this.#viewed(permuteAxes(this, axes)), movedDims(this, sources))
    if (sources[0] !== 0 && columnsOf(this)) view.attrs = withColumnsAt(this)
    return view
  }

  /** A view with the axes reversed. */
  get T(): StridedArray<D> {
    return this.transpose(...this.shape.map((_, axis) => axis).reverse())
  }

  #sliced(slices: readonly AxisSlice[]): StridedArray<D> {
    const view = withDims(this.#viewed(applySlices(this, slices)), slicedDims(this, slices))
    const across = slices[1]
    if (across && columnsOf(this) && (across.step < 0 || across.count < this.shape[1]))
      view.attrs = withColumnsAt(this, across)
    return view
  }

  #viewed(view: View): StridedArray<D> {
    return new StridedArray(this.type, this.data, view, this.attrs)
  }

  /** The same elements, counted in C order, in another shape. A view where the data is C-contiguous. */
  reshape(shape: Shape | number, ...more: number[]): StridedArray<D> {
    const resolved = resolveShape(typeof shape === 'number' ? [shape, ...more] : shape, this.size)
    const reshaped = packedArray(this.type, packedData(this, 'C'), resolved, 'C', this.attrs)
    return withDims(reshaped, reshapedDims(this, resolved))
  }

  /** A contiguous copy, by default in the same layout. */
  copy(layout: Layout = this.layout): StridedArray<D> {
    const data = gather(this, checkLayout(layout))
    return withDims(packedArray(this.type, data, this.shape, layout, copyAttributes(this.attrs)), this.dims)
  }

  /** A copy in another type. Floats may round; any other change of a value is refused unless `lossy`. */
  astype<const Spec extends TypeSpec>(spec: Spec, options?: { lossy?: boolean }): NDArray<DTypeOf<Spec>>
  astype(spec: TypeSpec, options: { lossy?: boolean } = {}): StridedArray {
    const type = parseType(spec)
    const { layout, size } = this
    const policy = { onLoss: options.lossy ? allowLoss : refuseLoss }
    const stored = castStored(asStored(gather(this, layout)), size, memoryType(this.type), type, policy)
    const data = decode(stored, size, type, { owns: true })
    return withDims(packedArray<DType>(type, data, this.shape, layout, copyAttributes(this.attrs)), this.dims)
  }

  /** The one element of an array that has no other, whatever its number of axes. */
  item(): ElementOf<D> {
    if (this.size === 1) return this.#element.get(this.data, this.offset)
    throw new NdfileError(
      'usage',
      `item() needs one element, and the shape is ${formatShape(this.shape)}. Choose one with get().`,
    )
  }

  /** Goes along the first axis: the elements of a vector, or else views. A 0-d array gives its one element. */
  *[Symbol.iterator](): IterableIterator<ElementOf<D> | StridedArray<D>> {
    if (this.dimension === 0) yield this.item()
    else for (let i = 0; i < this.shape[0]; i++) yield this.dimension === 1 ? this.get(i) : this.pick(i)
  }

  /** The elements side by side in `layout`. Where they already lie so, the result shares `data`. */
  toTypedArray(layout: Layout = 'C'): DataOf<D> {
    return packedData(this, checkLayout(layout))
  }

  /** The times of a `datetime64` array, in C order. One that a `Date` cannot hold is refused unless `lossy`. */
  toDates(options: { lossy?: boolean } = {}): Date[] {
    return datesOf(this, options.lossy ? allowLoss : refuseInexactDate)
  }

  /** Nested values. Times, NaN, infinities and integers beyond 2⁵³ are strings. */
  toJSON(): Json {
    return jsonValue(this.toArray(), this.type)
  }

  /** The elements as nested JS arrays. `rank` is the number of axes: it is checked, and gives the type. */
  toArray(rank: 1): ElementOf<D>[]
  toArray(rank: 2): ElementOf<D>[][]
  toArray(rank: 3): ElementOf<D>[][][]
  /** The elements as nested JS arrays; a 0-d array gives its one element. */
  toArray(): Nested<ElementOf<D>>
  toArray(rank: number = this.dimension): Nested<ElementOf<D>> {
    if (rank !== this.dimension) {
      throw new NdfileError(
        'usage',
        `toArray(${rank}) needs a ${rank}-D array, and the shape is ${formatShape(this.shape)}. Reshape it first.`,
      )
    }
    const data = packedData(this, 'C')
    const slots = slotsPerItem(this.type)
    let next = 0
    return nest(this.shape, () => this.#element.get(data, slots * next++))
  }

  /** A view of the real parts; a real array is its own. */
  get real(): StridedArray<PartOf<D>> {
    return withDims(this.#part(0), this.dims)
  }

  /** A view of the imaginary parts; a real array gives zeros. */
  get imag(): StridedArray<PartOf<D>> {
    return withDims(this.#part(1), this.dims)
  }

  #part(part: 0 | 1): StridedArray<PartOf<D>>
  #part(part: 0 | 1): StridedArray {
    const type: DataType = this.type
    const { shape, stride, offset } = this
    if (!isNumber(type)) throw new NdfileError('usage', `${type.dtype} has no real or imaginary part.`)
    if (!isComplex(type))
      return part === 0 ? this : packedArray<DType>(type, allocateData(type, this.size), shape, 'C')
    const float = numberType(type.dtype === 'complex64' ? 'float32' : 'float64', type.byteOrder)
    return new StridedArray<DType>(float, this.data, { shape, stride, offset: offset + part }, this.attrs)
  }

  /** A copy of one field of a record array. The axes of a sub-array come last. Or of a column in `attrs.columns`. */
  field(name: string): NDArray {
    const type: DataType = this.type
    const columns = columnsOf(this) ?? []
    if (columns.includes(name)) {
      const table = this.dimension === 1 ? this.reshape(this.size, 1) : this
      const column = table.pick(null, columns.indexOf(name)).copy()
      return narrowed(Object.assign(column, { attrs: {} }))
    }
    const fields = type.dtype === 'record' ? type.fields : []
    const field = fields.find((candidate) => candidate.name === name)
    if (type.dtype !== 'record' || !field) {
      const known =
        [...columns, ...fields.map((candidate) => candidate.name)].join(', ') ||
        `none, since it is ${type.dtype}`
      throw new NdfileError('not-found', `the array has no field "${name}". Its fields: ${known}.`)
    }
    const shape = [...this.shape, ...field.shape]
    const native = { ...field, type: withByteOrder(field.type, 'little') }
    const values = readField(storedBytes(asStored(packedData(this, 'C'))), type, native, this.size)
    const data = decode(values, sizeOf(shape), native.type)
    return narrowed(
      withDims(packedArray<DType>(field.type, data, shape, 'C'), movedDims(this, [...shape.keys()])),
    )
  }

  /** The values as NumPy's `print` shows them. */
  toString(): string {
    return formatArray(this)
  }

  /** In arithmetic, an array of one real number is that number. */
  [Symbol.toPrimitive](hint: string): Primitive {
    return primitiveOf(this, hint)
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return inspectArray(this)
  }
}

/** An n-dimensional array. With several dtypes it is a union, which a check of `dtype` narrows. */
export type NDArray<D extends DType = DType> = { [K in D]: StridedArray<K> }[D]

/** For `value instanceof NDArray`. Arrays are made by `array` and by the readers. */
export const NDArray: { [Symbol.hasInstance](value: unknown): value is NDArray } = {
  [Symbol.hasInstance]: (value): value is NDArray => value instanceof StridedArray,
}

/** The boundary between "an array of some dtype" and the union of the arrays of each dtype. */
export function narrowed(array: StridedArray): NDArray {
  return array as NDArray
}

/** Names the axes of a new array. One without names has no such property. */
export function withDims<A extends { dims?: Dims }>(array: A, dims: Dims | undefined): A {
  if (dims) array.dims = dims
  return array
}

function outside(indices: readonly unknown[], shape: Shape): NdfileError {
  return new NdfileError(
    'usage',
    `there is no element (${indices.join(', ')}) in the shape ${formatShape(shape)}.`,
  )
}

/** Wraps contiguous data, without a copy. */
export function packedArray<D extends DType>(
  type: TypeOf<D>,
  data: DataOf<D>,
  shape: Shape,
  layout: Layout,
  attrs?: Attributes,
): StridedArray<D> {
  const stride = packedStrides(shape, layout, slotsPerItem(type))
  return new StridedArray(type, data, { shape: [...shape], stride, offset: 0 }, attrs)
}

/** The elements side by side in `layout`: part of the array's own data where they already lie so. */
export function packedData<D extends DType>(array: StridedArray<D>, layout: Layout): DataOf<D>
export function packedData(array: StridedArray, layout: Layout): DataOf {
  const { data, offset, shape, stride } = array
  guardOf(data)?.beforeRead()
  const slots = slotsPerItem(array.type)
  if (!isPacked(shape, stride, layout, slots)) return gather(array, layout)
  const end = offset + array.size * slots
  if (offset === 0 && end === data.length) return data
  return Array.isArray(data) ? data.slice(offset, end) : data.subarray(offset, end)
}

function gather<D extends DType>(array: StridedArray<D>, layout: Layout): DataOf<D>
function gather(array: StridedArray, layout: Layout): DataOf {
  const packed = packedArray(array.type, allocateData(array.type, array.size), array.shape, layout)
  assign(packed, array)
  return packed.data
}

/** Copies the elements of one array into another of the same dtype and shape. */
export function assign(target: StridedArray, source: StridedArray): void {
  guardOf(source.data)?.beforeRead()
  copyStrided(
    storedView(target),
    storedView(source),
    source.shape,
    slotsPerItem(source.type) * slotSize(source.data),
  )
}

function slotSize(data: DataOf): number {
  return Array.isArray(data) ? 1 : data.BYTES_PER_ELEMENT
}

function asStored(data: DataOf): Stored {
  return Array.isArray(data) ? data : bytesOf(data)
}

function storedView({ data, offset, stride }: StridedArray): StoredView {
  const size = slotSize(data)
  return { data: asStored(data), offset: offset * size, stride: stride.map((step) => step * size) }
}
