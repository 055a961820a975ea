import { crc32 } from 'node:zlib'

const isFlat = (list) => ArrayBuffer.isView(list) || list.every((item) => typeof item === 'string')

/** Flat arrays in storage order. A table of mixed types goes column by column, and structs one by one. */
function leaves(result) {
  if (typeof result !== 'object') return [[result]]
  if (result.dtype === 'record') return result.type.fields.map(({ name }) => result.field(name).data)
  if (result.dtype) return [result.data]
  return result.length && isFlat(result) ? [result] : Object.values(result).flatMap(leaves)
}

function bytesOf(values) {
  if (typeof values[0] === 'string') return `${values.join('\n')}\n`
  return typeof values[0] === 'bigint' ? Float64Array.from(values, Number) : new Float64Array(values)
}

/** The CRC-32 of all numbers as float64, and of all strings as lines of UTF-8, as in python_run.py. */
export const fingerprint = (result) => leaves(result).reduce((crc, values) => crc32(bytesOf(values), crc), 0)
