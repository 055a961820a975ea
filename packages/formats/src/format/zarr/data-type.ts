/** Version 2 has NumPy's type strings. Version 3 has names, and leaves the byte order to a codec. */
import {
  checkLimit,
  type DataType,
  fromNumpyCode,
  ITEM_SIZES,
  isTime,
  isVariableLength,
  opaqueType,
  packedRecordType,
  parseType,
  stringType,
  toNumpyCode,
  VARIABLE_STRING,
} from '@ndfile/core'
import { asDamage } from '../../base/locate'
import { countFrom, damaged, isList, isObject, type Json, namedFrom, shapeFrom, unknownPart } from './json'

/** A record is a list of `[name, type]` or `[name, type, shape]`. NumPy names padding by its place. */
export function typeFromDtype(dtype: Json | undefined, depth = 0): DataType {
  checkLimit('nesting', depth)
  if (!isList(dtype)) {
    const type = typeof dtype === 'string' ? fromNumpyCode(dtype) : undefined
    if (type) return type
    throw unknownPart('dtype', dtype ?? null)
  }
  const fields = dtype.map((field, index) => {
    const [name, type, shape = []] = isList(field) ? field : []
    if (typeof name !== 'string') throw damaged('a field of its dtype has no name')
    return { name: name || `f${index}`, type: typeFromDtype(type, depth + 1), shape: shapeFrom(shape, name) }
  })
  return asDamage(() => packedRecordType(fields))
}

/** For a type without padding. */
export function dtypeOf(type: DataType): Json {
  if (type.dtype !== 'record') return isVariableLength(type) ? '|O' : toNumpyCode(type)
  return type.fields.map(({ name, type, shape }) => [
    name,
    dtypeOf(type),
    ...(shape.length > 0 ? [shape.map(BigInt)] : []),
  ])
}

const TIME_CODES = new Map([
  ['numpy.datetime64', 'M8'],
  ['numpy.timedelta64', 'm8'],
])

/** Little-endian. */
export function typeFromDataType(json: Json | undefined, depth = 0): DataType {
  checkLimit('nesting', depth)
  const { name, settings } = namedFrom(json, 'its data type')
  const length = (): number => countFrom(settings.length_bytes, 'length_bytes')
  if (Object.hasOwn(ITEM_SIZES, name)) return parseType(name)
  if (name === 'string') return VARIABLE_STRING
  if (name === 'fixed_length_utf32' && length() % 4 === 0) return stringType('utf-32', length() / 4)
  if (name === 'null_terminated_bytes') return stringType('utf-8', length())
  if (name === 'raw_bytes') return opaqueType(length())
  if (/^r\d+$/.test(name) && Number(name.slice(1)) % 8 === 0) return opaqueType(Number(name.slice(1)) / 8)
  if ((name === 'struct' || name === 'structured') && isList(settings.fields)) {
    const fields = settings.fields.map((field) => {
      const [name, type] = isObject(field) ? [field.name, field.data_type] : isList(field) ? field : []
      if (typeof name !== 'string') throw damaged('a field of its data type has no name')
      return { name, type: typeFromDataType(type, depth + 1), shape: [] }
    })
    return asDamage(() => packedRecordType(fields))
  }
  const { unit, scale_factor: factor = 1n } = settings
  const code = TIME_CODES.get(name)
  const time = code && fromNumpyCode(unit === 'generic' ? code : `${code}[${factor}${unit}]`)
  if (time) return time
  throw unknownPart('data type', name)
}

/** For any type but a record. */
export function dataTypeOf(type: DataType): Json {
  const sized = (name: string): Json => ({ name, configuration: { length_bytes: BigInt(type.itemSize) } })
  if (type.dtype === 'opaque') return sized('raw_bytes')
  if (type.dtype === 'string' && !type.variableLength)
    return sized(type.encoding === 'utf-8' ? 'null_terminated_bytes' : 'fixed_length_utf32')
  if (!isTime(type)) return type.dtype
  const unit = type.unit.replace(/^\d+/, '')
  const factor = BigInt(type.unit.slice(0, -unit.length) || 1)
  return { name: `numpy.${type.dtype}`, configuration: { unit, scale_factor: factor } }
}
