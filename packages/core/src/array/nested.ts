/** Between nested JS arrays and flat, row-major sequences. */
import type { TypedArray } from '../dtype/types'
import { NdfileError } from '../errors'
import { checkLimit } from '../limits'
import { indicesOf, packedStrides, type Shape } from './shape'

export type Nested<T> = T | Nested<T>[]

/** Builds nested arrays of `shape`, calling `next` for each element in row-major order. */
export function nest<T>(shape: Shape, next: () => T, axis = 0): Nested<T> {
  if (axis === shape.length) return next()
  const items: Nested<T>[] = []
  for (let i = 0; i < shape[axis]; i++) items.push(nest(shape, next, axis + 1))
  return items
}

/** Items that fill `shape` in column-major order, as MATLAB's cells do, in the other order. */
export function rowMajor<T>(items: readonly T[], shape: Shape): T[] {
  const strides = packedStrides(shape, 'F', 1)
  return Array.from(
    indicesOf(shape),
    (indices) => items[indices.reduce((sum, index, axis) => sum + index * strides[axis], 0)],
  )
}

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && !(value instanceof DataView)
}

/** Also one of another realm. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]'
}

export interface Flattened {
  shape: number[]
  values: unknown[]
}

/** The elements and shape of rectangular nested arrays, or `undefined` for ragged ones. */
export function tryFlatten(
  nested: unknown,
  isRow: (value: unknown) => value is ArrayLike<unknown>,
): Flattened | undefined {
  const shape: number[] = []
  for (let first = nested; isRow(first); first = first[0]) checkLimit('rank', shape.push(first.length))
  const values: unknown[] = []
  const visit = (value: unknown, axis: number): boolean => {
    if (!isRow(value)) return axis === shape.length && values.push(value) > 0
    if (value.length !== shape[axis]) return false
    for (let i = 0; i < value.length; i++) if (!visit(value[i], axis + 1)) return false
    return true
  }
  return visit(nested, 0) ? { shape, values } : undefined
}

/** Typed arrays count as rows, unless they are themselves the elements. */
export function flattenNested(nested: unknown, typedArraysAreElements: boolean): Flattened {
  const flattened = tryFlatten(
    nested,
    (value): value is ArrayLike<unknown> =>
      Array.isArray(value) || (!typedArraysAreElements && isTypedArray(value)),
  )
  if (flattened) return flattened
  throw new NdfileError('usage', 'the nested arrays are ragged. Give rows of equal length.')
}
