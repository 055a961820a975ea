import { allocateData } from '../dtype/data'
import type { DType, ElementOf } from '../dtype/types'
import { NdfileError } from '../errors'
import { checkLimit } from '../limits'
import { isComplexValue } from './element'
import { packedArray, type StridedArray } from './ndarray'
import { allocateIndices, SparseMatrix } from './sparse'

/** The major index of each stored value, from the pointers of a compressed form. */
export function expandPointers(indptr: ArrayLike<number>, count: number): ArrayLike<number> {
  const majors = allocateIndices(count, indptr.length)
  let valid = indptr[0] === 0 && indptr[indptr.length - 1] === count
  for (let major = 0; valid && major + 1 < indptr.length; major++) {
    valid = indptr[major] <= indptr[major + 1]
    majors.fill(major, indptr[major], indptr[major + 1])
  }
  if (valid) return majors
  throw new NdfileError('corrupt', `not a valid sparse matrix: its pointers do not rise from 0 to ${count}.`)
}

/** The elements that are not zero, among those `wanted`, with their positions in C order. */
export function takeNonzero(
  array: StridedArray,
  wanted: (position: number) => boolean = () => true,
): { positions: Float64Array; values: StridedArray } {
  const flat = array.reshape(-1)
  const isZero = (value: ElementOf): boolean =>
    isComplexValue(value) ? value.re === 0 && value.im === 0 : Number(value) === 0
  const found = new Float64Array(flat.size)
  let count = 0
  for (let at = 0; at < flat.size; at++) if (wanted(at) && !isZero(flat.get(at))) found[count++] = at
  const values = packedArray(array.type, allocateData(array.type, count), [count], 'C')
  for (let i = 0; i < count; i++) values.set(i, flat.get(found[i]))
  return { positions: found.subarray(0, count), values }
}

/** Builds a matrix from entries in any order. Entries at one position add up, as in SciPy and MATLAB. */
export function sparseFromTriplets(
  shape: readonly number[],
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: StridedArray,
): SparseMatrix<DType> {
  const count = values.size
  if (shape.length !== 2 || rows.length !== count || columns.length !== count) {
    throw new NdfileError(
      'corrupt',
      `not a valid sparse matrix: ${count} values have ${rows.length} rows and ${columns.length} columns, in ${shape.length} axes.`,
    )
  }
  const { order, starts } = groupByColumn(columns, shape[1])
  const data = packedArray(values.type, allocateData(values.type, count), [count], 'C')
  const indices = allocateIndices(count, shape[0])
  const indptr = allocateIndices(shape[1] + 1, count)
  let kept = 0
  for (let column = 0; column < shape[1]; column++) {
    const [start, end] = [starts[column], starts[column + 1]]
    let rising = true
    for (let at = start + 1; rising && at < end; at++) rising = rows[order[at - 1]] <= rows[order[at]]
    if (!rising) order.subarray(start, end).sort((a, b) => rows[a] - rows[b] || a - b)
    for (let at = start; at < end; at++) {
      const entry = order[at]
      const row = rows[entry]
      if (!(Number.isInteger(row) && row >= 0 && row < shape[0])) throw outOfRange('row', row, shape[0])
      const repeated = kept > indptr[column] && indices[kept - 1] === row
      if (repeated) addTo(data, kept - 1, values.get(entry))
      else data.set(kept, values.get(entry))
      if (!repeated) indices[kept++] = row
    }
    indptr[column + 1] = kept
  }
  return new SparseMatrix({ shape, data: data.hi(kept), indices: indices.subarray(0, kept), indptr })
}

/** A counting sort: the entries of column `j` are `order[starts[j]]` up to `order[starts[j + 1]]`. */
function groupByColumn(
  columns: ArrayLike<number>,
  width: number,
): { order: Uint32Array; starts: Uint32Array } {
  checkLimit('arrayBytes', 4 * (width + 2))
  const starts = new Uint32Array(width + 2)
  for (let entry = 0; entry < columns.length; entry++) {
    const column = columns[entry]
    if (!(Number.isInteger(column) && column >= 0 && column < width))
      throw outOfRange('column', column, width)
    starts[column + 2]++
  }
  for (let column = 2; column < starts.length; column++) starts[column] += starts[column - 1]
  const order = new Uint32Array(columns.length)
  for (let entry = 0; entry < columns.length; entry++) order[starts[columns[entry] + 1]++] = entry
  return { order, starts }
}

function outOfRange(axis: string, index: number, length: number): NdfileError {
  return new NdfileError(
    'corrupt',
    `not a valid sparse matrix: ${axis} index ${index} is outside its ${length} ${axis}s.`,
  )
}

function addTo(data: StridedArray, index: number, value: ElementOf): void {
  const sum = add(data.get(index), value)
  try {
    data.set(index, sum)
  } catch (cause) {
    throw new NdfileError(
      'lossy',
      `entries at one position add up to more than ${data.dtype} holds. Save the matrix with a wider type.`,
      { cause },
    )
  }
}

function add(a: ElementOf, b: ElementOf): ElementOf {
  if (typeof a === 'boolean') return a || b
  if (typeof a === 'bigint' && typeof b === 'bigint') return a + b
  if (isComplexValue(a) && isComplexValue(b)) return { re: a.re + b.re, im: a.im + b.im }
  return Number(a) + Number(b)
}
