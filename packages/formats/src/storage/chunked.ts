/** The variable of every format that stores an array as a grid of chunks, each encoded by itself. */

import {
  allocateBytes,
  allocateStored,
  checkLimit,
  concatBytes,
  type Shape,
  type Stored,
  sizeOf,
  storedBytes,
} from '@ndfile/core'
import { platform } from '#platform'
import { forEachAtOnce } from '../base/parallel'
import { breathe } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import type { Place } from '../tree/placed'
import { type Region, regionShape, regionSize, wholeRegion } from '../tree/region'
import { batchesAtOnce, chunksInBatch, runBatch } from './codecs/batch'
import { type CodecStep, releaseExcept } from './codecs/registry'
import { gatherBox, isInOneTile } from './grid'
import { batchesOf, cellsOf, copyPatch, narrowedTo, type Packed, type Patch } from './patches'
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
    read: Object.assign((region: Region) => readChunks(array, region), { place: placeOfChunk(array) }),
  }
}

async function readChunks(array: ChunkedArray, region: Region): Promise<Stored> {
  const chunkBytes = sizeOf(array.chunks) * array.type.itemSize
  const batches = batchesOf(array, array.chunks, region, chunksInBatch(chunkBytes))
  if (isInOneTile(array.chunks, region)) {
    const [{ patch, stored, shape }] = await readBatch(array, [...batches][0])
    return gatherBox(array, { stored, shape, part: patch.within })
  }
  // First, so that an impossible size is refused before the tiles are counted.
  const result = { stored: allocateStored(array.type, regionSize(region)), shape: regionShape(region) }
  await forEachAtOnce(batches, batchesAtOnce(chunkBytes), async (batch) => {
    const parts = await readBatch(array, batch)
    for (const chunks of parts) copyPatch(array, chunks.patch, 'region', { region: result, chunks })
    platform.release?.(parts.map(({ stored }) => storedBytes(stored)))
    await breathe()
  })
  return result.stored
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

/** The decoded chunks of a patch. */
interface Part extends Packed {
  readonly patch: Patch
}

function onlyWanted(tile: Patch, stored: Stored): Part {
  const shape = regionShape(tile.within)
  return { patch: { ...tile, within: wholeRegion(shape) }, stored, shape }
}

async function readBatch(array: ChunkedArray, patches: readonly Patch[]): Promise<Part[]> {
  const parts: Part[] = []
  const encoded: { patch: Patch; chunks: StoredChunk[]; shape: Shape; size: number }[] = []
  for (const patch of patches) {
    const shape = array.cutsEdges ? patch.extent : array.chunks
    const size = sizeOf(shape) * array.type.itemSize
    const isDecoded = (chunk: StoredChunk): boolean =>
      chunk.codecs.length > 0 || chunk.length !== size || size < SLICED_BYTES
    const cells = cellsOf(array, patch)
    const found: (StoredChunk | undefined)[] = []
    for (const cell of cells) found.push(await array.locate(cell))
    if (found.every((chunk) => chunk !== undefined) && found.every(isDecoded)) {
      encoded.push({ patch, chunks: found, shape, size })
      continue
    }
    for (const [i, chunk] of found.entries()) {
      const tile = narrowedTo(patch, array.chunks, cells[i])
      if (!chunk) parts.push(onlyWanted(tile, filled(array, regionSize(tile.within))))
      else if (isDecoded(chunk)) encoded.push({ patch: tile, chunks: [chunk], shape, size })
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
    parts.map(({ stored }) => storedBytes(stored)),
  )
  return parts
}

/** A view where the pieces already follow each other, as those from another thread do. */
function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const [{ buffer, byteOffset }] = pieces
  let end = byteOffset
  for (const piece of pieces) {
    if (piece.buffer !== buffer || piece.byteOffset !== end) return concatBytes(pieces)
    end += piece.length
  }
  return new Uint8Array(buffer, byteOffset, end - byteOffset)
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
