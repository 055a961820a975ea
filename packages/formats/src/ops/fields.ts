import {
  allocateBytes,
  copyStrided,
  type Field,
  fieldSize,
  packedRecordType,
  type RecordType,
  readField,
  type Stored,
  sizeOf,
  squeezed,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import { withInnerAxes } from '../storage/in-memory'
import { type Entry, entryOf, type GroupNode, groupOf, type VariableNode } from '../tree/nodes'
import { type Region, wholeRegion } from '../tree/region'
import { markerOf, marking, withoutMarkers } from '../tree/undefined'
import { itemCostOf } from './blocks'
import { inLayout, keepingLastSlab } from './reorder'
import { readConverted } from './runs'

/** The values of one field in a region of records. No other field is decoded. */
async function readOneField(
  records: VariableNode,
  type: RecordType,
  field: Field,
  region: Region,
): Promise<Stored> {
  return (
    records.read.field?.(field, region) ??
    readConverted(records, region, fieldSize(field), (run, count, room) =>
      readField(run, type, field, count, room),
    )
  )
}

/** `parent` gives all of the field's values for each record. */
export function fieldEntry(records: VariableNode, field: Field, parent: VariableNode): Entry {
  const attrs = marking(markerOf(records, field.name))
  const variable = withInnerAxes({ ...parent, origin: undefined, type: field.type, attrs }, field.shape)
  return entryOf(field.name, { ...variable, itemCost: itemCostOf(parent) / Math.max(sizeOf(field.shape), 1) })
}

/** A record array as a group with an array for each field. Reading a field goes through all of the records. */
export function fieldsAsGroup(records: VariableNode, type: RecordType, scope: Scope): GroupNode {
  const rowMajor = inLayout(records, 'C', scope)
  const entries = type.fields.map((field) => {
    const parent = field.shape.length > 0 ? rowMajor : records
    return fieldEntry(records, field, {
      ...parent,
      read: (region) => readOneField(parent, type, field, region),
    })
  })
  return groupOf(entries, withoutMarkers(records.attrs))
}

/** The reverse: row-major arrays of fixed-size elements and of one length, as the fields of a record array. */
export function columnsAsRecords(
  columns: readonly (readonly [string, VariableNode])[],
): VariableNode & { type: RecordType } {
  const type = packedRecordType(
    columns.map(([name, { type, shape }]) => ({
      name,
      type,
      shape: squeezed(shape.slice(1)),
    })),
  )
  const sources = columns.map(([, column]) => keepingLastSlab(column))
  async function read([rows]: Region): Promise<Uint8Array> {
    const data = allocateBytes(rows.count * type.itemSize)
    for (const [i, field] of type.fields.entries()) {
      const stored = await sources[i].read([rows, ...wholeRegion(sources[i].shape.slice(1))])
      const size = fieldSize(field)
      copyStrided(
        { data, offset: field.offset, stride: [type.itemSize] },
        { data: stored, offset: 0, stride: [size] },
        [rows.count],
        size,
      )
    }
    return data
  }
  const attrs = Object.fromEntries(
    columns.flatMap(([name, column]) => Object.entries(marking(markerOf(column), name))),
  )
  return { kind: 'array', type, shape: [sources[0].shape[0]], layout: 'C', attrs, read }
}
