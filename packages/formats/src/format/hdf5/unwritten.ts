/** Datasets that have no storage yet. NetCDF-4 has one for each dimension without coordinates. */
import { opaqueType } from '@ndfile/core'
import { withPages } from '../../io/pages'
import { filled } from '../../storage/grid'
import type { VariableNode } from '../../tree/nodes'
import type { Place } from '../../tree/placed'
import { type Region, regionSize } from '../../tree/region'
import { storedItemSize } from './chunks'
import type { Dataset } from './dataset'
import { parseLayout } from './disk/layout'
import { fillValue } from './disk/storage'
import { emptyItems } from './items'

/** The stored bytes of each element, if they would lie in one run and none has been written. Call it inside `withPages`. */
export function unwrittenRun(dataset: Dataset): VariableNode | undefined {
  const { object, shape } = dataset
  const layout = object.isOrdinary ? parseLayout(object.file.disk, object.header) : undefined
  if (layout?.kind !== 'contiguous' || layout.address !== undefined) return undefined
  const itemSize = storedItemSize(dataset)
  const fill = itemSize === undefined ? undefined : fillValue(object.header, itemSize)
  if (!fill) return undefined
  const type = opaqueType(fill.length)
  const read = async (region: Region): Promise<Uint8Array> => filled({ type, fill }, regionSize(region))
  return { kind: 'array', type, shape, layout: 'C', attrs: {}, read }
}

/** For a dataset whose bytes we do not read from the file. Only one without storage has a place. */
export function placedIfUnwritten({ object, stored }: Dataset, variable: VariableNode): VariableNode {
  if (variable.type.itemSize === 0 || emptyItems(stored).inner.length > 0) return variable
  const place: Place = async () => {
    const layout = await withPages(() => parseLayout(object.file.disk, object.header))
    const isUnwritten =
      layout?.kind === 'chunked'
        ? layout.isEmpty
        : layout?.kind === 'contiguous' && layout.address === undefined
    return isUnwritten ? 'unwritten' : undefined
  }
  return { ...variable, read: Object.assign(variable.read, { place }) }
}
