/** What the attributes of the CF conventions say about an array's stored values. */
import {
  type Attributes,
  createArray,
  type DataType,
  isFloat,
  isInteger,
  NDArray,
  NdfileError,
  narrowed,
} from '@ndfile/core'
import { attributeArray, plainValue } from './attributes'
import type { VariableNode } from './nodes'
import { FILL_VALUE, type Marker } from './undefined'

/** Those that hold stored values, and so have the array's type. */
export const MASKING = [FILL_VALUE, 'missing_value', 'valid_range', 'valid_min', 'valid_max']
export const SCALING = ['scale_factor', 'add_offset']
export const UNSIGNED = '_Unsigned'

/** What NetCDF leaves where nothing was written, for a variable that names no value of its own. */
export const DEFAULT_FILLS: Partial<Record<DataType['dtype'], Marker>> = {
  ...{ int8: -127, int16: -32_767, int32: -2_147_483_647, int64: -(2n ** 63n) + 2n },
  ...{ uint8: 255, uint16: 65_535, uint32: 4_294_967_295, uint64: 2n ** 64n - 2n },
  ...{ float32: 15 * 2 ** 119, float64: 15 * 2 ** 119 },
}

const defaultFills = new Map<DataType['dtype'], NDArray>()

/** One array serves all variables of a dtype. */
export function defaultFill({ dtype }: DataType): NDArray | undefined {
  const value = DEFAULT_FILLS[dtype]
  if (value !== undefined && !defaultFills.has(dtype))
    defaultFills.set(dtype, narrowed(createArray(value, { dtype })))
  return defaultFills.get(dtype)
}

/** Unless a cast has outdated it. */
export function fillOf({ fill, type }: VariableNode): NDArray | undefined {
  return fill?.dtype === type.dtype ? fill : undefined
}

/** An attribute, if it is there and holds real numbers. */
export function realAttribute(attrs: Attributes, name: string): NDArray | undefined {
  const array = Object.hasOwn(attrs, name) ? attributeArray(name, attrs[name]) : null
  return array && (isInteger(array.type) || isFloat(array.type)) ? array : undefined
}

export function numbersOf(array: NDArray | undefined): Marker[] {
  const items: unknown[] = array ? [array.reshape(-1).toArray()].flat() : []
  return items.filter((item) => typeof item === 'number' || typeof item === 'bigint')
}

/** Numbers in another type, rounded as the array's own would be; `undefined` where it cannot hold them. */
export function retyped(array: NDArray | undefined, type: DataType): NDArray | undefined {
  try {
    return array?.astype(type)
  } catch (error) {
    if (error instanceof NdfileError) return undefined
    throw error
  }
}

/** An attribute as one element of its array, if it can be that. */
export function attributeInType({ attrs, type }: VariableNode, name: string): NDArray | undefined {
  const value = type.dtype === 'string' ? attributeArray(name, attrs[name]) : realAttribute(attrs, name)
  if (value?.size !== 1 || (type.dtype === 'string' && value.dtype !== 'string')) return undefined
  return retyped(value, type)
}

export function isUnsigned({ attrs, type }: VariableNode): boolean {
  const flag = attrs[UNSIGNED] instanceof NDArray ? plainValue(attrs[UNSIGNED]) : attrs[UNSIGNED]
  return type.dtype.startsWith('int') && /^true$/i.test(String(flag))
}

export interface Scaling {
  readonly scale: number
  readonly offset: number
  /** Whether it is stated in float32. */
  readonly isSingle: boolean
}

/** `undefined` where the values need none. */
export function scalingOf({ attrs }: VariableNode): Scaling | undefined {
  const stated = SCALING.map((name) => realAttribute(attrs, name)).map((array) =>
    array?.size === 1 ? array : undefined,
  )
  const [scale = 1, offset = 0] = stated.map((array) => array && Number(numbersOf(array)[0]))
  if (scale === 1 && offset === 0) return undefined
  return { scale, offset, isSingle: (stated[0] ?? stated[1])?.dtype === 'float32' }
}
