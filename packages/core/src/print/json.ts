/** JSON that loses nothing: what a JSON number cannot hold is a string. */
import { toHex } from '../binary/bytes'
import { formatDatetime, NAT } from '../dtype/time'
import type { DataType, FieldValue } from '../dtype/types'

export type Json = number | boolean | string | Json[] | { [name: string]: Json }

function jsonNumber(value: number | bigint): number | string {
  const fits = typeof value === 'bigint' ? Number.isSafeInteger(Number(value)) : Number.isFinite(value)
  return fits ? Number(value) : String(value)
}

/** Elements, nested or not. Their type tells a date from any other bigint. */
export function jsonValue(value: FieldValue, type: DataType): Json {
  if (typeof value === 'string' || typeof value === 'boolean') return value
  if (typeof value === 'bigint' && type.dtype === 'datetime64') return formatDatetime(value, type.unit)
  if (typeof value !== 'object')
    return type.dtype === 'timedelta64' && value === NAT ? 'NaT' : jsonNumber(value)
  if (Array.isArray(value)) return value.map((item) => jsonValue(item, type))
  if (value instanceof Uint8Array) return toHex(value)
  const parts = type.dtype === 'record' ? type.fields : ['re', 'im'].map((name) => ({ name, type }))
  return Object.fromEntries(parts.map(({ name, type }) => [name, jsonValue(Reflect.get(value, name), type)]))
}

/** `JSON.stringify` leaves these as they are, and a terminal may act on them. */
const UNSAFE = /[\u007f-\u009f\u200e\u200f\u2028-\u202e\u2066-\u2069]/g

function jsonString(text: string): string {
  return JSON.stringify(text).replace(
    UNSAFE,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** `JSON.stringify`, but exact for any number or bigint, the sign of zero included. */
export function jsonText(value: unknown): string {
  if (typeof value === 'string') return jsonString(value)
  if (typeof value === 'number' || typeof value === 'bigint') {
    const exact = jsonNumber(value)
    return typeof exact === 'string' ? `"${exact}"` : Object.is(exact, -0) ? '-0.0' : String(exact)
  }
  if (typeof value !== 'object' || value === null) return String(value ?? null)
  if (value instanceof Uint8Array) return `"${toHex(value)}"`
  if (Array.isArray(value)) return `[${value.map(jsonText).join(',')}]`
  if ('toJSON' in value && typeof value.toJSON === 'function') return jsonText(value.toJSON())
  const present = Object.entries(value).filter(([, item]) => item !== undefined)
  return `{${present.map(([name, item]) => `${jsonString(name)}:${jsonText(item)}`).join(',')}}`
}
