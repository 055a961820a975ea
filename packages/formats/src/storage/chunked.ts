/** The variable of every format that stores an array as a grid of chunks, each encoded by itself. */
import {
  allocateBytes,
  allocateStored,
  checkLimit,
  type Shape,
  type Stored,
  sizeOf,
  storedBytes,
} from '@ndfile/core'
import { platform } from '#platform'
import { forEachAtOnce } from '../base/parallel'
import { breathe } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import { type Region, regionShape, regionSize } from '../tree/region'
import { BATCH_BYTES, batchesAtOnce, runBatch } from './codecs/batch'
import type { CodecStep } from './codecs/registry'
import { type Box, copyBox, gatherBox, isInOneTile, type Tile, tilesOf, wholeBox } from './grid'
import { readSpans, type Span } from './spans'
import { type ArrayHeader, readRegion } from './strided'

export interface StoredChunk extends Span {
  /** In the order in which they were applied. */
  readonly codecs: readonly CodecStep[]
}

/** What a format supplies. */
export interface ChunkedArray extends ArrayHeader {
  readonly chunks: Shape
  /** Whether a chunk at a far edge holds only its part of the array. Otherwise it is padded. */
  readonly cutsEdges?: boolean
  /** Nothing for a chunk that was never written. */
  locate(cell: Shape): StoredChunk | undefined | Promise<StoredChunk | undefined>
  /** The bytes of each element in such a chunk. Default: zeros. */
  readonly fill?: Uint8Array
}

export function chunkedVariable(array: ChunkedArray): VariableNode {
  const { type, shape, layout, chunks } = array
  checkLimit('rank', shape.length)
  return {
    kind: 'array',
    type,
    shape,
    layout,
    chunks,
    attrs: {},
    access: 'parallel',
    read: (region) => readChunks(array, region),
  }
}

async function readChunks(array: ChunkedArray, region: Region): Promise<Stored> {
  const tiles = tilesOf(array, array.chunks, region)
  if (isInOneTile(array.chunks, region)) return gatherBox(array, (await readBatch(array, [...tiles]))[0])
  // First, so that an impossible size is refused before the tiles are counted.
  const stored = allocateStored(array.type, regionSize(region))
  const [shape, chunkBytes] = [regionShape(region), sizeOf(array.chunks) * array.type.itemSize]
  const batches = inGroups(tiles, Math.min(Math.ceil(BATCH_BYTES / chunkBytes), MOST_IN_BATCH))
  await forEachAtOnce(batches, batchesAtOnce(chunkBytes), async (batch) => {
    const boxes = await readBatch(array, batch)
    for (const [i, box] of boxes.entries()) copyBox(array, { stored, shape, part: batch[i].place }, box)
    platform.release?.(boxes.map((box) => storedBytes(box.stored)))
    await breathe()
  })
  return stored
}

const MOST_IN_BATCH = 512

function* inGroups<T>(items: Iterable<T>, size: number): Generator<T[]> {
  const group: T[] = []
  for (const item of items) if (group.push(item) === size) yield group.splice(0)
  if (group.length > 0) yield group
}

function filled({ type, fill }: ChunkedArray, count: number): Uint8Array {
  const bytes = allocateBytes(count * type.itemSize)
  if (!fill?.some((byte) => byte !== 0)) return bytes
  bytes.set(fill)
  for (let done = fill.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done)
  return bytes
}

/** Of a plain chunk this large, only the wanted part is read. */
const SLICED_BYTES = 2 ** 16

/** The wanted part of each tile. */
async function readBatch(array: ChunkedArray, tiles: readonly Tile[]): Promise<Box[]> {
  const boxes: Box[] = []
  const encoded: { index: number; chunk: StoredChunk; shape: Shape; size: number }[] = []
  for (const [index, { cell, extent, region, within }] of tiles.entries()) {
    const chunk = await array.locate(cell)
    const shape = array.cutsEdges ? extent : array.chunks
    const size = sizeOf(shape) * array.type.itemSize
    if (!chunk) boxes[index] = wholeBox(filled(array, regionSize(region)), regionShape(region))
    else if (chunk.codecs.length === 0 && chunk.length === size && size >= SLICED_BYTES)
      boxes[index] = wholeBox(
        await readRegion(chunk.source, chunk.offset, { ...array, shape }, within),
        regionShape(region),
      )
    else encoded.push({ index, chunk, shape, size })
  }
  const decoded = await runBatch(
    encoded.map(({ chunk, size }) => ({ steps: chunk.codecs, size })),
    await readSpans(encoded.map(({ chunk }) => chunk)),
  )
  for (const [i, { index, shape }] of encoded.entries())
    boxes[index] = { stored: decoded[i], shape, part: tiles[index].within }
  return boxes
}
