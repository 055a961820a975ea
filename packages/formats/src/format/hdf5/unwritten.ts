import { withPages } from '../../io/pages'
import type { VariableNode } from '../../tree/nodes'
import type { Place } from '../../tree/placed'
import type { Dataset } from './dataset'
import { parseLayout } from './disk/layout'
import { emptyItems } from './items'

/** For a dataset that is read through the library, as one is that has no storage yet. Only that one has a place. */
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
