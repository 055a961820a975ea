/** What the numbers of a variable stand for: a name and a unit, or dates. */
import {
  bytesOf,
  isComplex,
  isTime,
  NdfileError,
  parseDatetime,
  quote,
  timeConverter,
  timeType,
} from '@ndfile/core'
import { lastName, plainValue, readArray, realBlocks, type Scope, type VariableNode } from '@ndfile/formats'

export interface Quantity {
  readonly name: string
  readonly unit?: string
  /** Of dates: the milliseconds since 1970 for a value. */
  readonly toDate?: (value: number) => number
}

/** The start of a path, with or without a slice, whose file gave it no name. */
export const UNNAMED = /^(arr_0|PRIMARY|)(?=\[|$)/

const MICROSECONDS = timeType('datetime64', 'us')
const MS_IN: Readonly<Record<string, number>> = {
  millisecond: 1,
  second: 1e3,
  minute: 6e4,
  hour: 36e5,
  day: 864e5,
}
const SINCE =
  /^(\w+?)s? since (\d{1,4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?):(\d\d?)(?::(\d\d?(?:\.\d*)?))?)? ?(?:Z|UTC|\+0+:?0*)?$/
/** CF's standard calendar is Julian until then. */
const GREGORIAN_FROM = 1583

function textOf({ attrs }: VariableNode, ...names: string[]): string | undefined {
  const texts = names
    .map((name) => plainValue(attrs[name] ?? null))
    .map((value) => (Array.isArray(value) && value.length === 1 ? value[0] : value))
  return texts.find((text): text is string => typeof text === 'string' && text.trim() !== '')?.trim()
}

/** For CF's `days since 2000-01-01`, where the calendar is the one that dates are written in. */
function datesSince(unit = '', calendar = 'standard'): Quantity['toDate'] {
  const [, step, ...parts] = SINCE.exec(unit) ?? []
  if (!Object.hasOwn(MS_IN, step)) return undefined
  const [year, month, day, hour, minute, second] = parts.map((part) => Number(part ?? 0))
  if (
    calendar !== 'proleptic_gregorian' &&
    !(/^(standard|gregorian)$/.test(calendar) && year >= GREGORIAN_FROM)
  )
    return undefined
  const start = new Date(0).setUTCFullYear(year, month - 1, day) + 1000 * (3600 * hour + 60 * minute + second)
  return (count) => start + count * MS_IN[step]
}

export function quantityOf(variable: VariableNode, path: string): Quantity {
  const { type } = variable
  const own =
    textOf(variable, 'long_name') ?? (UNNAMED.test(path) && !path.includes('[') ? '' : lastName(path))
  const name = isComplex(type) ? `|${own || 'z'}|` : own
  if (isTime(type)) {
    const convert = timeConverter(type, timeType('datetime64', 'ns'))
    return convert
      ? { name, toDate: (count) => Number(convert(BigInt(Math.round(count)))) / 1e6 }
      : { name, unit: type.unit }
  }
  if (['scale_factor', 'add_offset'].some((key) => key in variable.attrs)) return { name, unit: 'packed' }
  const unit = textOf(variable, 'units', 'unit', 'BUNIT')
  const toDate = datesSince(unit, textOf(variable, 'calendar'))
  return toDate ? { name, toDate } : { name, unit }
}

export function labelOf({ name, unit }: Quantity): string {
  return name && unit ? `${name} (${unit})` : name || (unit ?? '')
}

/** ISO dates can be read in one way only, so they need no flag. */
export function textAsDates(text: VariableNode, name: string): VariableNode {
  function count(cell: unknown): bigint {
    const parsed = parseDatetime(String(cell).trim(), MICROSECONDS.unit)
    if (parsed !== undefined) return parsed
    throw new NdfileError(
      'usage',
      `--x takes numbers or dates, and "${name}" holds ${quote(String(cell))}. For dates in a table, add --dates.`,
    )
  }
  return {
    ...text,
    type: MICROSECONDS,
    read: async (region) =>
      bytesOf(BigInt64Array.from<unknown>((await readArray(text, undefined, region)).data, count)),
  }
}

export async function holdsDates(text: VariableNode, scope: Scope): Promise<boolean> {
  let found = false
  try {
    for await (const { values } of realBlocks(textAsDates(text, ''), scope))
      found ||= values.some(Number.isFinite)
    return found
  } catch (error) {
    if (error instanceof NdfileError && error.code === 'usage') return false
    throw error
  }
}
