/** MATLAB counts time in milliseconds, as doubles. A datetime keeps what a double cannot in an imaginary part. */
import {
  bytesOf,
  isComplex,
  NAT,
  numberType,
  type Shape,
  sizeOf,
  type TimeDType,
  timeType,
} from '@ndfile/core'
import { storedVariable } from '../../../storage/in-memory'
import { entryOf, groupOf, type TreeNode, type VariableNode } from '../../../tree/nodes'
import type { MatValue } from '../value'
import { type Decoding, withAttributes } from './decoder'
import { dimsOf, type Fields, numbersOf, unknown, variableOf } from './plain'

/** Each time is `high + low` milliseconds. */
export interface Times {
  readonly dtype: TimeDType
  readonly shape: Shape
  readonly high: Float64Array
  readonly low?: Float64Array
  readonly timezone?: string
}

async function millisOf(value: MatValue, dtype: TimeDType): Promise<Times> {
  const [numbers, shape] = [await numbersOf(value), dimsOf(value)]
  if (!isComplex(variableOf(value).type)) return { dtype, shape, high: numbers }
  return {
    dtype,
    shape,
    high: numbers.filter((_, i) => i % 2 === 0),
    low: numbers.filter((_, i) => i % 2 === 1),
  }
}

/** With a time zone the counts are instants in UTC; without, they are what the clock showed. */
export async function datetimesOf(properties: Fields): Promise<Times> {
  const timezone = await properties.text('tz')
  if (timezone === 'UTCLeapSeconds') throw unknown('it counts leap seconds, which datetime64 does not')
  return { ...(await millisOf(await properties.value('data'), 'datetime64')), timezone }
}

export async function durationsOf(properties: Fields): Promise<Times> {
  return millisOf(await properties.value('millis'), 'timedelta64')
}

export const DAY = 86_400_000
const PER_MILLISECOND = { ms: 1, us: 1e3, ns: 1e6, ps: 1e9 }
type Unit = keyof typeof PER_MILLISECOND

/**
 * The nearest counts; `undefined` where they do not fit. They are exact if they differ by no more than the
 * rounding of a double: of the value itself, or of the time of day that a date was made from.
 */
function countsIn(
  unit: Unit,
  { dtype, high, low }: Times,
): { counts: BigInt64Array; exact: boolean } | undefined {
  const scale = PER_MILLISECOND[unit]
  const counts = new BigInt64Array(high.length).fill(NAT)
  let exact = true
  for (let i = 0; i < high.length; i++) {
    if (Number.isNaN(high[i])) continue
    const whole = Math.trunc(high[i])
    const rest = (high[i] - whole + (low?.[i] ?? 0)) * scale
    if (!(Math.abs(whole * scale) + Math.abs(rest) < 2 ** 63)) return undefined
    const noise = Number.EPSILON * Math.max(Math.abs((low ?? high)[i]), dtype === 'datetime64' ? DAY : 0)
    exact &&= Math.abs(rest - Math.round(rest)) <= noise * scale
    counts[i] = BigInt(whole) * BigInt(scale) + BigInt(Math.round(rest))
  }
  return { counts, exact }
}

function countVariable(counts: BigInt64Array, dtype: TimeDType, unit: string, shape: Shape): VariableNode {
  return storedVariable(bytesOf(counts), { type: timeType(dtype, unit), shape, layout: 'F' })
}

/** In the coarsest unit that keeps every value. */
export function timeVariable(times: Times, warn: Decoding['warn']): VariableNode {
  const { dtype, shape, high, timezone } = times
  function inUnit(unit: Unit, rounding: boolean): VariableNode | undefined {
    const result = countsIn(unit, times)
    if (!result || !(result.exact || rounding)) return undefined
    if (!result.exact) warn(`times are rounded to the nearest ${unit}`)
    return countVariable(result.counts, dtype, unit, shape)
  }
  let variable: VariableNode | undefined
  for (const unit of ['ms', 'us', 'ns', 'ps'] as const) variable ??= inUnit(unit, false)
  if (
    dtype === 'timedelta64' &&
    high.every((millis, i) => !(Math.abs(millis + (times.low?.[i] ?? 0)) >= 1000))
  )
    variable ??= inUnit('ps', true)
  for (const unit of ['ns', 'us', 'ms'] as const) variable ??= inUnit(unit, true)
  if (variable) return withAttributes(variable, { timezone })

  const units = dtype === 'datetime64' ? 'milliseconds since 1970-01-01' : 'milliseconds'
  warn(`${dtype} cannot hold infinite or huge times, so these are read as float64 ${units}`)
  return withAttributes(storedVariable(bytesOf(high), { type: numberType('float64'), shape, layout: 'F' }), {
    units,
    timezone,
  })
}

/** Months and days have no fixed length, so they stay apart from the time. A part that is the same throughout is saved once. */
export async function decodeCalendarDuration(properties: Fields, { warn }: Decoding): Promise<TreeNode> {
  const components = await properties.struct('components')
  const values = [
    await components.value('months'),
    await components.value('days'),
    await components.value('millis'),
  ]
  const shape = values.map(dimsOf).find((dims) => sizeOf(dims) !== 1) ?? [1, 1]
  async function part(value: MatValue): Promise<Float64Array> {
    const numbers = await numbersOf(value)
    if (numbers.length === 1) return new Float64Array(sizeOf(shape)).fill(numbers[0])
    if (numbers.length === sizeOf(shape)) return numbers
    throw unknown('its months, days and times differ in number')
  }
  async function counted(value: MatValue, unit: string): Promise<VariableNode> {
    const result = countsIn('ms', { dtype: 'timedelta64', shape, high: await part(value) })
    if (!result?.exact) throw unknown('its months or days are not whole numbers')
    return countVariable(result.counts, 'timedelta64', unit, shape)
  }
  return groupOf([
    entryOf('months', await counted(values[0], 'M')),
    entryOf('days', await counted(values[1], 'D')),
    entryOf('time', timeVariable({ dtype: 'timedelta64', shape, high: await part(values[2]) }, warn)),
  ])
}
