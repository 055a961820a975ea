/** Works on a large region a run of elements at a time, while that run is in the cache and the next is being read. */
import { allocateBytes, storedBytes } from '@ndfile/core'
import type { VariableNode } from '../tree/nodes'
import { type Region, regionShape, regionSize } from '../tree/region'
import { BLOCK_BYTES, blockShape, costOf, gridRegions, lentBlocks, RUN_BYTES } from './blocks'

/** Any source but a local file may pay a round trip for each run, and gets whole blocks. */
function runBytes({ access }: VariableNode): number {
  return access === 'parallel' ? RUN_BYTES : BLOCK_BYTES
}

/** A variable with chunks, or that cannot fill our buffers, may decode more than it is asked for, so it is asked once. */
export function isOneRun(variable: VariableNode, region: Region): boolean {
  if (!variable.read.into || variable.chunks) return true
  return costOf(variable, regionShape(region)) <= runBytes(variable)
}

export interface Run {
  readonly region: Region
  /** How many elements of the whole region come before it. */
  readonly first: number
  readonly count: number
}

/** Parts of a region that follow each other in storage order. The first is as large as any. */
export function runsOf(variable: VariableNode, region: Region): Run[] {
  const outline = { ...variable, shape: regionShape(region), chunks: undefined }
  let end = 0
  return Array.from(gridRegions(outline, blockShape(outline, runBytes(variable))), (part) => {
    const [first, count] = [end, regionSize(part)]
    end += count
    const within = region.map(({ start, step }, axis) => ({
      ...part[axis],
      start: start + part[axis].start * step,
      step,
    }))
    return { region: within, first, count }
  })
}

/** What `convert` makes of a region: `itemSize` bytes for each element, which it may put in `room`. */
export async function readConverted(
  variable: VariableNode,
  region: Region,
  itemSize: number,
  convert: (run: Uint8Array, count: number, room?: Uint8Array) => Uint8Array,
): Promise<Uint8Array> {
  if (isOneRun(variable, region)) return convert(storedBytes(await variable.read(region)), regionSize(region))
  const result = allocateBytes(regionSize(region) * itemSize)
  const regions = runsOf(variable, region).map((run) => run.region)
  let end = 0
  for await (const run of lentBlocks(variable, regionShape(regions[0]), regions)) {
    const count = regionSize(run.region)
    const room = result.subarray(end, end + count * itemSize)
    const converted = convert(storedBytes(run.stored), count, room)
    if (converted !== room) room.set(converted)
    end += room.length
  }
  return result
}
