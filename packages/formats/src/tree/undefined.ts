/**
 * Integers have no NaN, so a format may set one value aside to mean "undefined". That marker is an attribute, and
 * so goes wherever attributes go: `undefined_value` for an array, and `undefined_value:NAME` for a record's field.
 * NetCDF's `_FillValue` is the marker of integers that have no other.
 */

import {
  type Attributes,
  type AttributeValue,
  bytesOf,
  castStored,
  copyAttributes,
  type DataType,
  isFloat,
  isInteger,
  NDArray,
  narrowed,
  numberType,
  readField,
  refuseLoss,
  storedBytes,
} from '@ndfile/core'
import { plainValue } from './attributes'
import type { Read, VariableNode } from './nodes'
import { placedLike } from './place'
import { type Region, regionSize } from './region'

const MARKER = 'undefined_value'
export const FILL_VALUE = '_FillValue'

export type Marker = number | bigint

export function isMarkerAttribute(name: string): boolean {
  return name === MARKER || name.startsWith(`${MARKER}:`)
}

function nameFor(field: string | undefined): string {
  return field === undefined ? MARKER : `${MARKER}:${field}`
}

/** The attribute that declares a marker, if there is one. */
export function marking(marker: Marker | undefined, field?: string): Attributes {
  if (marker === undefined) return {}
  return { [nameFor(field)]: Number.isSafeInteger(Number(marker)) ? Number(marker) : marker }
}

export function withoutMarkers(attrs: Attributes): Attributes {
  const rest = copyAttributes(attrs)
  for (const name of Object.keys(rest).filter(isMarkerAttribute)) delete rest[name]
  return rest
}

/** `undefined` unless the type of the array, or of its field, can hold the marker that is declared. */
export function markerOf(
  { attrs, type }: Pick<VariableNode, 'attrs' | 'type'>,
  field?: string,
): Marker | undefined {
  const declared: AttributeValue | undefined =
    attrs[nameFor(field)] ?? (isInteger(type) ? attrs[FILL_VALUE] : undefined)
  // NetCDF-4 stores a single number as a list of one.
  const single =
    declared instanceof NDArray && declared.size === 1 ? narrowed(declared.reshape([])) : declared
  const marker = single === undefined ? undefined : plainValue(single)
  if (typeof marker !== 'number' && typeof marker !== 'bigint') return undefined
  const element = type.dtype === 'record' ? type.fields.find(({ name }) => name === field)?.type : type
  if (!element || !(isInteger(element) || isFloat(element))) return undefined
  let fits = true
  storedAs(marker, element, () => {
    fits = false
  })
  return fits ? marker : undefined
}

/** The bytes of one element. */
export function storedAs(value: Marker, type: DataType, onLoss = refuseLoss): Uint8Array {
  const source =
    typeof value === 'number'
      ? Float64Array.of(value)
      : (value < 0 ? BigInt64Array : BigUint64Array).of(value)
  const from = numberType(typeof value === 'number' ? 'float64' : value < 0 ? 'int64' : 'uint64')
  return storedBytes(castStored(bytesOf(source), 1, from, type, { onLoss }))
}

/** Calls `visit` with the index of each stored element that is the marker. */
export function forEachMarked(
  bytes: Uint8Array,
  type: DataType,
  marker: Marker,
  visit: (index: number) => void,
): void {
  const pattern = storedAs(marker, type)
  const size = pattern.length
  for (let at = 0; at < bytes.length; at += size) {
    let same = 0
    while (same < size && bytes[at + same] === pattern[same]) same++
    if (same === size) visit(at / size)
  }
}

/** Warns, for the array or for each of its fields, when a read first meets an undefined value. */
export function reportingUndefined(variable: VariableNode, warn: (message: string) => void): VariableNode {
  const { type } = variable
  const unreported = new Map(
    (type.dtype === 'record' ? type.fields : [undefined]).flatMap((field) => {
      const marker = markerOf(variable, field?.name)
      return marker === undefined ? [] : [[field?.name, { field, marker }] as const]
    }),
  )
  if (unreported.size === 0) return variable

  function report(name: string | undefined, values: Uint8Array): void {
    const part = unreported.get(name)
    if (!part) return
    forEachMarked(values, part.field?.type ?? type, part.marker, () => {
      if (!unreported.delete(name)) return
      const subject = part.field ? `the column "${name}" has nulls, which` : 'some values are undefined, and'
      warn(`${subject} are read as ${part.marker}; statistics and casts to floats take them as NaN`)
    })
  }
  async function read(region: Region): Promise<Uint8Array> {
    const bytes = storedBytes(await variable.read(region))
    for (const [name, { field }] of unreported)
      report(
        name,
        field && type.dtype === 'record' ? readField(bytes, type, field, regionSize(region)) : bytes,
      )
    return bytes
  }
  const readOne = variable.read.field
  const field: Read['field'] =
    readOne &&
    (async (wanted, region) => {
      const values = storedBytes(await readOne(wanted, region))
      report(wanted.name, values)
      return values
    })
  return { ...variable, read: placedLike(variable.read, Object.assign(read, { field })) }
}
