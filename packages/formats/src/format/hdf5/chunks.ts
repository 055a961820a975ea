/** Reads chunks without the library, whose one thread would decode them in turn. Anything unusual is left to it. */
import { opaqueType, sizeOf } from '@ndfile/core'
import { chunkedVariable } from '../../storage/chunked'
import type { VariableNode } from '../../tree/nodes'
import type { Dataset } from './dataset'
import { chunkFinder } from './disk/chunk-index'
import { fillValue } from './disk/storage'
import { contains } from './types'

/** Smaller chunks cost more to ask for one by one than the library takes over a slab of them. */
const SMALLEST_CHUNK = 2 ** 13

/** The stored bytes of each element. */
export function storedChunks(dataset: Dataset): VariableNode | undefined {
  const { object, shape, chunks, stored, pipeline } = dataset
  const { disk } = object.file
  const { codecs, plugins } = pipeline
  if (!chunks || !codecs || contains(stored, 'text', 'reference', 'sequence')) return undefined
  if (sizeOf(chunks) * stored.size < SMALLEST_CHUNK && plugins.length === 0) return undefined
  const find = chunkFinder(disk, object.header, shape, chunks)
  const fill = fillValue(object.header, stored.size)
  if (!find || !fill) return undefined
  return chunkedVariable({
    type: opaqueType(stored.size),
    shape,
    layout: 'C',
    chunks,
    fill,
    locate(cell) {
      const chunk = find(cell)
      if (!chunk) return undefined
      const applied =
        chunk.skippedFilters === 0 ? codecs : codecs.filter((_, i) => !((chunk.skippedFilters >> i) & 1))
      return { source: disk.source, offset: disk.base + chunk.address, length: chunk.size, codecs: applied }
    },
  })
}
