/** The range, mean and deviation in one pass: two sweeps over each piece, joined to the rest by Chan's formula. */
import { forEachPiece, type Numbers, type Sweeper, scaleFor, sweeperWith } from './sweeps'

/** Makes room for the sum of the largest doubles. */
const SHRINK = 2 ** -64
/** Sums whose magnitudes together stay below this can be added in any order. */
const SAFE_SUM = 2 ** 1022

/** Keeps what rounding drops (Neumaier). */
class Sum {
  rounded = 0
  dropped = 0

  add(term: number): void {
    const { rounded } = this
    this.rounded += term
    this.dropped +=
      Math.abs(rounded) >= Math.abs(term) ? rounded - this.rounded + term : term - this.rounded + rounded
  }

  multiply(factor: number): void {
    this.rounded *= factor
    this.dropped *= factor
  }

  get value(): number {
    return this.rounded + this.dropped
  }
}

function sumOfFour(lanes: Float64Array, first: number): number {
  return lanes[first] + lanes[first + 1] + (lanes[first + 2] + lanes[first + 3])
}

export interface Extent {
  /** Of the finite values. */
  readonly count: number
  readonly min: number
  readonly max: number
}

export class Moments implements Extent {
  nan = 0
  inf = 0
  count = 0
  min = Number.POSITIVE_INFINITY
  max = Number.NEGATIVE_INFINITY
  /** Of the values times `#factor`, which is 1 until that nearly overflows. */
  readonly #sum = new Sum()
  #factor = 1
  /** The mean and the sum of squared deviations, of the values times `#scale`. */
  readonly #centre = new Sum()
  readonly #squares = new Sum()
  #scale = scaleFor(0, 0)

  get mean(): number {
    return this.#sum.value / this.count / this.#factor
  }

  /** Of the population. */
  get deviation(): number {
    return this.min === this.max ? 0 : Math.sqrt(this.#squares.value / this.count) / this.#scale
  }

  /** Gives the extent of these values alone. */
  add(values: Numbers): Extent {
    const sweeper = sweeperWith(8)
    const { calls, piece, spare } = sweeper
    const before = this.count
    let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]
    forEachPiece(sweeper, values, (start, limit) => {
      const end = this.#sweepFinite(sweeper, start, limit)
      const count = (end - start) / 8
      if (count === 0) return
      const [low, high] = [Math.min(spare[0], spare[1]), Math.max(spare[2], spare[3])]
      min = Math.min(min, low)
      max = Math.max(max, high)
      // Of 0 and −0, the extreme is the one that came first.
      if (low < this.min || high > this.max)
        this.#widen(low || piece[piece.indexOf(0)], high || piece[piece.indexOf(0)])
      for (let i = 4; i < 8; i++) this.#sum.add(spare[i])
      const mean = sumOfFour(spare, 4) / count / this.#factor
      const centre = Math.min(Math.max(mean, low), high) * this.#scale
      calls.deviations(start, end, this.#scale, centre, spare.byteOffset)
      const offset = sumOfFour(spare, 0) / count
      this.#join(count, centre, offset, Math.max(sumOfFour(spare, 4) - count * offset * offset, 0))
    })
    return { count: this.count - before, min, max }
  }

  /** For a small whole number, whose multiples are exact. */
  addRepeated(value: number, times: number): void {
    if (times === 0) return
    this.#widen(value, value)
    this.#sum.add(value * times * this.#factor)
    this.#join(times, value * this.#scale, 0, 0)
  }

  /** Leaves the extent of a piece's finite values in `spare`, and gives their end. Most pieces take one sweep. */
  #sweepFinite({ calls, spare }: Sweeper, start: number, limit: number): number {
    const result = spare.byteOffset
    const sweep = (end: number): boolean => {
      calls.extent(start, end, this.#factor, result)
      const dropped = Math.abs(spare[6] + spare[7])
      return Math.abs(spare[4]) + Math.abs(spare[5]) + dropped + Math.abs(this.#sum.rounded) < SAFE_SUM
    }
    if (sweep(limit)) return limit
    const end = calls.keepFinite(start, limit, result)
    this.nan += spare[0]
    this.inf += (limit - end) / 8 - spare[0]
    if (sweep(end)) return end
    this.#factor *= SHRINK
    this.#sum.multiply(SHRINK)
    sweep(end)
    return end
  }

  #widen(low: number, high: number): void {
    if (low < this.min) this.min = low
    if (high > this.max) this.max = high
    const scale = scaleFor(this.min, this.max)
    const change = scale / this.#scale
    this.#centre.multiply(change)
    this.#squares.multiply(change * change)
    this.#scale = scale
  }

  /** The mean of the new values is `centre + offset`: one double would lose a small spread far from zero. */
  #join(count: number, centre: number, offset: number, squares: number): void {
    const before = this.count
    this.count += count
    this.#squares.add(squares)
    if (before === 0) {
      this.#centre.add(centre)
      this.#centre.add(offset)
      return
    }
    const distance = centre - this.#centre.rounded + (offset - this.#centre.dropped)
    this.#squares.add(distance * distance * before * (count / this.count))
    this.#centre.add(distance * (count / this.count))
  }
}
