/** Sparse matrices as matrices. Nothing here takes memory for the zeros outside a region that is read. */
import {
  allocateBytes,
  allocateData,
  type DType,
  encode,
  packedArray,
  type Range,
  resolveSlice,
  type Slice,
  type SparseMatrix,
  type StridedArray,
  sparseFromTriplets,
  storedBytes,
} from '@ndfile/core'
import { valueNode } from '../tree/from-values'
import type { GroupNode, TreeNode, VariableNode } from '../tree/nodes'
import { regionSize } from '../tree/region'
import { readSparse } from './read'

export type Matrix = SparseMatrix<DType>

/** The place of an index among those of a range, or -1. */
function placeIn({ start, step, count }: Range, index: number): number {
  const place = (index - start) / step
  return Number.isInteger(place) && place >= 0 && place < count ? Math.abs(place) : -1
}

/** Calls `visit` for each stored value in the ranges, with its place in them and among the stored values. */
function forEachStored(
  { indices, indptr }: Matrix,
  [rows, columns]: readonly Range[],
  visit: (row: number, column: number, at: number) => void,
): void {
  for (let column = 0; column < columns.count; column++) {
    const source = columns.start + column * columns.step
    for (let at = indptr[source]; at < indptr[source + 1]; at++) {
      const row = placeIn(rows, indices[at])
      if (row >= 0) visit(row, column, at)
    }
  }
}

/** The values at these positions, with zero for -1. */
export function takeValues({ values }: Matrix, positions: readonly number[]): StridedArray {
  const { type } = values
  const taken = packedArray<DType>(type, allocateData(type, positions.length), [positions.length], 'C')
  positions.forEach((at, i) => {
    if (at >= 0) taken.set(i, values.get(at))
  })
  return taken
}

/** The matrix with its zeros, a region at a time. */
export function denseVariable(matrix: Matrix): VariableNode {
  const { shape, attrs, data, nnz } = matrix
  const { type } = matrix.values
  const size = type.itemSize
  const values = storedBytes(encode(data, nnz, type))
  return {
    kind: 'array',
    type,
    shape,
    layout: 'F',
    attrs,
    async read(region) {
      const bytes = allocateBytes(regionSize(region) * size).fill(0)
      forEachStored(matrix, region, (row, column, at) =>
        bytes.set(values.subarray(at * size, (at + 1) * size), (column * region[0].count + row) * size),
      )
      return bytes
    },
  }
}

/** A sparse matrix keeps both of its axes, so an index gives a matrix of one row or column. */
export async function rearrangedSparse(
  group: GroupNode,
  { slice = ':', transpose }: { slice?: Slice; transpose?: boolean },
): Promise<TreeNode> {
  const matrix = await readSparse(group)
  const ranges = resolveSlice(slice, matrix.shape)
  const places: number[][] = [[], []]
  const positions: number[] = []
  forEachStored(matrix, ranges, (row, column, at) => {
    places[0].push(row)
    places[1].push(column)
    positions.push(at)
  })
  const [down, across] = transpose ? [1, 0] : [0, 1]
  const shape = [ranges[down].count, ranges[across].count]
  const part = sparseFromTriplets(shape, places[down], places[across], takeValues(matrix, positions))
  return { ...valueNode(part), attrs: group.attrs }
}
