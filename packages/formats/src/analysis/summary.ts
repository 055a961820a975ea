/** Two passes over a variable: the first finds its range and mean, which the second measures from. */
import type { Scope } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import { type RealBlock, realBlocks } from './reals'

export interface Histogram {
  /** One more than the counts. Each bin holds its lower edge, and the last its upper edge too. */
  readonly edges: number[]
  readonly counts: number[]
}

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

/** Makes room for the sum of the largest doubles. */
const SHRINK = 2 ** -64

class Extent {
  nan = 0
  inf = 0
  finite = 0
  min = Number.POSITIVE_INFINITY
  max = Number.NEGATIVE_INFINITY
  exact?: { min: bigint; max: bigint }
  #sum = 0
  /** What rounding has dropped from the sum (Neumaier). */
  #dropped = 0
  #shrunkSum = 0

  add({ values, exact }: RealBlock): void {
    let { min, max, nan, inf } = this
    let [sum, dropped, shrunk] = [this.#sum, this.#dropped, 0]
    const others = nan + inf
    for (let i = 0; i < values.length; i++) {
      const value = values[i]
      if (!Number.isFinite(value)) {
        if (Number.isNaN(value)) nan++
        else inf++
        continue
      }
      if (value < min) min = value
      if (value > max) max = value
      const next = sum + value
      dropped += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum
      sum = next
      shrunk += value * SHRINK
    }
    Object.assign(this, { min, max, nan, inf, finite: this.finite + values.length - (nan + inf - others) })
    this.#sum = sum
    this.#dropped = dropped
    this.#shrunkSum += shrunk
    for (let i = 0; exact && i < exact.length; i++) if (!Number.isNaN(values[i])) this.#addExact(exact[i])
  }

  addZeros(count: number): void {
    if (count === 0) return
    this.finite += count
    this.min = Math.min(this.min, 0)
    this.max = Math.max(this.max, 0)
    if (this.exact) this.#addExact(0n)
  }

  #addExact(value: bigint): void {
    this.exact ??= { min: value, max: value }
    if (value < this.exact.min) this.exact.min = value
    if (value > this.exact.max) this.exact.max = value
  }

  get mean(): number {
    const mean = (this.#sum + this.#dropped) / this.finite
    return Number.isFinite(mean) ? mean : this.#shrunkSum / this.finite / SHRINK
  }
}

/** `zeros` more are counted than the variable has: those that a sparse matrix does not store. */
export async function summarise(
  variable: VariableNode,
  bins: number,
  scope: Scope,
  zeros = 0,
): Promise<Summary> {
  const extent = new Extent()
  for await (const block of realBlocks(variable, scope)) extent.add(block)
  extent.addZeros(zeros)
  const { nan, inf, finite, exact, mean } = extent
  if (finite === 0) return { nan, inf }

  const origin = exact?.min ?? 0n
  const [low, high] = exact ? [0, Number(exact.max - origin)] : [extent.min, extent.max]
  const spread = new Spread(
    low,
    high,
    Math.min(Math.max(mean - Number(origin), low), high),
    low === high ? 1 : bins,
  )
  for await (const { values } of realBlocks(variable, scope, origin)) spread.add(values)
  if (zeros > 0) spread.add(Float64Array.of(-Number(origin)), zeros)
  const histogram = {
    edges: Array.from(spread.edges, (edge) => edge + Number(origin)),
    counts: Array.from(spread.counts),
  }
  return { nan, inf, ...(exact ?? { min: low, max: high }), mean, std: spread.deviation(finite), histogram }
}

class Spread {
  readonly edges: Float64Array
  readonly counts: Float64Array
  /** A power of two that brings every value near 1, where squares neither overflow nor vanish. */
  readonly #scale: number
  readonly #centre: number
  #sum = 0
  #squares = 0

  constructor(low: number, high: number, centre: number, bins: number) {
    const scale = 2 ** -Math.max(Math.ceil(Math.log2(Math.max(Math.abs(low), Math.abs(high)))), -1000)
    const step = (high * scale - low * scale) / bins
    this.edges = Float64Array.from({ length: bins + 1 }, (_, i) =>
      i === bins ? high : i === 0 ? low : (low * scale + i * step) / scale,
    )
    this.counts = new Float64Array(bins)
    this.#scale = scale
    this.#centre = centre * scale
  }

  add(values: Float64Array, times = 1): void {
    const { edges, counts } = this
    const [scale, centre, last] = [this.#scale, this.#centre, counts.length - 1]
    const low = edges[0] * scale
    const perUnit = last === 0 ? 0 : counts.length / (edges[counts.length] * scale - low)
    let [sum, squares] = [0, 0]
    for (let i = 0; i < values.length; i++) {
      const value = values[i]
      if (!Number.isFinite(value)) continue
      const deviation = value * scale - centre
      sum += deviation
      squares += deviation * deviation
      let bin = Math.min(((value * scale - low) * perUnit) | 0, last)
      // Rounding may put a value that is at an edge on its wrong side.
      while (bin > 0 && value < edges[bin]) bin--
      while (bin < last && value >= edges[bin + 1]) bin++
      counts[bin] += times
    }
    this.#sum += sum * times
    this.#squares += squares * times
  }

  deviation(count: number): number {
    return Math.sqrt(Math.max(this.#squares / count - (this.#sum / count) ** 2, 0)) / this.#scale
  }
}
