/** Brings nodes into memory. */
import {
  allocateBytes,
  checkLimit,
  copyOf,
  type DataType,
  type DType,
  decode,
  expandPointers,
  isNumber,
  leafTypes,
  longDoubleOf,
  type NDArray,
  NdfileError,
  narrowed,
  type OnLoss,
  packedArray,
  packedData,
  reorderBytes,
  SparseMatrix,
  type StridedArray,
  slicedDims,
  sparseFromTriplets,
  withByteOrder,
  withDims,
} from '@ndfile/core'
import { plainAttributes } from '../tree/attributes'
import type { GroupNode, VariableNode } from '../tree/nodes'
import { type Region, regionShape, regionSize, wholeRegion } from '../tree/region'
import type { AnySparse } from '../tree/values'
import type { Block } from './blocks'

/** `held` is the type of the block's bytes, if they have been swapped. */
export function decodeBlock(
  variable: VariableNode,
  { region, stored }: Block,
  onLoss?: OnLoss,
  held = variable.type,
): NDArray {
  const { type, layout } = variable
  const own = variable.access !== 'memory' ? stored : Array.isArray(stored) ? [...stored] : copyOf(stored)
  const data = decode(own, regionSize(region), held, { owns: true, onLoss })
  const array = packedArray<DType>(type, data, regionShape(region), layout, plainAttributes(variable.attrs))
  const dims =
    variable.dims &&
    slicedDims(
      variable,
      region.map((range) => ({ ...range, kept: true })),
    )
  return narrowed(withDims(array, dims))
}

export async function readArray(
  variable: VariableNode,
  onLoss?: OnLoss,
  region: Region = wholeRegion(variable.shape),
): Promise<NDArray> {
  const { type, read } = variable
  if (type.dtype === 'string') checkLimit('strings', regionSize(region))
  if (!read.into || leafTypes(type).every(({ byteOrder }) => byteOrder !== 'big'))
    return decodeBlock(variable, { region, stored: await read(region) }, onLoss)
  const native = withByteOrder(type, 'little')
  const stored = allocateBytes(regionSize(region) * type.itemSize)
  await read.into(stored, region, (run) => reorderBytes(run, type, native, true))
  return decodeBlock(variable, { region, stored }, onLoss, native)
}

export function warnOfLongDoubles(type: DataType, warn: (message: string) => void): void {
  const kind = leafTypes(type).map(longDoubleOf).find(Boolean)
  if (kind) warn(`long doubles (${kind}) are read as the nearest float64`)
}

/** An array of whole numbers, such as indices, as plain numbers. One too large to be exact is too large to be used. */
export function toNumbers(array: StridedArray): Int32Array | Float64Array {
  if (!isNumber(array.type))
    throw new NdfileError('corrupt', `expected numbers, found ${array.dtype}. The file is damaged.`)
  const numbers = packedData(array.dtype === 'int32' ? array : array.astype('float64', { lossy: true }), 'F')
  if (numbers instanceof Int32Array || numbers instanceof Float64Array) return numbers
  throw new TypeError('the numbers were not cast')
}

/** Reads the arrays of a group by name. */
export async function partReader(group: GroupNode): Promise<(name: string) => Promise<NDArray>> {
  const entries = await group.entries()
  return async (name) => {
    const node = await entries.find((entry) => entry.name === name)?.open()
    if (node?.kind === 'array') return readArray(node)
    throw new NdfileError('corrupt', `the sparse matrix has no array "${name}". The file is damaged.`)
  }
}

export async function readSparse(group: GroupNode): Promise<AnySparse> {
  const read = await partReader(group)
  const data: StridedArray = await read('data')
  const [indices, indptr] = [toNumbers(await read('indices')), toNumbers(await read('indptr'))]
  const { shape = [] } = group
  let matrix: SparseMatrix<DType>
  try {
    matrix = new SparseMatrix({ shape, data, indices, indptr })
  } catch (error) {
    if (!(error instanceof NdfileError)) throw error
    // Writers other than MATLAB may leave the rows of a column in any order.
    matrix = sparseFromTriplets(shape, indices, expandPointers(indptr, data.size), data.reshape(-1))
  }
  matrix.attrs = plainAttributes(group.attrs)
  return numericSparse(matrix)
}

export function numericSparse(matrix: SparseMatrix<DType>): AnySparse {
  const holdsNumbers = (candidate: SparseMatrix<DType>): candidate is AnySparse =>
    isNumber(candidate.values.type)
  if (holdsNumbers(matrix)) return matrix
  throw new NdfileError('corrupt', `a sparse matrix holds numbers, and this one holds ${matrix.dtype}.`)
}
