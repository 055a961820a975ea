import {
  allocateBytes,
  copyStrided,
  type Field,
  fieldSize,
  packedRecordType,
  type RecordType,
  readField,
  sizeOf,
  squeezed,
  storedBytes,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import { withInnerAxes } from '../storage/in-memory'
import { entryOf, type GroupNode, groupOf, type VariableNode } from '../tree/nodes'
import { type Region, regionSize, wholeRegion } from '../tree/region'
import { markerOf, marking, withoutMarkers } from '../tree/undefined'
import { itemCostOf } from './blocks'
import { inLayout, keepingLastSlab } from './reorder'

/** A record array as a group with an array for each field. Reading a field goes through all of the records. */
export function fieldsAsGroup(records: VariableNode, type: RecordType, scope: Scope): GroupNode {
  const rowMajor = inLayout(records, 'C', scope)

  function column(field: Field): VariableNode {
    const parent = field.shape.length > 0 ? rowMajor : records
    const read: VariableNode['read'] = async (region) =>
      parent.read.field?.(field, region) ??
      readField(storedBytes(await parent.read(region)), type, field, regionSize(region))
    const attrs = marking(markerOf(records, field.name))
    const variable = withInnerAxes(
      { ...parent, origin: undefined, type: field.type, attrs, read },
      field.shape,
    )
    return { ...variable, itemCost: itemCostOf(parent) / Math.max(sizeOf(field.shape), 1) }
  }
  return groupOf(
    type.fields.map((field) => entryOf(field.name, column(field))),
    withoutMarkers(records.attrs),
  )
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
