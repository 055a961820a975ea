/** The variable of every format that stores an array as a grid of chunks, each encoded by itself. */

import { allocateStored, checkLimit, type Shape, type Stored, sizeOf, storedBytes } from '@ndfile/core'
import { platform } from '#platform'
import { joined } from '../base/joined'
import { forEachAtOnce, inSequence } from '../base/parallel'
import { breathe } from '../base/scope'
import type { ReadInto, VariableNode } from '../tree/nodes'
import type { Place } from '../tree/placed'
import { type Region, regionShape, regionSize, wholeRegion } from '../tree/region'
import { batchesAtOnce, chunksInBatch, runBatch } from './codecs/batch'
import { type CodecStep, releaseExcept } from './codecs/registry'
import { filled, gatherBox, isInOneTile } from './grid'
import { batchesOf, cellsOf, copyPatch, filledBy, narrowedTo, type Part, type Patch } from './patches'
import { readSpans, type Span } from './spans'
import { type ArrayHeader, readRegion } from './strided'
import { woven } from './weave'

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
  /** Whether each `locate` makes a request of its own. Those that share an index would fetch it several times at once. */
  readonly locatesApart?: boolean
}

/** A larger chunk is better used where it was decoded than copied to a caller's buffer. */
const MOST_COPIED_BYTES = 2 ** 22

export function chunkedVariable(array: ChunkedArray): VariableNode {
  const { type, shape, layout, chunks } = array
  checkLimit('rank', shape.length)
  const into: ReadInto = (target, region, use) =>
    readInto(
      array,
      region,
      target,
      use && ((start, end) => use(target.subarray(start * type.itemSize, end * type.itemSize))),
    )
  return {
    kind: 'array',
    type,
    shape,
    layout,
    chunks,
    attrs: {},
    access: 'parallel',
    read: Object.assign((region: Region) => readChunks(array, region), {
      place: placeOfChunk(array),
      into: sizeOf(chunks) * type.itemSize <= MOST_COPIED_BYTES ? into : undefined,
    }),
  }
}

async function readChunks(array: ChunkedArray, region: Region): Promise<Stored> {
  if (isInOneTile(array.chunks, region)) {
    const [patches] = batchesOf(array, array.chunks, region, 1)
    const [{ patch, stored, shape }] = await readBatch(array, patches)
    return gatherBox(array, { stored, shape, part: patch.within })
  }
  // First, so that an impossible size is refused before the tiles are counted.
  const stored = allocateStored(array.type, regionSize(region))
  await readInto(array, region, stored)
  return stored
}

/** `onFilled` is told of each run of elements that is whole, in order. */
async function readInto(
  array: ChunkedArray,
  region: Region,
  target: Stored,
  onFilled?: (start: number, end: number) => void,
): Promise<void> {
  const chunkBytes = sizeOf(array.chunks) * array.type.itemSize
  const batches = batchesOf(array, array.chunks, region, chunksInBatch(chunkBytes))
  const result = { stored: target, shape: regionShape(region) }
  let [started, done] = [0, 0]
  const finish = inSequence((end: number) => {
    if (end <= done) return
    onFilled?.(done, end)
    done = end
  })
  await forEachAtOnce(batches, batchesAtOnce(chunkBytes), async (batch) => {
    const index = started++
    const parts = await readBatch(array, batch)
    for (const part of parts) {
      const chunks = woven(array, part)
      copyPatch(array, chunks.patch, 'region', { region: result, chunks })
    }
    platform.release?.(parts.map(({ stored }) => stored))
    finish(index, filledBy(array, result.shape, batch))
    await breathe()
  })
}

/** A chunk this large is put in place by itself, and of a plain one only the wanted part is read. */
const LARGE_BYTES = 2 ** 16
/** In one batch. */
const LOOKUPS_AT_ONCE = 8

function onlyWanted(tile: Patch, stored: Stored): Part {
  const shape = regionShape(tile.within)
  return { patch: { ...tile, within: wholeRegion(shape) }, stored: storedBytes(stored), shape }
}

async function locateAll(array: ChunkedArray, cells: readonly Shape[]): Promise<(StoredChunk | undefined)[]> {
  const found = new Array<StoredChunk | undefined>(cells.length)
  await forEachAtOnce(cells.keys(), array.locatesApart ? LOOKUPS_AT_ONCE : 1, async (i) => {
    found[i] = await array.locate(cells[i])
  })
  return found
}

async function readBatch(array: ChunkedArray, patches: readonly Patch[]): Promise<Part[]> {
  const parts: Part[] = []
  const encoded: { patch: Patch; chunks: StoredChunk[]; shape: Shape; size: number }[] = []
  const cells = patches.map((patch) => cellsOf(array, patch))
  const located = await locateAll(array, cells.flat())
  for (const [index, patch] of patches.entries()) {
    const shape = array.cutsEdges ? patch.extent : array.chunks
    const size = sizeOf(shape) * array.type.itemSize
    const found = located.splice(0, cells[index].length)
    if (size < LARGE_BYTES && found.every((chunk) => chunk !== undefined)) {
      encoded.push({ patch, chunks: found, shape, size })
      continue
    }
    for (const [i, chunk] of found.entries()) {
      const tile = narrowedTo(patch, array.chunks, cells[index][i])
      if (!chunk) parts.push(onlyWanted(tile, filled(array, regionSize(tile.within))))
      else if (size < LARGE_BYTES || chunk.codecs.length > 0 || chunk.length !== size)
        encoded.push({ patch: tile, chunks: [chunk], shape, size })
      else
        parts.push(
          onlyWanted(tile, await readRegion(chunk.source, chunk.offset, { ...array, shape }, tile.within)),
        )
    }
  }
  const inputs = await readSpans(encoded.flatMap(({ chunks }) => chunks))
  const codings = encoded.flatMap(({ chunks, size }) => chunks.map(({ codecs }) => ({ steps: codecs, size })))
  const decoded = await runBatch(codings, inputs)
  const spent = [...inputs, ...decoded]
  for (const { patch, chunks, shape } of encoded)
    parts.push({ patch, shape, stored: joined(decoded.splice(0, chunks.length)) })
  releaseExcept(
    spent,
    parts.map(({ stored }) => stored),
  )
  return parts
}

/** A region has a place if it starts a chunk of the full shape, and stays within it. */
function placeOfChunk(array: ChunkedArray): Place {
  const { type, shape, chunks, cutsEdges } = array
  return async (region) => {
    const cell = region.map(({ start }, axis) => start / chunks[axis])
    const isDense = region.every(({ step, count }) => step === 1 || count === 1)
    if (!isDense || !cell.every(Number.isInteger) || !isInOneTile(chunks, region)) return undefined
    if (cutsEdges && region.some(({ start }, axis) => start + chunks[axis] > shape[axis])) return undefined
    const chunk = await array.locate(cell)
    if (!chunk) return 'unwritten'
    const { source, offset, length, codecs } = chunk
    const address = await source.addressOf?.(offset, length)
    return address && { ...address, length, codecs, size: sizeOf(chunks) * type.itemSize }
  }
}
