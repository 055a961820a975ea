/** The mirror of the chunked variable: cuts any variable into encoded chunks, on all cores. */
import {
  allocateStored,
  roundUp,
  type Shape,
  type Stored,
  sameShape,
  sizeOf,
  storedBytes,
} from '@ndfile/core'
import { platform } from '#platform'
import { inOrder } from '../base/parallel'
import type { Scope } from '../base/scope'
import { batchesAtOnce, chunksInBatch, runBatch } from '../storage/codecs/batch'
import type { CodecStep } from '../storage/codecs/registry'
import { batchesOf, cellsOf, copyPatch, type Packed, type Patch } from '../storage/patches'
import type { VariableNode } from '../tree/nodes'
import { regionShape } from '../tree/region'
import { blockShape, blocksOf, costOf, gridRegions, lentBlocks } from './blocks'
import { isSlab, TILE_BYTES, withRandomAccess } from './reorder'

export interface Chunk {
  /** Its place in the grid. */
  readonly cell: Shape
  readonly bytes: Uint8Array
}

/** Makes the bytes to encode of a chunk's elements. */
type Pack = (elements: Stored) => Uint8Array

interface PlainChunk extends Chunk {
  /** Otherwise the bytes are a whole block, which its variable may only have lent. */
  readonly isCopy: boolean
}

/**
 * The same values, in blocks that are whole chunks, without decoding any of the source twice.
 * Without `chunks`, the blocks follow each other in storage order.
 */
export function onGrid(source: VariableNode, chunks: Shape | undefined, scope: Scope): VariableNode {
  const grain = chunks?.map((length, axis) => roundUp(source.chunks?.[axis] ?? 1, length)) ?? source.chunks
  const direct = { ...source, chunks: grain }
  if (!grain) return direct
  const isInOrder = isSlab(source, blockShape(direct))
  const suits = chunks ? (isInOrder || isAligned(source, grain)) && fits(source, grain, chunks) : isInOrder
  return suits ? direct : { ...withRandomAccess(source, scope), chunks }
}

/** Whether boxes of a grid can be read in any order, with each chunk of the source in just one of them. */
function isAligned({ shape, chunks, access }: VariableNode, box: Shape): boolean {
  return (
    access !== 'sequential' &&
    box.every((length, axis) => length >= shape[axis] || length % (chunks?.[axis] ?? 1) === 0)
  )
}

/** Rows that become columns meet only in a box that may be the whole array. */
function fits(source: VariableNode, box: Shape, chunks: Shape): boolean {
  const least = (grid?: Shape): number => costOf(source, blockShape({ ...source, chunks: grid }, 1))
  return least(box) <= Math.max(2 * TILE_BYTES, least(chunks), least(source.chunks))
}

/**
 * Those at a far edge are padded with zeros. They come block by block, which need not be the grid's order, and
 * the bytes of each last until the next is asked for.
 */
export async function* encodedChunks(...given: Parameters<typeof encodedBatches>): AsyncGenerator<Chunk> {
  for await (const batch of encodedBatches(...given)) yield* batch
}

/** The same, several at a time. */
export async function* encodedBatches(
  source: VariableNode,
  chunks: Shape,
  steps: readonly CodecStep[],
  scope: Scope,
  pack: Pack = storedBytes,
): AsyncGenerator<Chunk[]> {
  const size = costOf({ ...source, itemCost: undefined }, chunks)
  const encode = async (batch: readonly PlainChunk[]): Promise<Chunk[]> => {
    const encoded = await runBatch(
      batch.map(() => ({ steps })),
      batch.map(({ bytes }) => bytes),
    )
    if (steps.length > 0) platform.release?.(batch.flatMap(({ bytes, isCopy }) => (isCopy ? [bytes] : [])))
    return batch.map(({ cell }, i) => ({ cell, bytes: encoded[i] }))
  }
  const batches = plainChunks(onGrid(source, chunks, scope), chunks, chunksInBatch(size), pack)
  for await (const batch of inOrder(batches, batchesAtOnce(size), encode)) {
    yield batch
    if (steps.length > 0) platform.release?.(batch.map(({ bytes }) => bytes))
  }
}

async function* plainChunks(
  variable: VariableNode,
  chunks: Shape,
  inBatch: number,
  pack: Pack,
): AsyncGenerator<PlainChunk[]> {
  const blockGrid = blockShape(variable)
  // A block that is one chunk is encoded where it lies, so it has to last.
  const isCut = sizeOf(blockGrid) > sizeOf(chunks)
  const blocks = isCut
    ? lentBlocks(variable, blockGrid, gridRegions(variable, blockGrid))
    : blocksOf(variable)
  for await (const { region, stored } of blocks) {
    const block = { stored, shape: regionShape(region) }
    for (const patches of batchesOf(variable, chunks, region, inBatch))
      yield patches.flatMap((patch) => {
        const elements =
          !isCut && sameShape(block.shape, chunks) ? [stored] : cutOut(variable, block, patch, chunks)
        return cellsOf(variable, patch).map((cell, i) => {
          const bytes = pack(elements[i])
          return { cell, bytes, isCopy: bytes !== stored }
        })
      })
  }
}

/** The elements of each chunk of a patch. */
function cutOut(variable: VariableNode, block: Packed, patch: Patch, shape: Shape): Stored[] {
  const count = sizeOf(patch.counts)
  const { type } = variable
  const stored =
    platform.recycled?.(count * sizeOf(shape) * type.itemSize)?.fill(0) ??
    allocateStored(type, count * sizeOf(shape))
  copyPatch(variable, patch, 'chunks', { region: block, chunks: { stored, shape } })
  const length = stored.length / count
  return Array.from({ length: count }, (_, i) =>
    Array.isArray(stored)
      ? stored.slice(i * length, (i + 1) * length)
      : stored.subarray(i * length, (i + 1) * length),
  )
}
