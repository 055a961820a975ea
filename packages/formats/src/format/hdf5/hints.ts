/**
 * The attribute `ndfile`: JSON that tells how to get back what HDF5 has no type for.
 * It is part of the files that users keep, and docs/formats/hdf5.md defines it: add to it, never change it.
 */
import { type DataType, describeType, isComplex, isInteger, isTime, partType } from '@ndfile/core'
import type { GroupHints } from '../../tree/hints'

export interface TypeHint {
  /** `complex`, `record`, or a time type such as `datetime64[ns]`. Only read: `bool`, `float16` and `opaque`. */
  dtype?: string
  /** Only read. Of an enumeration, with the values in decimal. */
  labels?: Record<string, string>
  /** Only read. Of a sub-array field, which is stored as a compound with a member for each element. */
  shape?: number[]
  fields?: Record<string, TypeHint>
}

export interface Hints extends GroupHints {
  type?: TypeHint
  /** The types of other attributes. */
  attrs?: Record<string, TypeHint>
}

type Json = Record<string, unknown>

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function shapeFrom(value: unknown): number[] | undefined {
  return Array.isArray(value) && value.every((length) => Number.isSafeInteger(length) && length >= 0)
    ? value
    : undefined
}

function mapValues<T>(value: unknown, convert: (item: unknown) => T): Record<string, T> | undefined {
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, convert(item)]))
    : undefined
}

function typeHintFrom(value: unknown): TypeHint {
  if (!isObject(value)) return {}
  return {
    dtype: typeof value.dtype === 'string' ? value.dtype : undefined,
    labels: mapValues(value.labels, String),
    shape: shapeFrom(value.shape),
    fields: mapValues(value.fields, typeHintFrom),
  }
}

/** `undefined` where the text is not ours. Unknown keys are passed over. */
export function parseHints(text: unknown): Hints | undefined {
  try {
    const json: unknown = JSON.parse(String(text))
    if (!isObject(json)) return undefined
    const kind = json.kind === 'list' || json.kind === 'sparse' ? json.kind : undefined
    return {
      type: typeHintFrom(json.type),
      attrs: mapValues(json.attrs, typeHintFrom),
      kind,
      shape: shapeFrom(json.shape),
      fields: Array.isArray(json.fields) ? json.fields.map(String) : undefined,
    }
  } catch {
    return undefined
  }
}

export function hintNamed(hints: Record<string, TypeHint> | undefined, name: string): TypeHint {
  return hints && Object.hasOwn(hints, name) ? hints[name] : {}
}

export function hintFor(type: DataType): TypeHint {
  if (type.dtype === 'record') {
    // Unmarked, these two would be read back as one complex number.
    const dtype = type.fields.map(({ name }) => name).join() === 'r,i' ? 'record' : undefined
    return { dtype, fields: telling(type.fields.map((field) => [field.name, hintFor(field.type)])) }
  }
  if (isTime(type)) return { dtype: describeType(type) }
  return isComplex(type) && isInteger(partType(type)) ? { dtype: 'complex' } : {}
}

export function isTelling(hint: TypeHint = {}): boolean {
  return JSON.stringify(hint) !== '{}'
}

/** The hints that say something, or `undefined` if none does. */
export function telling(
  hints: readonly (readonly [string, TypeHint])[],
): Record<string, TypeHint> | undefined {
  const kept = hints.filter(([, hint]) => isTelling(hint))
  return kept.length > 0 ? Object.fromEntries(kept) : undefined
}
