import { lastAtOrBelow } from '../base/source'
import { forEachPiece, type Numbers, scaleFor, sweeperWith } from './sweeps'

export interface Histogram {
  /** One more than the counts. Each bin holds its lower edge, and the last its upper edge too. */
  readonly edges: number[]
  readonly counts: number[]
}

/** Equal bins over a range; one, where that is a single value. */
export class Bins implements Histogram {
  readonly edges: number[]
  readonly counts: number[]
  readonly #scale: number

  constructor(low: number, high: number, wanted: number) {
    const bins = low === high ? 1 : wanted
    const scale = scaleFor(low, high)
    const step = (high * scale - low * scale) / bins
    this.edges = Array.from({ length: bins + 1 }, (_, i) =>
      i === bins ? high : i === 0 ? low : (low * scale + i * step) / scale,
    )
    this.counts = new Array<number>(bins).fill(0)
    this.#scale = scale
  }

  indexOf(value: number): number {
    return Math.min(lastAtOrBelow(this.edges, value), this.counts.length - 1)
  }

  addRepeated(value: number, times: number): void {
    if (times > 0) this.counts[this.indexOf(value)] += times
  }

  /** Passes over those that are not finite. */
  add(values: Numbers): void {
    const { edges, counts } = this
    const bins = counts.length
    // Four 32-bit counts for each bin, and four for what is in none.
    const sweeper = sweeperWith(edges.length + 2 * (bins + 1))
    const { calls, spare } = sweeper
    spare.set(edges)
    const tally = new Uint32Array(spare.buffer, spare.byteOffset + 8 * edges.length, 4 * (bins + 1)).fill(0)
    const scale = this.#scale
    const low = edges[0] * scale
    const perUnit = bins === 1 ? 0 : bins / (edges[bins] * scale - low)
    // Scaled values and edges are at most 1, and a few roundings from exact. Half a bin leaves no place sure.
    const doubt = Math.min(Math.ceil(2 ** 32 * 16 * Number.EPSILON * (perUnit + bins)) + 4, 2 ** 31 - 1)
    forEachPiece(sweeper, values, (start, end) => {
      calls.encodeBins(start, end, scale * perUnit, -low * perUnit, doubt, spare.byteOffset, bins)
      calls.tally(start, start + (end - start) / 4, tally.byteOffset)
    })
    for (let i = 0; i < 4 * bins; i++) counts[i >> 2] += tally[i]
  }
}
