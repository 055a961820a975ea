/** Arrays as JavaScript's own values. */
import { isComplex, isNumber, timeType } from '../dtype/build'
import { describeType } from '../dtype/describe'
import { formatDatetime, NAT, timeConverter } from '../dtype/time'
import type { DataOf, DataType, ElementOf } from '../dtype/types'
import { NdfileError, type OnLoss } from '../errors'
import { formatShape, type Shape } from './shape'

/** The members of an array that are needed here. */
interface Values {
  readonly type: DataType
  readonly shape: Shape
  readonly size: number
  item(): ElementOf
  toTypedArray(): DataOf
}

export type Primitive = number | bigint | boolean | string

/** What an operator sees. `+` has the hint `default`, and also joins text, so it is never refused. */
export function primitiveOf(array: Values, hint: string): Primitive {
  const isReal = isNumber(array.type) && !isComplex(array.type)
  if (hint !== 'string' && isReal && array.size === 1) {
    const value = array.item()
    // A bigint does not mix with numbers, so only one that a number cannot hold stays one.
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value
    if (typeof value !== 'object') return value
  }
  if (hint !== 'number' || (array.type.dtype === 'string' && array.shape.length === 0))
    return array.toString()
  throw new NdfileError(
    'usage',
    `an array of ${array.type.dtype} in the shape ${formatShape(array.shape)} is not one real number. Take an element with get(), or all with toTypedArray() or toArray().`,
  )
}

const MILLISECONDS = timeType('datetime64', 'ms')

/** How far from 1970 a `Date` reaches, in milliseconds. */
const DATE_RANGE = 8.64e15

/** The elements in C order. "Not a time" is an invalid `Date`. */
export function datesOf(array: Values, onLoss: OnLoss): Date[] {
  const { type } = array
  const forth = type.dtype === 'datetime64' && timeConverter(type, MILLISECONDS)
  const back = type.dtype === 'datetime64' && timeConverter(MILLISECONDS, type)
  const counts = array.toTypedArray()
  if (!forth || !back || !(counts instanceof BigInt64Array))
    throw new NdfileError('usage', `dates come from datetime64, and this array is ${describeType(type)}.`)
  return Array.from(counts, (count) => {
    if (count === NAT) return new Date(Number.NaN)
    const time = forth(count)
    if (back(time) !== count || Math.abs(Number(time)) > DATE_RANGE)
      onLoss(`a Date cannot hold ${formatDatetime(count, type.unit)} exactly`)
    return new Date(Number(time))
  })
}

export const refuseInexactDate: OnLoss = (change) => {
  throw new NdfileError('lossy', `${change}. To round down to milliseconds, set \`lossy: true\`.`)
}
