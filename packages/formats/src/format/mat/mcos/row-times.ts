/** A regular timetable saves no times, but its start, and a rate or a step. */
import { checkLimit } from '@ndfile/core'
import { type Fields, unknown } from './plain'
import type { Subsystem } from './subsystem'
import { DAY, datetimesOf, durationsOf, type Times } from './times'

export async function regularTimes(rule: Fields, rows: number, subsystem: Subsystem): Promise<Times> {
  checkLimit('records', rows)
  const start = await subsystem.objectAt(await rule.value('origin'))
  const origin = await (start.className === 'datetime' ? datetimesOf : durationsOf)(start.properties)
  if (origin.high.length !== 1) throw unknown('its start is not one time')
  const offset = await offsetOfRow(rule, origin, subsystem)
  const low = Float64Array.from({ length: rows }, (_, row) => offset(row) + (origin.low?.[0] ?? 0))
  const high = new Float64Array(rows).fill(low.some(Number.isNaN) ? Number.NaN : origin.high[0])
  return { ...origin, shape: [rows, 1], high, low }
}

/** Each is worked out from the start, since adding a rounded step would drift. */
async function offsetOfRow(
  rule: Fields,
  origin: Times,
  subsystem: Subsystem,
): Promise<(row: number) => number> {
  if (await rule.number('specifiedAsRate')) {
    const rate = await required(rule, 'sampleRate')
    return (row) => (row * 1000) / rate
  }
  const { className, properties } = await subsystem.objectAt(await rule.value('stepSize'))
  if (className === 'duration') {
    const millis = await required(properties, 'millis')
    return (row) => row * millis
  }

  const step = await properties.struct('components')
  const [months, days, millis] = [
    await required(step, 'months'),
    await required(step, 'days'),
    await required(step, 'millis'),
  ]
  const first = new Date(origin.high[0])
  if (origin.timezone && origin.timezone !== 'UTC')
    throw unknown('its calendar steps depend on the rules of a time zone')
  if (months !== 0 && first.getUTCDate() > 28)
    throw unknown('its monthly steps start on a day that not every month has')
  return (row) =>
    new Date(first).setUTCMonth(first.getUTCMonth() + row * months) -
    first.getTime() +
    row * (days * DAY + millis)
}

async function required(fields: Fields, name: string): Promise<number> {
  const value = await fields.number(name)
  if (value === undefined) throw unknown(`its times lack "${name}"`)
  return value
}
