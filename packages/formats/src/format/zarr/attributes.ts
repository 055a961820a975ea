/** Attributes are any JSON. What is no number, string or array of those is kept as its JSON text. */
import {
  type Attributes,
  type AttributeValue,
  createArray,
  isFloat,
  isInteger,
  longDoubleOf,
  NDArray,
  narrowed,
  provenanceOf,
  type Shape,
  sameShape,
  withProvenance,
} from '@ndfile/core'
import { attributeArray, spelling } from '../../tree/attributes'
import { entriesOf, formatJson, isList, isObject, type Json, type JsonObject } from './json'

/** Lets the writer give an unchanged attribute its own JSON again. */
class JsonOrigin {
  readonly values: ReadonlyMap<string, Json>

  constructor(values: ReadonlyMap<string, Json>) {
    this.values = values
  }
}

/** Nothing for ragged lists. */
function shapeOf(json: Json): Shape | undefined {
  if (!isList(json)) return []
  const [first = [], ...rest] = json.map(shapeOf)
  const isEven =
    (json.length === 0 || shapeOf(json[0])) && rest.every((shape) => shape && sameShape(shape, first))
  return isEven ? [json.length, ...first] : undefined
}

const leavesOf = (json: Json): Json[] => (isList(json) ? json.flatMap(leavesOf) : [json])

function dtypeFor(leaves: readonly Json[]): string | undefined {
  const within = (least: bigint, end: bigint): boolean =>
    leaves.every((leaf) => typeof leaf === 'bigint' && leaf >= least && leaf < end)
  const isExact = (leaf: Json): boolean =>
    typeof leaf === 'number' || (typeof leaf === 'bigint' && Number.isSafeInteger(Number(leaf)))
  if (within(-(2n ** 31n), 2n ** 31n)) return 'int32'
  if (within(-(2n ** 63n), 2n ** 63n)) return 'int64'
  if (within(0n, 2n ** 64n)) return 'uint64'
  if (leaves.every(isExact)) return 'float64'
  if (leaves.every((leaf) => typeof leaf === 'boolean')) return 'bool'
  return leaves.every((leaf) => typeof leaf === 'string') ? 'string' : undefined
}

const MOST_AXES = 32

function valueFrom(json: Json): AttributeValue {
  if (json === null || typeof json === 'string' || typeof json === 'boolean') return json
  const [shape, leaves] = [shapeOf(json), leavesOf(json)]
  const dtype = shape && shape.length <= MOST_AXES && dtypeFor(leaves)
  if (!dtype) return formatJson(json)
  const values = dtype === 'float64' || dtype === 'int32' ? leaves.map(Number) : leaves
  return narrowed(createArray(values, { dtype, shape }))
}

export function attributesFrom(json: JsonObject, without: readonly string[]): Attributes {
  const values = new Map(entriesOf(json).filter(([name]) => !without.includes(name)))
  const attrs = Object.fromEntries(Array.from(values, ([name, value]) => [name, valueFrom(value)]))
  return withProvenance(attrs, new JsonOrigin(values))
}

export function isJsonValue(value: AttributeValue): boolean {
  if (!(value instanceof NDArray)) return value === null
  const { type } = value
  return (
    isInteger(type) ||
    (isFloat(type) && !longDoubleOf(type)) ||
    type.dtype === 'bool' ||
    type.dtype === 'string'
  )
}

/** A float array stays floats. A whole number of JavaScript's has no type, and is written as an integer. */
function jsonOf(name: string, value: AttributeValue): Json {
  const array = attributeArray(name, value)
  if (!array) return null
  const isWhole = isInteger(array.type) || Number.isSafeInteger(value)
  const convert = (item: unknown): Json => {
    if (Array.isArray(item)) return item.map(convert)
    if (typeof item === 'number') return isWhole && !Object.is(item, -0) ? BigInt(item) : item
    return typeof item === 'bigint' || typeof item === 'boolean' ? item : String(item)
  }
  return convert(array.toArray())
}

/** `unwraps` is for NetCDF, which stores every single value as a list of one. */
export function attributesJson(attrs: Attributes, unwraps: boolean): JsonObject {
  const origin = provenanceOf(attrs)
  return Object.fromEntries(
    Object.entries(attrs).map(([name, value]): [string, Json] => {
      const stored = origin instanceof JsonOrigin ? origin.values.get(name) : undefined
      if (stored !== undefined && spelling(name, valueFrom(stored)) === spelling(name, value))
        return [name, stored]
      const json = jsonOf(name, value)
      return [name, unwraps && isList(json) && json.length === 1 && !isList(json[0]) ? json[0] : json]
    }),
  )
}

export function holdsNonFinite(json: Json): boolean {
  if (isList(json)) return json.some(holdsNonFinite)
  if (isObject(json)) return entriesOf(json).some(([, value]) => holdsNonFinite(value))
  return typeof json === 'number' && !Number.isFinite(json)
}
