import {
  type Attributes,
  type AttributeValue,
  copyAttributes,
  createArray,
  isComplexValue,
  isNumber,
  isTime,
  NDArray,
  NdfileError,
  narrowed,
  squeezed,
} from '@ndfile/core'
import { asArray } from './from-values'

/** What can be given as an attribute: any attribute value, or a JS array or typed array of values. */
export type AttributeInput = AttributeValue | Date | ArrayLike<number | bigint | boolean | string>

/** Attributes as users see them: a single number or string as itself, and a row of strings as a JS array. */
export function plainAttributes(attrs: Attributes): Attributes {
  // A copy has every name as its own already, so assigning to `__proto__` sets no prototype.
  const plain = copyAttributes(attrs)
  for (const name of Object.keys(plain)) plain[name] = plainValue(plain[name])
  return plain
}

export function withoutAttributes(attrs: Attributes, names: readonly string[]): Attributes {
  const rest = copyAttributes(attrs)
  for (const name of names) delete rest[name]
  return rest
}

export function plainValue(value: AttributeValue): AttributeValue {
  if (!(value instanceof NDArray)) return value
  if (value.dtype === 'string' && value.dimension <= 1) {
    return value.dimension === 0 ? value.get() : Array.from({ length: value.size }, (_, i) => value.get(i))
  }
  if (value.dimension > 0 || !isNumber(value.type)) return value
  const element = value.get()
  return typeof element !== 'object' || isComplexValue(element) ? element : value
}

/** An attribute in the one form that writers need; `null` where it has no value. */
export function attributeArray(name: string, value: unknown): NDArray | null {
  if (value === null) return null
  // A header may hold an integer beyond int64; the one that matters is the zero of uint64.
  if (typeof value === 'bigint' && value >= 2n ** 63n)
    return narrowed(
      createArray(value < 2n ** 64n ? value : String(value), {
        dtype: value < 2n ** 64n ? 'uint64' : 'string',
      }),
    )
  const array = asArray(value)
  if (array) return narrowed(array)
  throw new NdfileError(
    'usage',
    `the attribute "${name}" must be a number, a string, a boolean, or an array of those.`,
  )
}

/** Formats differ in the types of numbers, and in whether one value is a list of one. Neither counts. */
export function spelling(name: string, value: AttributeValue): string {
  const array = attributeArray(name, value)
  if (!array) return 'null'
  const unit = isTime(array.type) ? array.type.unit : ''
  return JSON.stringify([array.reshape(squeezed(array.shape)).toArray(), unit], (_, item: unknown) => {
    if (typeof item === 'string') return `'${item}`
    if (typeof item !== 'number' && typeof item !== 'bigint') return item
    return String(Number.isInteger(item) ? BigInt(item) : item)
  })
}

export function sameAttributes(a: Attributes, b: Attributes): boolean {
  const names = Object.keys(a)
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => Object.hasOwn(b, name) && spelling(name, a[name]) === spelling(name, b[name]))
  )
}
