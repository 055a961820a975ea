/** Presents values in memory as a tree, so that saving them is a conversion like any other. */

import type { Layout } from '@ndfile/core'
import {
  CODE_UNIT_SIZES,
  checkDims,
  createArray,
  type DataType,
  type DType,
  encode,
  formatShape,
  fromNdarray,
  inferType,
  isComplexValue,
  isDate,
  isNdarrayLike,
  isTypedArray,
  LIMITS,
  NdfileError,
  packedData,
  SparseMatrix,
  StridedArray,
  sizeOf,
  stringType,
  textWidth,
  tryFlatten,
} from '@ndfile/core'
import {
  type Entry,
  entryOf,
  type GroupNode,
  groupOf,
  joinPath,
  type TreeNode,
  type VariableNode,
} from './nodes'
import { nestByPath } from './paths'
import { regionSize } from './region'
import { originOf, Unsupported } from './values'

export function arrayVariable(array: StridedArray, layout: Layout = array.layout): VariableNode {
  const { shape, attrs } = array
  const type = typeThatHolds(array)
  return {
    kind: 'array',
    type,
    shape,
    layout,
    attrs,
    dims: checkDims(array),
    access: 'memory',
    async read(region) {
      const offset = region.reduce((at, { start }, axis) => at + start * array.stride[axis], array.offset)
      const stride = region.map(({ step }, axis) => step * array.stride[axis])
      const part = new StridedArray<DType>(array.type, array.data, {
        shape: region.map(({ count }) => count),
        stride,
        offset,
      })
      return encode(packedData(part, layout), regionSize(region), type)
    },
  }
}

/** Strings may have been set that are longer than those that the array was read with. */
function typeThatHolds(array: StridedArray): DataType {
  const type: DataType = array.type
  if (type.dtype !== 'string' || type.variableLength) return type
  const strings = packedData(array, array.layout)
  const width = Array.isArray(strings) ? textWidth(strings, type.encoding) : 0
  return width * CODE_UNIT_SIZES[type.encoding] > type.itemSize
    ? stringType(type.encoding, width, type.byteOrder)
    : type
}

type SparseVariables = Record<'data' | 'indices' | 'indptr', VariableNode>

/** A sparse matrix whose parts are read on request. */
export function sparseGroup(shape: readonly number[], parts: SparseVariables): GroupNode {
  const lengths = arrayVariable(createArray(shape, { dtype: 'int64' }))
  const entries = Object.entries({ ...parts, shape: lengths }).map(([name, node]) => entryOf(name, node))
  return { ...groupOf(entries), kind: 'sparse', shape }
}

export function sparseParts(matrix: SparseMatrix<DType>): SparseVariables {
  const indexVariable = (indices: Int32Array | Float64Array): VariableNode =>
    arrayVariable(createArray(indices, { dtype: indices instanceof Int32Array ? 'int32' : 'int64' }))
  return {
    data: arrayVariable(matrix.values),
    indices: indexVariable(matrix.indices),
    indptr: indexVariable(matrix.indptr),
  }
}

/** The array that a value stands for, if it stands for one. */
export function asArray(value: unknown): StridedArray | undefined {
  if (value instanceof StridedArray) return value
  if (typeof value !== 'object' || value === null) return inferType([value]) && createArray(value)
  if (isTypedArray(value) || isDate(value) || isComplexValue(value)) return createArray(value)
  if (!Array.isArray(value)) return isNdarrayLike(value) ? fromNdarray(value) : undefined
  const flat = tryFlatten(value, (row): row is unknown[] => Array.isArray(row) && !('shape' in row))
  return flat && inferType(flat.values) ? createArray(value) : undefined
}

export function valueNode(value: unknown, path = '', depth = 0): TreeNode {
  if (depth > LIMITS.nesting)
    throw new NdfileError(
      'limit',
      `the value is nested over ${LIMITS.nesting} levels deep. Does it hold itself?`,
    )
  const array = asArray(value)
  if (array) return arrayVariable(array)
  if (value instanceof SparseMatrix)
    return { ...sparseGroup(value.shape, sparseParts(value)), attrs: value.attrs }
  if (value instanceof Unsupported) return value

  const child = (name: string, item: unknown): Entry =>
    entryOf(name, valueNode(item, joinPath(path, name), depth + 1))
  if (Array.isArray(value)) {
    const shape = listShape(
      'shape' in value && Array.isArray(value.shape) ? value.shape : [],
      value.length,
      path,
    )
    return {
      ...groupOf(Array.from(value, (item, index) => child(String(index), item))),
      ...originOf(value),
      kind: 'list',
      shape,
    }
  }
  if (value instanceof Map) return nestByPath(Array.from(value, ([name, item]) => child(String(name), item)))
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1)
  if (tag !== 'Object')
    throw cannotSave(path, `it is ${tag === 'Null' || tag === 'Undefined' ? value : `a ${tag}`}`)
  return {
    ...nestByPath(Object.entries(Object(value)).map(([name, item]) => child(name, item))),
    ...originOf(Object(value)),
  }
}

/** A row or a column that items were added to or taken from stays one. */
function listShape(stated: readonly number[], length: number, path: string): readonly number[] {
  if (stated.length > 0 && sizeOf(stated) === length) return stated
  if (stated.length < 2) return [length]
  if (stated.length === 2 && Math.min(...stated) <= 1) return stated[0] > 1 ? [length, 1] : [1, length]
  throw new NdfileError(
    'usage',
    `the ${length} items of "${path}" do not fill its shape ${formatShape(stated)}. Change its shape to match.`,
  )
}

function cannotSave(path: string, reason: string): NdfileError {
  return new NdfileError(
    'usage',
    `cannot save ${path === '' ? 'the value' : `"${path}"`}: ${reason}. Give arrays, numbers, strings, booleans, or objects and lists of them.`,
  )
}
