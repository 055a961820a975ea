/**
 * Reads chunks that are plain, shuffled or gzipped without the library, whose one thread would inflate them
 * in turn. Anything unusual is left to it, and it also gives the fill value of a chunk that was never written.
 */
import { opaqueType, type Stored, sizeOf, unshuffle } from '@ndfile/core'
import { platform } from '#platform'
import { readBytes } from '../../base/source'
import { type Tile, withinTile } from '../../storage/grid'
import { gatherRegion } from '../../storage/in-memory'
import type { Dataset } from './dataset'
import { chunkFinder } from './disk/chunk-index'
import { damaged } from './disk/disk'
import { contains } from './types'

const PIPELINES = ['', 'gzip', 'shuffle', 'shuffle,gzip']
/** Smaller chunks cost more to ask for one by one than the library takes over a slab of them. */
const SMALLEST_CHUNK = 2 ** 13

/** Gives the stored bytes of the wanted part of a chunk, or `undefined` for one that the library must read. */
export function directChunkReader({
  object,
  shape,
  chunks,
  stored,
  pipeline,
}: Dataset): ((tile: Tile) => Promise<Stored | undefined>) | undefined {
  const { disk } = object.file
  const size = sizeOf(chunks ?? [0]) * stored.size
  const suitable =
    chunks &&
    size >= SMALLEST_CHUNK &&
    PIPELINES.includes(pipeline.names.join()) &&
    !contains(stored, 'text', 'reference', 'sequence')
  const find = suitable && chunkFinder(disk, object.header, shape, chunks)
  if (!find) return undefined
  const whole = { type: opaqueType(stored.size), shape: chunks, layout: 'C' } as const

  return async (tile) => {
    const chunk = find(tile.origin)
    if (chunk?.skippedFilters !== 0) return undefined
    let bytes = await readBytes(disk.source, disk.base + chunk.address, chunk.size, 'a chunk')
    if (pipeline.names.includes('gzip')) bytes = await platform.inflateWhole(bytes, 'zlib', size)
    if (bytes.length !== size) throw damaged(`a chunk should hold ${size} bytes, and holds ${bytes.length}`)
    return gatherRegion(
      pipeline.names.includes('shuffle') ? unshuffle(bytes, stored.size) : bytes,
      whole,
      withinTile(tile),
    )
  }
}
