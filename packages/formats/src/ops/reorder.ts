/** Changes the order in which a variable gives its elements, through a scratch file where it is large. */

import {
  allocateBytes,
  allocateStored,
  axesFastestFirst,
  copyStrided,
  isPacked,
  isVariableLength,
  type Layout,
  layoutMatters,
  movedDims,
  packedStrides,
  type Shape,
  type Stored,
  sameShape,
  sizeOf,
  storedBytes,
  storedPerItem,
} from '@ndfile/core'
import { platform } from '#platform'
import { once } from '../base/once'
import { breathe, type Scope } from '../base/scope'
import type { ByteStore } from '../base/store'
import { copyBox, readTiled, tilesOf, wholeBox } from '../storage/grid'
import { gatherRegion } from '../storage/in-memory'
import { readingInto, readRegion } from '../storage/strided'
import { changed, type ReadInto, type VariableNode } from '../tree/nodes'
import { viewing } from '../tree/place'
import { type Region, regionShape, regionSize } from '../tree/region'
import { blockShape, costOf, gridRegions } from './blocks'
import { runsOf } from './runs'

/** The most that is reordered in memory at once. */
export const TILE_BYTES = 12 * 2 ** 20
/** Several blocks are alive or await collection at a time, so their size sets the peak of a conversion. */
const STAGED_BLOCK_BYTES = 8 * 2 ** 20

export function transposed(variable: VariableNode): VariableNode {
  const { into } = variable.read
  const turned: ReadInto | undefined =
    into && ((target, region, use) => into(target, region.toReversed(), use))
  return changed(variable, {
    shape: variable.shape.toReversed(),
    dims: movedDims(variable, [...variable.shape.keys()].reverse()),
    layout: variable.layout === 'C' ? 'F' : 'C',
    chunks: variable.chunks?.toReversed(),
    read: Object.assign(
      viewing(variable.read, (region) => region.toReversed()),
      { into: turned },
    ),
  })
}

/** A column-major variable whose axis `i` is `axes[i]` of another. The elements of each read are moved. */
export function permuted(variable: VariableNode, axes: readonly number[]): VariableNode {
  if (axes.every((axis, i) => axis === i)) return variable
  const forth = <T>(items: readonly T[]): T[] => axes.map((axis) => items[axis])
  const back = <T>(items: readonly T[]): T[] => items.map((_, axis) => items[axes.indexOf(axis)])
  const item = storedPerItem(variable.type)
  return changed(variable, {
    shape: forth(variable.shape),
    dims: movedDims(variable, axes),
    chunks: variable.chunks && forth(variable.chunks),
    async read(region) {
      const stored = await variable.read(back(region))
      const counts = regionShape(region)
      const stride = forth(packedStrides(back(counts), 'F', item))
      if (isPacked(counts, stride, 'F', item)) return stored
      const data = allocateStored(variable.type, sizeOf(counts))
      copyStrided(
        { data, offset: 0, stride: packedStrides(counts, 'F', item) },
        { data: stored, offset: 0, stride },
        counts,
        item,
      )
      return data
    },
  })
}

/** The variable in `layout`, with blocks that follow each other in that order and are cheap to read so. */
export function inLayout(variable: VariableNode, layout: Layout, scope: Scope): VariableNode {
  const reordered = variable.layout !== layout && layoutMatters(variable.shape)
  if (!reordered && !variable.chunks) return variable.layout === layout ? variable : { ...variable, layout }

  // Going against the storage order, only the whole array is sure to read nothing twice.
  const slab = reordered && variable.access !== 'memory' ? variable.shape : enclosingSlab(variable, layout)
  if (costOf(variable, slab) > 2 * TILE_BYTES && !isVariableLength(variable.type))
    return staged(variable, layout, scope)
  return {
    ...variable,
    layout,
    chunks: costOf(variable, slab) > 2 * TILE_BYTES ? undefined : slab,
    read: async (region) => relaid(await variable.read(region), variable, regionShape(region), layout),
  }
}

/** The smallest box of whole chunks that is one unbroken run in `layout`. */
function enclosingSlab({ shape, chunks }: VariableNode, layout: Layout): number[] {
  const slab = shape.map((length, axis) => Math.min(chunks?.[axis] ?? 1, length))
  const axes = axesFastestFirst(shape.length, layout)
  const slowest = axes.findLastIndex((axis) => slab[axis] > 1)
  for (const axis of axes.slice(0, Math.max(slowest, 0))) slab[axis] = shape[axis]
  return slab
}

/** Whether blocks of this shape follow each other in storage order. */
export function isSlab(variable: VariableNode, block: Shape): boolean {
  return sameShape(enclosingSlab({ ...variable, chunks: block }, variable.layout), block)
}

/** The variable in a form that can be read in any order at no extra cost. */
export function withRandomAccess(variable: VariableNode, scope: Scope): VariableNode {
  const dear = variable.access === 'sequential' || (variable.chunks && variable.access !== 'memory')
  const worthIt = dear && costOf(variable) > TILE_BYTES && !isVariableLength(variable.type)
  return worthIt ? staged(variable, variable.layout, scope) : variable
}

