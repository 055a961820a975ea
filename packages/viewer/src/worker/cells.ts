/** Elements in the forms that H5Web can draw or print. */
import {
  CODE_UNIT_SIZES,
  type DType,
  formatElement,
  indicesOf,
  isComplex,
  isFloat,
  isInteger,
  NDArray,
  packedData,
  type StridedArray,
  type TypedArray,
} from '@ndfile/core'
import { markerOf, plainValue, readArray, type VariableNode } from '@ndfile/formats'
import type { CellType } from '../protocol'

export type Cells = TypedArray | unknown[]

/** What is shown as NaN. 64-bit integers keep their markers, since their other values might not be exact as doubles. */
function missingValues(variable: VariableNode): number[] {
  const { type, attrs } = variable
  if (!isFloat(type) && !(isInteger(type) && type.itemSize < 8)) return []
  const marks = [
    markerOf(variable),
    ...[attrs._FillValue, attrs.missing_value].map((mark) => plainValue(mark ?? null)),
  ]
  return marks
    .map((mark) => (mark instanceof NDArray && mark.size === 1 ? mark.item() : mark))
    .filter((mark) => typeof mark === 'number' || typeof mark === 'bigint')
    .map((mark) => (type.dtype === 'float32' ? Math.fround(Number(mark)) : Number(mark)))
    .filter((mark) => !Number.isNaN(mark))
}

export function cellTypeOf(variable: VariableNode): CellType {
  const { type } = variable
  if (isInteger(type) && missingValues(variable).length > 0) return { dtype: 'float64' }
  if (isInteger(type) && type.labels && type.itemSize < 8) {
    const labels = Object.entries(type.labels).map(([label, value]) => [value, label])
    return { dtype: type.dtype, labels: Object.fromEntries(labels) }
  }
  if (type.dtype === 'string' && !type.variableLength)
    return { dtype: 'string', characters: type.itemSize / CODE_UNIT_SIZES[type.encoding] }
  return { dtype: PRINTED.includes(type.dtype) ? 'string' : type.dtype }
}

const PRINTED: readonly DType[] = ['datetime64', 'timedelta64', 'record', 'opaque']

function printed(array: NDArray): string[] {
  const elements: StridedArray = array
  return Array.from(indicesOf(array.shape, 'C'), (index) => formatElement(elements.get(...index), array.type))
}

/** In row-major order, of the axes in the order given. */
export async function readCells(variable: VariableNode, axes = [...variable.shape.keys()]): Promise<Cells> {
  const array = (await readArray(variable)).transpose(...axes)
  if (PRINTED.includes(array.dtype)) return printed(array)
  const data = packedData<DType>(array, 'C')
  if (isComplex(array.type))
    return Array.from({ length: array.size }, (_, i) => [data[2 * i], data[2 * i + 1]])
  const missing = missingValues(variable)
  if (missing.length === 0) return data
  return Float64Array.from({ length: data.length }, (_, i) =>
    missing.includes(Number(data[i])) ? Number.NaN : Number(data[i]),
  )
}
