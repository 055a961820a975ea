/**
 * One pass over a variable gives all but the histogram, whose edges follow from the range. Narrow integers are
 * tallied, which gives that too. Of other types, the blocks that reach across an edge are looked at again.
 */
import { copyOf, isInteger, sizeOf, storedBytes } from '@ndfile/core'
import type { Scope } from '../base/scope'
import { type Block, blockShape, gridRegions, lentBlocks, RUN_BYTES } from '../ops/blocks'
import type { VariableNode } from '../tree/nodes'
import type { Region } from '../tree/region'
import { markerOf } from '../tree/undefined'
import { Bins, type Histogram } from './bins'
import { Moments } from './moments'
import { missingInteger, realsOf, valuesOf } from './reals'
import { Tally } from './tally'
import { type ExactTotals, exactTotals, isWide, joinTotals } from './wide-integers'

export type { Histogram }

/** All but the counts are of the finite values, and are absent where there are none. */
export interface Summary {
  /** NaT and undefined values count here. */
  readonly nan: number
  readonly inf: number
  readonly min?: number | bigint
  readonly max?: number | bigint
  readonly mean?: number
  /** Of the population, as NumPy's default. */
  readonly std?: number
  readonly histogram?: Histogram
}

/** Blocks that take work to read are kept for the histogram, up to this much. */
const KEPT_BYTES = 2 ** 26
/** Fewer values than this do not pay for a table of all that they could be. */
const WORTH_TALLYING = 2 ** 18

type Blocks = (regions?: Iterable<Region>) => AsyncGenerator<Block>

/** `zeros` more are counted than the variable has: those that a sparse matrix does not store. */
export function summarise(variable: VariableNode, bins: number, scope: Scope, zeros = 0): Promise<Summary> {
  const { type, shape } = variable
  const block = blockShape(variable, RUN_BYTES)
  const blocks: Blocks = async function* (regions = gridRegions(variable, block)) {
    for await (const lent of lentBlocks(variable, block, regions)) {
      scope.checkAborted()
      yield lent
    }
  }
  const isNarrow = (isInteger(type) || type.dtype === 'bool') && type.itemSize <= 2
  return (isNarrow && sizeOf(shape) >= WORTH_TALLYING ? byTally : bySweeps)(variable, blocks, bins, zeros)
}

function summaryOf({ nan, inf, min, max, mean, deviation }: Moments, bins: Bins, origin = 0n): Summary {
  const histogram = { edges: bins.edges.map((edge) => edge + Number(origin)), counts: bins.counts }
  return { nan, inf, min, max, mean, std: deviation, histogram }
}

async function byTally(
  variable: VariableNode,
  blocks: Blocks,
  bins: number,
  zeros: number,
): Promise<Summary> {
  const tally = new Tally(variable.type)
  for await (const block of blocks()) {
    const values = valuesOf(block, variable.type)
    if (!isWide(values)) tally.add(values)
  }

  const [entries, moments] = [tally.entries(), new Moments()]
  const marker = Number(markerOf(variable))
  moments.nan = entries.get(marker) ?? 0
  entries.delete(marker)
  entries.set(0, (entries.get(0) ?? 0) + zeros)
  for (const [value, times] of entries) moments.addRepeated(value, times)
  if (moments.count === 0) return { nan: moments.nan, inf: 0 }
  const histogram = new Bins(moments.min, moments.max, bins)
  for (const [value, times] of entries) histogram.addRepeated(value, times)
  return summaryOf(moments, histogram)
}

/** What the pass has learnt of a block. */
interface Seen {
  readonly region: Region
  readonly count: number
  readonly min: number | bigint
  readonly max: number | bigint
  readonly kept?: Block
}

async function bySweeps(
  variable: VariableNode,
  blocks: Blocks,
  bins: number,
  zeros: number,
): Promise<Summary> {
  const moments = new Moments()
  const seen: Seen[] = []
  const isCheapToRead =
    variable.access === 'memory' || (variable.read.into && !variable.chunks && variable.access === 'parallel')
  let room = isCheapToRead ? 0 : KEPT_BYTES
  // 64-bit integers are measured from the first of them.
  let origin = zeros > 0 ? 0n : undefined
  let exact: ExactTotals | undefined
  for await (const block of blocks()) {
    const data = valuesOf(block, variable.type)
    if (isWide(data)) origin ??= firstPresent(data, missingInteger(variable))
    const reals = realsOf(variable, block, origin, data)
    const extent = moments.add(reals)
    if (extent.count === 0) continue
    const totals = isWide(data) ? exactTotals(data, reals) : undefined
    if (totals) exact = joinTotals(exact, totals)
    const [{ region }, bytes] = [block, storedBytes(block.stored)]
    room -= bytes.length
    seen.push({
      region,
      ...extent,
      ...totals,
      kept: room >= 0 ? { region, stored: copyOf(bytes) } : undefined,
    })
  }
  moments.addRepeated(0, zeros)
  if (exact && zeros > 0) exact = joinTotals(exact, { min: 0n, max: 0n, sum: 0n })
  if (moments.count === 0) return { nan: moments.nan, inf: moments.inf }

  const least = exact?.min ?? 0n
  const placeOf = (value: number | bigint): number =>
    typeof value === 'bigint' ? Number(value - least) : value
  const { min, max } = exact ?? moments
  const histogram = new Bins(placeOf(min), placeOf(max), bins)
  histogram.addRepeated(placeOf(0n), zeros)
  const again: Region[] = []
  for (const { region, count, min, max, kept } of seen) {
    if (histogram.indexOf(placeOf(min)) === histogram.indexOf(placeOf(max)))
      histogram.addRepeated(placeOf(min), count)
    else if (kept) histogram.add(realsOf(variable, kept, least))
    else again.push(region)
  }
  for await (const block of blocks(again)) histogram.add(realsOf(variable, block, least))

  const summary = summaryOf(moments, histogram, least)
  return exact ? { ...summary, min, max, mean: Number(exact.sum) / moments.count } : summary
}

function firstPresent(data: Iterable<bigint>, missing: bigint | undefined): bigint | undefined {
  for (const value of data) if (value !== missing) return value
  return undefined
}
