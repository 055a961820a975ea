/** The two ways to cast a variable: its values as they are, or with regard to those that are undefined. */

import {
  allowLoss,
  type CastPolicy,
  castStored,
  copyOf,
  type DataType,
  type Field,
  isComplex,
  isFloat,
  isInteger,
  packedRecordType,
  type RecordType,
  readField,
  type Stored,
  sizeOf,
  storedAsOf,
  storedBytes,
  widensExactly,
} from '@ndfile/core'
import { changed, type VariableNode } from '../tree/nodes'
import { decodedFrom } from '../tree/place'
import type { Decoding } from '../tree/placed'
import { type Region, regionSize } from '../tree/region'
import {
  FILL_VALUE,
  forEachMarked,
  isMarkerAttribute,
  type Marker,
  markerOf,
  marking,
  storedAs,
  withoutMarkers,
} from '../tree/undefined'
import { itemCostOf } from './blocks'

export function castValues(variable: VariableNode, type: DataType, policy: CastPolicy): VariableNode {
  const read = async (region: Region): Promise<Stored> =>
    castStored(await variable.read(region), regionSize(region), variable.type, type, policy)
  return changed(variable, {
    type,
    itemCost: itemCostOf(variable),
    read: decodedFrom(variable.read, read, plainDecoding(variable.type, type)),
  })
}

/** For a cast that cannot fail, and that any library makes alike. */
function plainDecoding(from: DataType, to: DataType): Decoding | undefined {
  const isReal = (type: DataType): boolean => (isInteger(type) || isFloat(type)) && !storedAsOf(type)
  if (!isReal(from) || !(to.dtype === 'bool' || (isReal(to) && widensExactly(from, to)))) return undefined
  const undo = (values: Uint8Array): Uint8Array =>
    storedBytes(castStored(values, values.length / to.itemSize, to, from, { onLoss: allowLoss }))
  return { from, to, undo }
}

/** A field that has a marker, before and after a cast. A plain array is taken as one field, with no `name`. */
interface MarkedPart {
  readonly from: Field
  readonly to: Field
  readonly name: string | undefined
  readonly marker: Marker
}

function asRecord(type: DataType): RecordType {
  return type.dtype === 'record' ? type : packedRecordType([{ name: 'value', type, shape: [] }])
}

/** Pairs fields as a cast does: by name where all names agree, and otherwise by position. */
function markedParts(variable: VariableNode, type: DataType): MarkedPart[] {
  const isMarked = FILL_VALUE in variable.attrs || Object.keys(variable.attrs).some(isMarkerAttribute)
  if (!isMarked || variable.type.dtype === 'string') return []
  const nameOf = (field: Field): string | undefined => (type.dtype === 'record' ? field.name : undefined)
  const [sources, targets] = [asRecord(variable.type).fields, asRecord(type).fields]
  const byName = targets.flatMap((to) => sources.find(({ name }) => name === to.name) ?? [])
  return (byName.length === targets.length ? byName : sources).flatMap((from, i) => {
    const marker = markerOf(variable, nameOf(from))
    return marker === undefined ? [] : [{ from, to: targets[i], name: nameOf(targets[i]), marker }]
  })
}

/** A cast in which undefined values that end up as floats become NaN, even if they were floats before. */
export function castWithNaN(variable: VariableNode, type: DataType, policy: CastPolicy): VariableNode {
  const marked = markedParts(variable, type)
  if (marked.length === 0) return castValues(variable, type, policy)
  const toNaN = marked.filter(({ to }) => isFloat(to.type) || isComplex(to.type))
  const attrs = withoutMarkers(variable.attrs)
  const isDeclared = Object.keys(variable.attrs).some(isMarkerAttribute)
  if (toNaN.length > 0 && !isDeclared) delete attrs[FILL_VALUE]
  for (const part of marked)
    if (isDeclared && !toNaN.includes(part)) Object.assign(attrs, marking(part.marker, part.name))
  if (toNaN.length === 0) return { ...castValues(variable, type, policy), attrs }

  async function read(region: Region): Promise<Stored> {
    const count = regionSize(region)
    const bytes = copyOf(storedBytes(await variable.read(region)))
    // Markers are cleared first, since the new type may have no exact value for them.
    const places = toNaN.map(({ from, to, marker }) => {
      const [perItem, found]: [number, number[]] = [sizeOf(from.shape), []]
      forEachMarked(readField(bytes, asRecord(variable.type), from, count), from.type, marker, (index) => {
        const [item, within] = [Math.floor(index / perItem), index % perItem]
        const at = item * variable.type.itemSize + from.offset + within * from.type.itemSize
        bytes.fill(0, at, at + from.type.itemSize)
        found.push(item * type.itemSize + to.offset + within * to.type.itemSize)
      })
      return found
    })
    const result = storedBytes(castStored(bytes, count, variable.type, type, policy))
    toNaN.forEach(({ to }, i) => {
      const nan = storedAs(Number.NaN, to.type)
      for (const at of places[i]) result.set(nan, at)
    })
    return result
  }
  return { ...variable, type, attrs, itemCost: itemCostOf(variable), read }
}
