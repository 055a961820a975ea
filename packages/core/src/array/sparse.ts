import { allocateData, slotsPerItem } from '../dtype/data'
import type { DataOf, DType, ElementOf, NumberDType } from '../dtype/types'
import { NdfileError } from '../errors'
import type { Json } from '../print/json'
import { accessorFor } from './element'
import { type Attributes, packedArray, packedData, type StridedArray } from './ndarray'
import { formatShape } from './shape'

export interface SparseParts<D extends DType> {
  shape: readonly number[]
  /** The stored values, column by column. */
  data: StridedArray<D>
  /** The row of each stored value, rising within a column. */
  indices: ArrayLike<number>
  /** Column `j` holds the values from `indptr[j]` up to `indptr[j + 1]`. */
  indptr: ArrayLike<number>
  attrs?: Attributes
}

/** Indices are 32-bit unless a dimension is too long for that. */
type Indices = Int32Array | Float64Array

export function allocateIndices(length: number, largest: number): Indices {
  return largest < 2 ** 31 ? new Int32Array(length) : new Float64Array(length)
}

/** A matrix in compressed sparse column (CSC) form, with the parts that SciPy and MATLAB use. */
export class SparseMatrix<D extends DType = NumberDType> {
  readonly dtype: D
  readonly shape: [rows: number, columns: number]
  /** The stored values, laid out like the `data` of a 1-D array of this dtype. */
  readonly data: DataOf<D>
  readonly indices: Indices
  readonly indptr: Indices
  attrs: Attributes
  /** The stored values as an array. */
  readonly values: StridedArray<D>

  constructor({ shape, data, indices, indptr, attrs = {} }: SparseParts<D>) {
    const problem = findSparseProblem(shape, data.size, indices, indptr)
    if (problem) throw new NdfileError('corrupt', `not a valid sparse matrix: ${problem}.`)
    this.dtype = data.dtype
    this.shape = [shape[0], shape[1]]
    this.data = packedData(data, 'C')
    this.values = packedArray(data.type, this.data, [data.size], 'C')
    this.indices = toIndices(indices, shape[0])
    this.indptr = toIndices(indptr, data.size)
    this.attrs = attrs
  }

  /** The number of stored values. */
  get nnz(): number {
    return this.indices.length
  }

  get(row: number, column: number): ElementOf<D> {
    if (
      ![row, column].every((index, axis) => Number.isInteger(index) && index >= 0 && index < this.shape[axis])
    ) {
      throw new NdfileError(
        'usage',
        `there is no element (${row}, ${column}) in the shape ${formatShape(this.shape)}.`,
      )
    }
    for (let low = this.indptr[column], high = this.indptr[column + 1]; low < high; ) {
      const middle = Math.floor((low + high) / 2)
      if (this.indices[middle] === row) return this.values.get(middle)
      if (this.indices[middle] < row) low = middle + 1
      else high = middle
    }
    return this.#zeros([]).get()
  }

  /** The full matrix, column-major. */
  toDense(): StridedArray<D> {
    const dense = this.#zeros(this.shape)
    const element = accessorFor(dense.type)
    const slots = slotsPerItem(dense.type)
    for (let column = 0; column < this.shape[1]; column++) {
      for (let at = this.indptr[column]; at < this.indptr[column + 1]; at++) {
        element.set(dense.data, dense.index(this.indices[at], column), element.get(this.data, at * slots))
      }
    }
    return dense
  }

  /** The parts, with the values as an array's `toJSON` gives them. */
  toJSON(): Json {
    const { values, indices, indptr, shape } = this
    return { format: 'csc', data: values.toJSON(), indices: [...indices], indptr: [...indptr], shape }
  }

  #zeros(shape: number[]): StridedArray<D>
  #zeros(shape: number[]): StridedArray {
    const { type } = this.values
    return packedArray<DType>(
      type,
      allocateData(type, shape.length > 0 ? shape[0] * shape[1] : 1),
      shape,
      'F',
      { ...this.attrs },
    )
  }
}

function toIndices(values: ArrayLike<number>, largest: number): Indices {
  if (values instanceof Int32Array) return values
  const indices = allocateIndices(values.length, largest)
  indices.set(values)
  return indices
}

function findSparseProblem(
  shape: readonly number[],
  count: number,
  indices: ArrayLike<number>,
  indptr: ArrayLike<number>,
): string | undefined {
  if (shape.length !== 2 || !shape.every((length) => Number.isSafeInteger(length) && length >= 0)) {
    return `its shape is ${formatShape(shape)}`
  }
  const [rows, columns] = shape
  if (indptr.length !== columns + 1)
    return `${columns} columns need ${columns + 1} pointers, found ${indptr.length}`
  if (indices.length !== count) return `${count} values have ${indices.length} row indices`
  if (indptr[0] !== 0 || indptr[columns] !== count) {
    return `its pointers run from ${indptr[0]} to ${indptr[columns]}, expected 0 to ${count}`
  }
  for (let column = 0; column < columns; column++) {
    const [start, end] = [indptr[column], indptr[column + 1]]
    if (!(Number.isInteger(end) && start <= end && end <= count))
      return `the pointer after column ${column} is ${end}`
    for (let [at, above] = [start, -1]; at < end; at++) {
      const row = indices[at]
      if (!(row > above && row < rows && Number.isInteger(row))) {
        const isInside = Number.isInteger(row) && row >= 0 && row < rows
        return isInside
          ? `the rows of column ${column} are not in rising order`
          : `row index ${row} is outside its ${rows} rows`
      }
      above = row
    }
  }
  return undefined
}
