/** 64-bit integers, worked on as pairs of words, since a bigint for each would take many times as long. */

export type WideIntegers = BigInt64Array | BigUint64Array

const WORD = 2 ** 32
/** So many words add up exactly in a double. */
const EXACT_RUN = 2 ** 20

export function isWide(data: unknown): data is WideIntegers {
  return data instanceof BigInt64Array || data instanceof BigUint64Array
}

/** The low word of element `i` is `lows[2 * i]`, and its high word `highs[2 * i + 1]`. */
function wordsOf(data: WideIntegers): { lows: Uint32Array; highs: Int32Array | Uint32Array } {
  const { buffer, byteOffset, length } = data
  const lows = new Uint32Array(buffer, byteOffset, 2 * length)
  return {
    lows,
    highs: data instanceof BigInt64Array ? new Int32Array(buffer, byteOffset, 2 * length) : lows,
  }
}

/** The nearest double to each less `origin`, and NaN for the `missing` one. */
export function distancesFrom(origin: bigint, data: WideIntegers, missing?: bigint): Float64Array {
  const { lows, highs } = wordsOf(data)
  const split = (value: bigint): number[] => [Number(value >> 32n), Number(BigInt.asUintN(32, value))]
  const [originHigh, originLow] = split(origin)
  const [missingHigh, missingLow] = missing === undefined ? [Number.NaN, Number.NaN] : split(missing)
  const values = new Float64Array(data.length)
  for (let i = 0; i < values.length; i++) {
    const high = highs[2 * i + 1]
    const low = lows[2 * i]
    values[i] =
      high === missingHigh && low === missingLow ? Number.NaN : (high - originHigh) * WORD + (low - originLow)
  }
  return values
}

export interface ExactTotals {
  readonly min: bigint
  readonly max: bigint
  readonly sum: bigint
}

/** Of those whose `distances` are not NaN, if there are any. */
export function exactTotals(data: WideIntegers, distances: ArrayLike<number>): ExactTotals | undefined {
  const { lows, highs } = wordsOf(data)
  const isBelow = (a: number, b: number): boolean =>
    highs[2 * a + 1] === highs[2 * b + 1] ? lows[2 * a] < lows[2 * b] : highs[2 * a + 1] < highs[2 * b + 1]
  let first = 0
  while (Number.isNaN(distances[first])) first++
  if (first === data.length) return undefined
  let [least, greatest, sum] = [first, first, 0n]
  for (let start = first; start < data.length; start += EXACT_RUN) {
    let [highSum, lowSum] = [0, 0]
    for (let i = start, end = Math.min(start + EXACT_RUN, data.length); i < end; i++) {
      if (Number.isNaN(distances[i])) continue
      if (isBelow(i, least)) least = i
      if (isBelow(greatest, i)) greatest = i
      highSum += highs[2 * i + 1]
      lowSum += lows[2 * i]
    }
    sum += (BigInt(highSum) << 32n) + BigInt(lowSum)
  }
  return { min: data[least], max: data[greatest], sum }
}

export function joinTotals(a: ExactTotals | undefined, b: ExactTotals): ExactTotals {
  if (!a) return b
  const [lower, higher] = [a.min < b.min ? a : b, a.max > b.max ? a : b]
  return { min: lower.min, max: higher.max, sum: a.sum + b.sum }
}
