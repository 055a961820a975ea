/**
 * JSON as Python reads and writes it, which is what Zarr's documents are: an integer of any size is a `bigint` and
 * differs from a float, and `NaN` and `Infinity` stand bare.
 */
import { decodeText, encodeUtf8, messageOf, NdfileError } from '@ndfile/core'

export type Json = null | boolean | string | number | bigint | readonly Json[] | JsonObject

export interface JsonObject {
  readonly [name: string]: Json | undefined
}

export function isList(json: Json | undefined): json is readonly Json[] {
  return Array.isArray(json)
}

export function isObject(json: Json | undefined): json is JsonObject {
  return typeof json === 'object' && json !== null && !isList(json)
}

export function entriesOf(object: JsonObject): [string, Json][] {
  return Object.entries(object).filter((entry): entry is [string, Json] => entry[1] !== undefined)
}

/** In Node 20 a spread gives each result a hidden class of its own, and `changed` would lose a member `__proto__`. */
export function withMember(object: JsonObject, name: string, value: Json | undefined): JsonObject {
  return Object.fromEntries([...Object.entries(object), [name, value]])
}

export function damaged(problem: string): NdfileError {
  return new NdfileError(
    'corrupt',
    `its metadata is damaged: ${problem}. Restore the store from a good copy.`,
  )
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|NaN|-?Infinity|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g

/** `JSON.parse` would round numbers, so each value goes through it as a string, after a letter that tells its kind. */
export function parseJson(bytes: Uint8Array, key: string): Json {
  const tagged = decodeText(bytes)
    .replace(/^\ufeff/, '')
    .replace(TOKEN, (token, isName?: string) => {
      if (token[0] === '"') return isName ? token : `"s${token.slice(1)}`
      return `"${/^(?!-0$)-?\d+$/.test(token) ? 'i' : 'f'}${token}"`
    })
  try {
    return JSON.parse(tagged, (_, value: unknown) => {
      if (typeof value !== 'string') return value
      return value[0] === 's' ? value.slice(1) : (value[0] === 'i' ? BigInt : Number)(value.slice(1))
    })
  } catch (error) {
    throw damaged(`${key} is not JSON${error instanceof RangeError ? ` (${messageOf(error)})` : ''}`)
  }
}

/** In ASCII, the only encoding that zarr-python 2 reads. */
export function formatJson(json: Json): string {
  if (typeof json === 'string')
    return JSON.stringify(json).replace(
      /[^ -~]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
  if (typeof json === 'number') return Object.is(json, -0) ? '-0.0' : String(json).replace(/^-?\d+$/, '$&.0')
  if (isList(json)) return `[${json.map(formatJson).join(', ')}]`
  if (!isObject(json)) return String(json)
  const members = entriesOf(json).map(([name, value]) => `${formatJson(name)}: ${formatJson(value)}`)
  return `{${members.join(', ')}}`
}

export function jsonBytes(json: Json): Uint8Array {
  return encodeUtf8(`${formatJson(json)}\n`)
}

/** Some writers give a length as 4.0. */
export function countFrom(json: Json | undefined, what: string, least = 0): number {
  const count = typeof json === 'bigint' || typeof json === 'number' ? Number(json) : Number.NaN
  if (Number.isSafeInteger(count) && count >= least) return count
  throw damaged(`${what} should be a whole number from ${least}, and is ${formatJson(json ?? null)}`)
}

export function shapeFrom(json: Json | undefined, what: string, least = 0): number[] {
  if (isList(json)) return json.map((length) => countFrom(length, `a length in ${what}`, least))
  throw damaged(`${what} is not a list of lengths`)
}

/** One of the things that version 3 gives by a name, with or without a configuration. */
export interface Named {
  readonly name: string
  readonly settings: JsonObject
}

export function namedFrom(json: Json | undefined, what: string): Named {
  if (typeof json === 'string') return { name: json, settings: {} }
  if (isObject(json) && typeof json.name === 'string')
    return { name: json.name, settings: isObject(json.configuration) ? json.configuration : {} }
  throw damaged(`${what} has no name`)
}

export function unknownPart(what: string, name: Json): NdfileError {
  return new NdfileError(
    'unsupported',
    `its ${what} ${formatJson(name)} is not one that ndfile has. Store the array again without it, as with zarr-python.`,
  )
}