/** `room` is a buffer to reuse for the result. */
export function relaid(
  stored: Stored,
  { type, layout: from }: VariableNode,
  shape: Shape,
  to: Layout,
  room?: Uint8Array,
): Stored {
  if (from === to || !layoutMatters(shape)) return stored
  const item = storedPerItem(type)
  const data = room?.subarray(0, stored.length) ?? allocateStored(type, sizeOf(shape))
  copyStrided(
    { data, offset: 0, stride: packedStrides(shape, to, item) },
    { data: stored, offset: 0, stride: packedStrides(shape, from, item) },
    shape,
    item,
  )
  return data
}

/**
 * Two passes, each of them linear. The first reads the variable in its own order, and writes each tile
 * to a scratch file in the new layout. A block of the new order is then one run from each tile.
 */
export function staged(variable: VariableNode, layout: Layout, scope: Scope): VariableNode {
  const tile = blockShape(variable, TILE_BYTES)
  const stage = (): (() => Promise<Stage>) => once(() => writeTiles(variable, tile, layout, scope))
  let current = stage()
  let unread = sizeOf(variable.shape)
  const result: VariableNode = {
    ...variable,
    layout,
    chunks: undefined,
    access: undefined,
    itemCost: undefined,
    read: readingInto(variable.type, async (target, region, use) => {
      const tiles = await current()
      await readTiles(tiles, result, region, target)
      use?.(target)
      unread -= regionSize(region)
      if (unread === 0) {
        // A conversion reads each element once: give the disk space back before the next variable needs it.
        current = stage()
        await tiles.scratch.close()
      }
    }),
  }
  return { ...result, chunks: blockShape(result, STAGED_BLOCK_BYTES) }
}

interface Stage {
  scratch: ByteStore
  tile: Shape
  /** Where each tile starts in the scratch file, by the index of its first element. */
  offsets: Map<string, number>
}

async function writeTiles(variable: VariableNode, tile: Shape, layout: Layout, scope: Scope): Promise<Stage> {
  const scratch = scope.own(platform.createScratch())
  const offsets = new Map<string, number>()
  const room = allocateBytes(sizeOf(tile) * variable.type.itemSize)
  const given = variable.read.into || !variable.chunks ? allocateBytes(room.length) : undefined
  for (const region of gridRegions(variable, tile)) {
    scope.checkAborted()
    const stored = given ? await filledTile(variable, region, given) : await variable.read(region)
    offsets.set(region.map(({ start }) => start).join(), scratch.size)
    await scratch.write(
      scratch.size,
      storedBytes(relaid(stored, variable, regionShape(region), layout, room)),
    )
  }
  platform.release?.(given ? [room, given] : [room])
  return { scratch, tile, offsets }
}

/** What has to be computed comes a run at a time, since each step on its way makes a copy. */
async function filledTile(variable: VariableNode, region: Region, room: Uint8Array): Promise<Uint8Array> {
  const { read, type } = variable
  const tile = room.subarray(0, regionSize(region) * type.itemSize)
  if (read.into) await read.into(tile, region)
  else
    for (const run of runsOf(variable, region))
      tile.set(storedBytes(await read(run.region)), run.first * type.itemSize)
  return tile
}

async function readTiles(
  { scratch, tile: grid, offsets }: Stage,
  variable: VariableNode,
  region: Region,
  target: Uint8Array,
): Promise<void> {
  for (const { cell, extent, within, place } of tilesOf(variable, grid, region)) {
    const offset = offsets.get(cell.map((index, axis) => index * grid[axis]).join()) ?? Number.NaN
    const piece = await readRegion(scratch, offset, { ...variable, shape: extent }, within)
    copyBox(
      variable,
      { stored: target, shape: regionShape(region), part: place },
      wholeBox(piece, regionShape(within)),
    )
    platform.release?.([piece])
    await breathe()
  }
}

/**
 * For a reader that goes through a variable from `inLayout` in steps of its own: keeps the latest slab,
 * so that one which is decoded as a whole is not decoded again for each step.
 */
export function keepingLastSlab(variable: VariableNode): VariableNode {
  if (!variable.chunks || variable.access === 'memory') return variable
  const slab = blockShape(variable, 1)
  let latest: { key: string; stored: Promise<Stored> } | undefined
  return {
    ...variable,
    chunks: undefined,
    access: variable.access === 'parallel' ? undefined : variable.access,
    read: (region) =>
      readTiled(variable, slab, region, async (tile) => {
        const key = tile.cell.join()
        if (latest?.key !== key)
          latest = {
            key,
            stored: variable.read(
              tile.cell.map((index, axis) => ({
                start: index * slab[axis],
                step: 1,
                count: tile.extent[axis],
              })),
            ),
          }
        return gatherRegion(await latest.stored, { ...variable, shape: tile.extent }, tile.within)
      }),
  }
}
