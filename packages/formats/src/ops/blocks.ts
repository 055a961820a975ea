/** Cuts a variable into blocks, so that work on any size takes bounded memory. */

import {
  allocateBytes,
  axesFastestFirst,
  indicesOf,
  isVariableLength,
  type Shape,
  type Stored,
  sizeOf,
  storedBytes,
} from '@ndfile/core'
import { platform } from '#platform'
import { inOrder } from '../base/parallel'
import { breathe } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import { type Region, regionSize } from '../tree/region'

export const BLOCK_BYTES = 4 * 2 ** 20

/** What is worked on while it is in the cache. */
export const RUN_BYTES = 2 ** 20

/** For all blocks that are being read at once. */
const AHEAD_BYTES = 8 * BLOCK_BYTES

/** What a string of unknown length is taken to cost. */
const STRING_BYTES = 64

type Outline = Pick<VariableNode, 'type' | 'shape' | 'layout' | 'chunks' | 'itemCost'>

export function itemCostOf({ type, itemCost = 1 }: Outline): number {
  return Math.max(isVariableLength(type) ? STRING_BYTES : type.itemSize, itemCost)
}

export function costOf(variable: Outline, shape: Shape = variable.shape): number {
  return sizeOf(shape) * itemCostOf(variable)
}

/** The largest box of whole chunks within `maxBytes`, grown from the fastest axis; one chunk at least. */
export function blockShape(variable: Outline, maxBytes = BLOCK_BYTES): number[] {
  const { shape, layout, chunks } = variable
  const block = shape.map((length, axis) => Math.max(Math.min(chunks?.[axis] ?? 1, length), 1))
  for (const axis of axesFastestFirst(shape.length, layout)) {
    const times = Math.max(Math.floor(maxBytes / costOf(variable, block)), 1)
    block[axis] = Math.max(Math.min(block[axis] * times, shape[axis]), 1)
    if (block[axis] < shape[axis]) break
  }
  return block
}

/** The regions of a grid of `block`s, in storage order. */
export function* gridRegions({ shape, layout }: Outline, block: Shape): Generator<Region> {
  for (const cell of indicesOf(
    shape.map((length, axis) => Math.ceil(length / block[axis])),
    layout,
  )) {
    yield cell.map((index, axis) => {
      const start = index * block[axis]
      return { start, step: 1, count: Math.min(block[axis], shape[axis] - start) }
    })
  }
}

export interface Block {
  readonly region: Region
  readonly stored: Stored
}

function readsAtOnce(variable: VariableNode, blockBytes: number): number {
  if (variable.access !== 'parallel') return 1
  // A block of several chunks keeps several cores busy by itself.
  const isShared = variable.chunks && 4 * costOf(variable, variable.chunks) <= blockBytes
  return Math.max(
    Math.min(Math.floor(AHEAD_BYTES / blockBytes), platform.cores(), isShared ? 2 : Infinity),
    1,
  )
}

/** Reads ahead while each block is being used. No read outlives the loop, since its file is closed next. */
export function blocksOf(variable: VariableNode, maxBytes = BLOCK_BYTES): AsyncGenerator<Block> {
  const block = blockShape(variable, maxBytes)
  return inOrder(
    gridRegions(variable, block),
    readsAtOnce(variable, costOf(variable, block)),
    async (region) => {
      await breathe()
      return { region, stored: await variable.read(region) }
    },
  )
}

/** The buffers of earlier loops, as many as one loop uses. */
const spareRooms: Uint8Array[] = []

/**
 * The same for regions no larger than `block`, with bytes that last only until the next block is asked for.
 * A few buffers then serve in turn, and touching fresh memory costs more than a read from the page cache.
 */
export async function* lentBlocks(
  variable: VariableNode,
  block: Shape,
  regions: Iterable<Region>,
): AsyncGenerator<Block> {
  const { read, type } = variable
  const atOnce = readsAtOnce(variable, costOf(variable, block))
  const size = sizeOf(block) * type.itemSize
  const rooms: Uint8Array[] = []
  let turn = 0
  try {
    yield* inOrder(regions, atOnce, async (region) => {
      const room = turn++ % (atOnce + 1)
      await breathe()
      if (!read.into) return { region, stored: await read(region) }
      rooms[room] ??= size > RUN_BYTES ? allocateBytes(size) : (spareRooms.pop() ?? allocateBytes(RUN_BYTES))
      const stored = rooms[room].subarray(0, regionSize(region) * type.itemSize)
      await read.into(stored, region)
      return { region, stored }
    })
  } finally {
    for (const room of rooms)
      if (room?.length === RUN_BYTES && spareRooms.length <= platform.cores()) spareRooms.push(room)
  }
}

/** All the bytes of a fitted variable, in order. */
export async function* bytesOfVariable(variable: VariableNode): AsyncGenerator<Uint8Array> {
  if (variable.type.itemSize === 0) return
  // What is in memory is mostly lent, not copied, and fewer writes are faster.
  const maxBytes = variable.access === 'memory' ? 8 * BLOCK_BYTES : BLOCK_BYTES
  for await (const { stored } of blocksOf(variable, maxBytes)) yield storedBytes(stored)
}
