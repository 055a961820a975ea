/** What the graphics card makes of values that it cannot hold. */
import type { Cells } from './cells'

/** Fewer steps of float32 than this between the ends of a colour scale show as bands, or as one colour. */
const LEAST_STEPS = 64
const FLOAT32 = { epsilon: 2 ** -23, least: 2 ** -126, most: 2 ** 127 }

function extentOf(cells: ArrayLike<number | bigint>): [number, number] {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]
  for (let i = 0; i < cells.length; i++) {
    const value = Number(cells[i])
    if (value < min && value > Number.NEGATIVE_INFINITY) min = value
    if (value > max && value < Number.POSITIVE_INFINITY) max = value
  }
  return [min, max]
}

export function remarkOn(cells: Cells, isPicture: boolean): string | undefined {
  if (Array.isArray(cells) || cells.BYTES_PER_ELEMENT < 4) return undefined
  const [min, max] = extentOf(cells)
  if (isPicture)
    return min < 0 || max > 1
      ? `A picture of floats shows 0 to 1, and these run from ${min.toPrecision(4)} to ${max.toPrecision(4)}. Choose Heatmap, or use \`ndfile plot\`.`
      : undefined
  const size = Math.max(-min, max)
  const step = Math.max(size * FLOAT32.epsilon, FLOAT32.least)
  const isTooFine = min < max && !(cells instanceof Float32Array) && max - min < LEAST_STEPS * step
  return isTooFine || size > FLOAT32.most
    ? 'A heat map is drawn in float32, which cannot tell these values apart. Matrix and `ndfile plot` show them.'
    : undefined
}
