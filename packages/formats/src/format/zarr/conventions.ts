/** How xarray keeps the names of axes and `_FillValue` in a store, and how we mark a list or a sparse matrix. */
import { bytesOf, type DataType, type Dims, dimsFrom, isFloat, type Shape, viewOf } from '@ndfile/core'
import type { GroupHints } from '../../tree/hints'
import { PHONY } from '../../tree/scale-marks'
import { FILL_VALUE } from '../../tree/undefined'
import type { ZarrArray } from './array'
import type { Described } from './catalog'
import { fillFrom, fillJson, fromBase64, toBase64 } from './fill'
import { isList, isObject, type Json } from './json'
import { DIMENSIONS } from './names'

const MADE_UP_NAME = new RegExp(`^(${PHONY}\\d+)?$`)

function namesIn({ version, array, attributes }: Described): Json | undefined {
  return (version === 3 ? array?.dimension_names : undefined) ?? attributes[DIMENSIONS]
}

export function storedNames(described: Described): Dims {
  const names = namesIn(described)
  return isList(names) ? names.map((name) => (typeof name === 'string' ? name : null)) : []
}

export function dimsOf(described: Described, shape: Shape): Dims | undefined {
  const axes = storedNames(described).map((name) => ({ name: MADE_UP_NAME.test(name ?? '') ? null : name }))
  return axes.length === shape.length ? dimsFrom(axes) : undefined
}

/**
 * The value that xarray takes for missing. In version 2 that is the fill value, of an array that was written for
 * xarray. In version 3 it is an attribute, with a float as the base64 of a little-endian double.
 */
export function missingValueOf(described: Described, { type, fill }: ZarrArray): ZarrArray['fill'] {
  if (described.version === 2) return namesIn(described) === undefined ? undefined : fill
  const given = described.attributes[FILL_VALUE]
  if (typeof given !== 'string') return undefined
  const bytes = isFloat(type) ? fromBase64(given) : undefined
  if (bytes?.length === 8) return fillFrom(viewOf(bytes).getFloat64(0, true), type)
  return type.dtype === 'string' ? fillFrom(given, type) : undefined
}

/** For version 3. */
export function missingValueJson(value: Uint8Array | string, type: DataType): Json {
  const json = fillJson(value, type)
  return isFloat(type) ? toBase64(bytesOf(Float64Array.of(Number(json)))) : json
}

export function hintsFrom(json: Json | undefined): GroupHints | undefined {
  if (!isObject(json) || (json.kind !== 'list' && json.kind !== 'sparse')) return undefined
  const { kind, shape, fields } = json
  if (!isList(shape) || !shape.every((length) => typeof length === 'bigint' && length >= 0)) return undefined
  return { kind, shape: shape.map(Number), fields: isList(fields) ? fields.map(String) : undefined }
}

export function hintsJson({ kind, shape, fields }: GroupHints): Json | undefined {
  return kind && { kind, shape: shape?.map(BigInt), fields }
}
