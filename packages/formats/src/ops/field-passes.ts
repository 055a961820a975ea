/** Lets every field of a wide table be read in turn, without each going through all of the records again. */
import {
  allocateBytes,
  fieldSize,
  layoutMatters,
  opaqueType,
  type RecordType,
  readField,
  sizeOf,
  storedBytes,
} from '@ndfile/core'
import { platform } from '#platform'
import { once } from '../base/once'
import type { Scope } from '../base/scope'
import type { ByteStore } from '../base/store'
import { readTiled } from '../storage/grid'
import { readRegion } from '../storage/strided'
import { type GroupNode, groupOf, type VariableNode } from '../tree/nodes'
import { regionSize } from '../tree/region'
import { withoutMarkers } from '../tree/undefined'
import { blockShape, costOf, gridRegions, lentBlocks } from './blocks'
import { fieldEntry, fieldsAsGroup } from './fields'
import { withRandomAccess } from './reorder'

/** Up to so many passes, or so many bytes in all, take less time than a scratch file. */
const CHEAP = { passes: 8, bytes: 2 ** 28 }

/** A wide table is first copied to a scratch file, a tile at a time, with each tile's fields one after another. */
export function allFields(records: VariableNode, type: RecordType, scope: Scope): GroupNode {
  const { fields } = type
  const isCheap = fields.length <= CHEAP.passes || fields.length * costOf(records) <= CHEAP.bytes
  // The axes of a field can only follow those of row-major records.
  const isRowMajor = records.layout === 'C' || !layoutMatters(records.shape)
  if (isCheap || records.access === 'memory' || (!isRowMajor && fields.some(({ shape }) => shape.length > 0)))
    return fieldsAsGroup(withRandomAccess(records, scope), type, scope)

  const tile = blockShape(records)
  const starts = [0]
  for (const [i, field] of fields.entries()) starts.push(starts[i] + fieldSize(field))
  const rowSize = starts[fields.length]

  /** `offsets` has where each tile starts, by the index of its first record. */
  const stage = once(async (): Promise<{ scratch: ByteStore; offsets: Map<string, number> }> => {
    const [scratch, offsets] = [scope.own(platform.createScratch()), new Map<string, number>()]
    const room = allocateBytes(sizeOf(tile) * rowSize)
    for await (const { region, stored } of lentBlocks(records, tile, gridRegions(records, tile))) {
      scope.checkAborted()
      const count = regionSize(region)
      for (const [i, field] of fields.entries())
        readField(
          storedBytes(stored),
          type,
          field,
          count,
          room.subarray(count * starts[i], count * starts[i + 1]),
        )
      offsets.set(region.map(({ start }) => start).join(), scratch.size)
      await scratch.write(scratch.size, room.subarray(0, count * rowSize))
    }
    return { scratch, offsets }
  })

  const entries = fields.map((field, i) => {
    const layout = field.shape.length > 0 ? 'C' : records.layout
    const header = { type: opaqueType(fieldSize(field)), shape: records.shape, layout }
    const read: VariableNode['read'] = async (region) => {
      const { scratch, offsets } = await stage()
      return readTiled(header, tile, region, ({ cell, extent, within }) => {
        const start = offsets.get(cell.map((index, axis) => index * tile[axis]).join()) ?? Number.NaN
        return readRegion(scratch, start + sizeOf(extent) * starts[i], { ...header, shape: extent }, within)
      })
    }
    const plain = { chunks: undefined, access: undefined, itemCost: undefined }
    return fieldEntry(records, field, { ...records, ...header, ...plain, read })
  })
  return groupOf(entries, withoutMarkers(records.attrs))
}
