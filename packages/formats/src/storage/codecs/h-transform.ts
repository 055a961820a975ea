/**
 * The H-transform is Haar's in two dimensions. It turns each block of 2 × 2 into a sum, a slope down, a slope
 * across and a twist, gathers each kind in a quadrant, and does the same again to the quadrant of sums:
 *
 *   sums | across
 *   down | twists
 *
 * A block that an odd edge cuts short lacks the differences over that edge.
 */

export interface Grid {
  /** In row-major order. */
  readonly values: Float64Array
  readonly rows: number
  readonly columns: number
}

/** One step of the inverse: the sums so far, and the size of the grid that they become. */
interface Level {
  readonly sums: Grid
  readonly rows: number
  readonly columns: number
}

/** Smoothing may move each difference by as much as `slack`, and changes `coefficients` in place. */
export function invertHTransform(coefficients: Grid, slack: number): Float64Array {
  const { values, rows, columns } = coefficients
  const depth = Math.ceil(Math.log2(Math.max(rows, columns)))
  const top = depth === 0 ? values[0] : nearestMultiple(values[0], 2 ** (depth + 1))
  let sums: Grid = { values: Float64Array.of(top), rows: 1, columns: 1 }
  for (let step = depth - 1; step >= 0; step--) {
    const unit = 2 ** step
    const level = { sums, rows: Math.ceil(rows / unit), columns: Math.ceil(columns / unit) }
    if (slack > 0) smooth(coefficients, level, slack)
    sums = expand(coefficients, level, unit)
  }
  return sums.values
}

/** Halves go away from zero. */
function nearestMultiple(value: number, unit: number): number {
  return Math.trunc(value / unit + (value < 0 ? -0.5 : 0.5)) * unit
}

/** Twists are multiples of `unit`, and slopes of twice that: the low bits of each kind follow from the others. */
function expand({ values, columns: stride }: Grid, { sums, rows, columns }: Level, unit: number): Grid {
  const result = new Float64Array(rows * columns)
  const [toDown, toAcross, shrink] = [sums.rows * stride, sums.columns, unit === 1 ? 1 / 4 : 1 / 2]
  for (let i = 0; i < sums.rows; i++) {
    const hasBelow = 2 * i + 1 < rows
    for (let j = 0; j < sums.columns; j++) {
      const hasRight = 2 * j + 1 < columns
      const at = i * stride + j
      const twist = hasBelow && hasRight ? nearestMultiple(values[at + toDown + toAcross], unit) : 0
      let down = hasBelow ? nearestMultiple(values[at + toDown], 2 * unit) : 0
      let across = hasRight ? nearestMultiple(values[at + toAcross], 2 * unit) : 0
      let sum = sums.values[i * sums.columns + j]

      const lowBit = twist & unit
      down += down < 0 ? lowBit : -lowBit
      across += across < 0 ? lowBit : -lowBit
      const nextBit = (twist ^ down ^ across) & (2 * unit)
      sum += sum < 0 && lowBit === 0 ? nextBit : lowBit - nextBit

      const to = 2 * (i * columns + j)
      result[to] = Math.floor((sum - down - across + twist) * shrink)
      if (hasRight) result[to + 1] = Math.floor((sum - down + across - twist) * shrink)
      if (hasBelow) result[to + columns] = Math.floor((sum + down - across - twist) * shrink)
      if (hasBelow && hasRight) result[to + columns + 1] = Math.floor((sum + down + across + twist) * shrink)
    }
  }
  return { values: result, rows, columns }
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most)
}

/** Moves differences toward what the neighbouring sums suggest, as far as makes no new peak or dip. */
function smooth({ values, columns: stride }: Grid, { sums }: Level, slack: number): void {
  const [toDown, toAcross] = [sums.rows * stride, sums.columns]

  /** The target and its bounds are `factor` times the size of a coefficient. */
  function nudge(at: number, target: number, least: number, most: number, factor: number): void {
    if (least < most)
      values[at] += clamp(
        Math.trunc((clamp(target, least, most) - factor * values[at]) / factor),
        -slack,
        slack,
      )
  }

  function nudgeSlope(at: number, riseBefore: number, riseAfter: number): void {
    const least = 4 * Math.min(Math.max(riseBefore, riseAfter), 0)
    nudge(at, riseBefore + riseAfter, least, 4 * Math.max(Math.min(riseBefore, riseAfter), 0), 8)
  }

  for (let i = 0; i < sums.rows; i++) {
    for (let j = 0; j < sums.columns; j++) {
      const [at, centre] = [i * stride + j, i * sums.columns + j]
      const rise = (di: number, dj: number): number =>
        sums.values[centre + di * sums.columns + dj] - sums.values[centre]
      const [isInnerRow, isInnerColumn] = [i > 0 && i + 1 < sums.rows, j > 0 && j + 1 < sums.columns]
      if (isInnerRow) nudgeSlope(at + toDown, -rise(-1, 0), rise(1, 0))
      if (isInnerColumn) nudgeSlope(at + toAcross, -rise(0, -1), rise(0, 1))
      if (!isInnerRow || !isInnerColumn) continue

      // Each diagonal neighbour bounds the twist.
      let [target, least, most] = [0, Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY]
      for (let di = -1; di <= 1; di += 2) {
        for (let dj = -1; dj <= 1; dj += 2) {
          const pull = di * dj * rise(di, dj)
          const bySlopes = 2 * (dj * values[at + toDown] + di * values[at + toAcross])
          target += pull
          least = Math.max(least, Math.min(pull, 0) - bySlopes)
          most = Math.min(most, Math.max(pull, 0) - bySlopes)
        }
      }
      nudge(at + toDown + toAcross, target, 16 * least, 16 * most, 64)
    }
  }
}
