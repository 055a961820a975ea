/** An array of a store as a chunked variable. */
import { allocateStrings, isVariableLength, type Shape, sizeOf } from '@ndfile/core'
import type { Folder } from '../../base/folder'
import { bytesSource, readBytes } from '../../base/source'
import { permuted, transposed } from '../../ops/reorder'
import { type ChunkedArray, chunkedVariable } from '../../storage/chunked'
import { runCoding } from '../../storage/codecs/registry'
import { gatherBox, readTiled } from '../../storage/grid'
import type { Span } from '../../storage/spans'
import { joinPath, type VariableNode } from '../../tree/nodes'
import { regionSize } from '../../tree/region'
import { fromOrderOf, inOrderOf, keyOf, type ZarrArray } from './array'
import { MOST_DECODED, ShardIndex, wholeSpan } from './shards'
import { unpackText } from './text'

type Finder = (cell: Shape) => Promise<Span | undefined>

/** From here on, a part of an uncompressed chunk is worth a request of its own. */
const SLICED_BYTES = 2 ** 20
/** For the indexes of one array that are kept. */
const INDEX_BYTES = 2 ** 23
const MOST_INDEXES = 1024

function fileFinder(folder: Folder, path: string, array: ZarrArray): Finder {
  const { shards, codecs, chunks, type } = array
  const isReadInParts =
    shards.length > 0 || (codecs.length === 0 && sizeOf(chunks) * type.itemSize >= SLICED_BYTES)
  return async (cell) => {
    const key = joinPath(path, keyOf(array, cell))
    const file = await (isReadInParts ? folder.file(key) : folder.bytes(key))
    if (!(file instanceof Uint8Array)) return file && wholeSpan(file)
    // A part of a larger buffer, as from a socket, is not ours to free.
    const fetched = file.length === file.buffer.byteLength ? file : undefined
    return { ...wholeSpan(bytesSource(file)), fetched }
  }
}

/** Finds what lies inside the shards that `outer` finds. */
function innerFinder(outer: Finder, index: ShardIndex, counts: Shape): Finder {
  const opened = new Map<string, Promise<((cell: Shape) => Span | undefined) | undefined>>()
  const most = Math.min(Math.ceil(INDEX_BYTES / index.size), MOST_INDEXES)
  return async (cell) => {
    const place = cell.map((at, axis) => Math.floor(at / counts[axis]))
    const key = place.join()
    const shard = opened.get(key) ?? outer(place).then((span) => span && index.open(span))
    opened.set(key, shard)
    if (opened.size > most) opened.delete(opened.keys().next().value ?? key)
    shard.catch(() => opened.delete(key))
    return (await shard)?.(cell.map((at, axis) => at % counts[axis]))
  }
}

function chunkFinder(folder: Folder, path: string, array: ZarrArray): Finder {
  return array.shards.reduce(
    (outer, sharding, level) => {
      const inner = array.shards[level + 1]?.shape ?? array.chunks
      const counts = sharding.shape.map((length, axis) => length / inner[axis])
      return innerFinder(outer, new ShardIndex(sharding, inner), counts)
    },
    fileFinder(folder, path, array),
  )
}

/** Its chunks have no size that is known beforehand, so they go one at a time. */
function textVariable(array: ChunkedArray, fill: string): VariableNode {
  const { chunks } = array
  return {
    ...chunkedVariable(array),
    read: (region) =>
      readTiled(array, chunks, region, async ({ cell, within }) => {
        const chunk = await array.locate(cell)
        if (!chunk) return allocateStrings(regionSize(within)).fill(fill)
        const coded = await readBytes(chunk.source, chunk.offset, chunk.length)
        const bytes = await runCoding({ steps: chunk.codecs, size: MOST_DECODED, mayBeShorter: true }, coded)
        return gatherBox(array, { stored: unpackText(bytes, sizeOf(chunks)), shape: chunks, part: within })
      }),
  }
}

export function zarrVariable(folder: Folder, path: string, array: ZarrArray): VariableNode {
  const { type, order, codecs, fill } = array
  const find = chunkFinder(folder, path, array)
  const asStored: ChunkedArray = {
    type,
    shape: inOrderOf(order, array.shape),
    chunks: inOrderOf(order, array.chunks),
    layout: 'C',
    fill: typeof fill === 'string' ? undefined : fill,
    locatesApart: true,
    async locate(cell) {
      const span = await find(fromOrderOf(order, cell))
      return span && { ...span, codecs }
    },
  }
  const variable = isVariableLength(type)
    ? textVariable(asStored, typeof fill === 'string' ? fill : '')
    : chunkedVariable(asStored)
  if (order.every((axis, i) => axis === i)) return variable
  const reversed = order.toReversed()
  return permuted(
    transposed(variable),
    order.map((_, axis) => reversed.indexOf(axis)),
  )
}
