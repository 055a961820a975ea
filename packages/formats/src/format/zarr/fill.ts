/** The value of an element in a chunk that was never written, between JSON and its stored bytes. */
import {
  allowLoss,
  castStored,
  concatBytes,
  type DataType,
  decode,
  encodeLatin1,
  fromCodes,
  isComplex,
  isFloat,
  isInteger,
  isTime,
  NAT,
  numberType,
  partType,
  storedBytes,
  VARIABLE_STRING,
} from '@ndfile/core'
import { storedAs } from '../../tree/undefined'
import { damaged, formatJson, isList, isObject, type Json } from './json'

export function fromBase64(text: string): Uint8Array | undefined {
  return /^([\w+/]{4})*([\w+/]{2}==|[\w+/]{3}=)?$/.test(text) && !text.includes('_')
    ? encodeLatin1(atob(text))
    : undefined
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(fromCodes(bytes))
}

function floatBytes(json: Json, type: DataType): Uint8Array | undefined {
  if (typeof json === 'string' && new RegExp(`^0x[\\da-f]{${2 * type.itemSize}}$`, 'i').test(json)) {
    const bytes = Uint8Array.from(json.slice(2).match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))
    return type.byteOrder === 'big' ? bytes : bytes.reverse()
  }
  const isNumber = typeof json === 'string' ? /^(NaN|[+-]?Infinity)$/.test(json) : typeof json !== 'object'
  return isNumber ? storedAs(Number(json), type, allowLoss) : undefined
}

function integerBytes(json: Json, type: DataType): Uint8Array | undefined {
  const isWhole = typeof json === 'bigint' || typeof json === 'boolean' || Number.isSafeInteger(json)
  let fits = true
  const value = isWhole && typeof json !== 'object' ? BigInt(json) : undefined
  if (value === undefined || value < -(2n ** 63n) || value >= 2n ** 64n) return undefined
  const bytes = storedAs(value, type, () => {
    fits = false
  })
  return fits ? bytes : undefined
}

function joined(parts: readonly (Uint8Array | undefined)[]): Uint8Array | undefined {
  return parts.every((part) => part !== undefined) ? concatBytes(parts) : undefined
}

function bytesFrom(json: Json, type: DataType): Uint8Array | undefined {
  if (isFloat(type)) return floatBytes(json, type)
  if (isInteger(type) || type.dtype === 'bool') return integerBytes(json, type)
  if (isTime(type)) return integerBytes(json === 'NaT' ? NAT : json, numberType('int64', type.byteOrder))
  if (isComplex(type))
    return joined((isList(json) ? json : [json, 0]).map((part) => floatBytes(part, partType(type))))
  if (type.dtype === 'record' && isObject(json))
    return joined(type.fields.map(({ name, type }) => bytesFrom(json[name] ?? null, type)))
  if (isList(json)) return joined(json.map((byte) => integerBytes(byte, numberType('uint8'))))
  // Old writers give 0 for any type.
  if (typeof json !== 'string') return json === 0n ? new Uint8Array(type.itemSize) : undefined
  const decoded = type.dtype === 'string' && type.encoding !== 'utf-8' ? undefined : fromBase64(json)
  if (type.dtype !== 'string') return decoded
  if (!decoded) return storedBytes(castStored([json], 1, VARIABLE_STRING, type, { onLoss: allowLoss }))
  return concatBytes([decoded, new Uint8Array(type.itemSize)]).subarray(0, type.itemSize)
}

export function fillFrom(json: Json | undefined, type: DataType): Uint8Array | string | undefined {
  if (json === undefined || json === null) return undefined
  if (type.dtype === 'string' && type.variableLength) return typeof json === 'string' ? json : undefined
  const bytes = bytesFrom(json, type)
  if (bytes?.length === type.itemSize) return bytes
  throw damaged(`its fill value ${formatJson(json)} is no value of ${type.dtype}`)
}

export function fillJson(fill: Uint8Array | string, type: DataType): Json {
  if (typeof fill === 'string') return fill
  if (type.dtype === 'string' && type.encoding === 'utf-8')
    return toBase64(fill.subarray(0, fill.findLastIndex(Boolean) + 1))
  if (type.dtype === 'record' || type.dtype === 'opaque') return toBase64(fill)
  const [first, second] = decode(fill, 1, type)
  const float = (value: Json): Json => (Number.isFinite(value) ? value : String(value))
  if (isComplex(type)) return [float(first), float(second)]
  if (type.dtype === 'bool') return first !== 0
  return isFloat(type) ? float(first) : typeof first === 'string' ? first : BigInt(first)
}
