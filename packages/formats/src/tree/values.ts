/** The JavaScript values that stand for a file's contents. */
import type { Attributes, DType, NDArray, NumberDType, SparseMatrix } from '@ndfile/core'

interface Placeholder {
  readonly kind: 'unsupported'
  readonly isColumn?: boolean
  readonly className: string
  readonly reason: string
  readonly shape?: readonly number[]
  readonly attrs: Attributes
}

/** Stands in for something that cannot be read, so that the rest of its file can. */
export class Unsupported {
  readonly kind = 'unsupported'
  readonly dtype = 'unsupported'
  readonly name: string
  /** What the file calls it. */
  readonly className: string
  readonly reason: string
  /** Empty where the file does not tell. */
  readonly shape: number[]
  readonly attrs: Attributes

  constructor(name: string, { className, reason, shape = [], attrs }: Placeholder) {
    this.name = name
    this.className = className
    this.reason = reason
    this.shape = [...shape]
    this.attrs = attrs
  }
}

/** A cell or struct array: its items in column-major order, with the shape that they fill. */
export interface List<Item = Value> extends Array<Item> {
  readonly shape: number[]
}

export interface Struct {
  [name: string]: Value
}

/** A sparse matrix of any of the dtypes, as a union that a check of `dtype` narrows. */
export type AnySparse<D extends DType = NumberDType> = { [K in D]: SparseMatrix<K> }[D]

/** Whatever `load` can find in a file. */
export type Value = NDArray | string | Struct | List | AnySparse | Unsupported

/** Whether a value is a struct or a group: a plain object. */
export function isStruct(value: unknown): value is Struct {
  if (typeof value !== 'object' || value === null) return false
  // By depth, since each realm has an `Object.prototype` of its own.
  const prototype: object | null = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Whether a value is a cell or struct array. */
export function isList(value: unknown): value is List {
  return Array.isArray(value) && 'shape' in value
}

export function listOf<Item>(items: Item[], shape: readonly number[]): List<Item> {
  // Not enumerable, so that a list compares and prints as the plain array that it is.
  return Object.defineProperty(Object.assign(items, { shape: [...shape] }), 'shape', { enumerable: false })
}

/** What a group has beyond its members, for which a plain object or array has no place. */
interface Origin {
  readonly attrs: Attributes
  readonly fields?: readonly string[]
  readonly className?: string
}

const origins = new WeakMap<object, Origin>()

/** Notes where a loaded value came from, so that saving it keeps what the group was. */
export function withOrigin<T extends object>(value: T, { attrs, fields, className }: Origin): T {
  if (fields || Object.keys(attrs).length > 0) origins.set(value, { attrs, fields, className })
  return value
}

export function originOf(value: object): Origin | undefined {
  return origins.get(value)
}
