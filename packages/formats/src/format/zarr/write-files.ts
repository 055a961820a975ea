/** Writes the chunks or shards of an array: all of them, or a run of them. */

import { roundUp, type Shape, type Stored, sizeOf, storedBytes } from '@ndfile/core'
import type { FolderSink, Pieces } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { type Chunk, encodedChunks } from '../../ops/chunks'
import { extended } from '../../ops/extend'
import { isSlab, relaid, withRandomAccess } from '../../ops/reorder'
import { boxOf } from '../../ops/slice'
import { boxesOfRun, tilesOf } from '../../storage/grid'
import { joinPath, type VariableNode } from '../../tree/nodes'
import { wholeRegion } from '../../tree/region'
import { fileShape, keyOf, type ZarrArray } from './array'
import type { PlannedArray } from './plan'
import { ShardIndex } from './shards'
import { packText } from './text'

export type OnFile = (key: string, size: number) => void

/** The count of files along each axis. */
export function gridOf(array: ZarrArray): number[] {
  return fileShape(array).map((length, axis) => Math.ceil(array.shape[axis] / length))
}

function chunksOf(variable: VariableNode, array: ZarrArray, scope: Scope): AsyncGenerator<Chunk> {
  const { chunks, codecs, order, fill } = array
  function pack(stored: Stored): Uint8Array {
    const ordered = relaid(stored, variable, chunks, order[0] > 0 ? 'F' : 'C')
    return Array.isArray(ordered) ? packText(ordered) : storedBytes(ordered)
  }
  // Padding shows once another program has resized the array.
  const padded = variable.shape.map((length, axis) => roundUp(length, chunks[axis]))
  const isFilled = fill instanceof Uint8Array && fill.some(Boolean)
  return encodedChunks(isFilled ? extended(variable, padded, fill) : variable, chunks, codecs, scope, pack)
}

/** Whether reading one shard after another decodes nothing twice. */
function suitsShards(variable: VariableNode, shard: Shape): boolean {
  const { shape, chunks, access } = variable
  const isAligned = shard.every(
    (length, axis) => length >= shape[axis] || length % (chunks?.[axis] ?? 1) === 0,
  )
  return (
    isAligned &&
    (access !== 'sequential' ||
      isSlab(
        variable,
        shard.map((length, axis) => Math.min(length, shape[axis])),
      ))
  )
}

interface Stretch {
  /** Counts the files in the storage order of the source, so that a part reads one stretch of it. */
  readonly run?: readonly [start: number, end: number]
  /** The place of the first file along the first axis, where the variable is only the end of the array. */
  readonly firstRow?: number
  readonly onFile?: OnFile
}

export async function writeFiles(
  folder: FolderSink,
  { path, variable, array }: PlannedArray,
  scope: Scope,
  { run = [0, sizeOf(gridOf(array))], firstRow = 0, onFile }: Stretch = {},
): Promise<void> {
  const file = fileShape(array)
  const [sharding] = array.shards
  for (const cells of boxesOfRun(gridOf(array), variable.layout, ...run)) {
    const box = boxOf(
      variable,
      cells.map(({ start, count }, axis) => {
        const first = start * file[axis]
        return { start: first, step: 1, count: Math.min(count * file[axis], variable.shape[axis] - first) }
      }),
    )
    const put = async (cell: Shape, contents: Pieces, most: number): Promise<void> => {
      const key = joinPath(
        path,
        keyOf(
          array,
          cell.map((index, axis) => cells[axis].start + index + (axis === 0 ? firstRow : 0)),
        ),
      )
      const size = await folder.put(key, contents, most)
      onFile?.(key, size)
    }
    if (!sharding) {
      for await (const { cell, bytes } of chunksOf(box, array, scope)) await put(cell, [bytes], bytes.length)
      continue
    }
    const index = new ShardIndex(sharding, array.chunks)
    const source = suitsShards(box, file) ? box : withRandomAccess(box, scope)
    // Text has no bound, and a codec can add a little to each chunk.
    const most = 2 * (sizeOf(file) * array.type.itemSize || Number.POSITIVE_INFINITY) + 64 * index.size
    for (const { cell, region } of tilesOf(source, file, wholeRegion(source.shape)))
      await put(cell, index.write(chunksOf(boxOf(source, region), array, scope)), most)
  }
}
