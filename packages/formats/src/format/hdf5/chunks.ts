/** Reads chunks without the library, whose one thread would decode them in turn. Anything unusual is left to it. */
import { opaqueType } from '@ndfile/core'
import { withPages } from '../../io/pages'
import { chunkedVariable } from '../../storage/chunked'
import type { VariableNode } from '../../tree/nodes'
import type { Dataset } from './dataset'
import { chunkFinder } from './disk/chunk-index'
import { heapIdSize } from './disk/global-heap'
import { fillValue } from './disk/storage'
import { contains } from './types'

/** The bytes that an element takes in the file, unless only the library can make sense of them. */
export function storedItemSize({ object, stored }: Dataset): number | undefined {
  if (stored.kind === 'text') return heapIdSize(object.file.disk)
  return contains(stored, 'text', 'reference', 'sequence') ? undefined : stored.size
}

/** The stored bytes of each element. Call it inside `withPages`. */
export function storedChunks(dataset: Dataset, itemSize = storedItemSize(dataset)): VariableNode | undefined {
  const { object, shape, maxShape, chunks, pipeline } = dataset
  const { disk } = object.file
  const { codecs } = pipeline
  if (!chunks || !codecs || itemSize === undefined) return undefined
  const find = chunkFinder(disk, object.header, { shape, maxShape, chunks, itemSize })
  const fill = fillValue(object.header, itemSize)
  if (!find || !fill) return undefined
  return chunkedVariable({
    type: opaqueType(itemSize),
    shape,
    layout: 'C',
    chunks,
    fill,
    async locate(cell) {
      const chunk = await withPages(() => find(cell))
      if (!chunk) return undefined
      const applied =
        chunk.skippedFilters === 0 ? codecs : codecs.filter((_, i) => !((chunk.skippedFilters >> i) & 1))
      return { source: disk.source, offset: disk.base + chunk.address, length: chunk.size, codecs: applied }
    },
  })
}
