/** Reads dates and times as people write them, where `dates` asks for that. */
import { NdfileError, option, parseDatetime } from '@ndfile/core'
import type { ReadOptions } from '../../ops/options'
import { ambiguous } from './sample'

export type DateOrder = 'iso' | 'dmy' | 'mdy'

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)
const DATE =
  /^(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9})(?:\2|,) ?(\d{1,4})(?:(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?)?$/i
/** From the coarsest. */
const UNITS = ['D', 's', 'ms', 'us', 'ns']

function unitOf(text: string): string {
  const [time, fraction = ''] = /\d:\d\d(?::\d\d[.,](\d{1,9}))?/.exec(text) ?? []
  return UNITS[time === undefined ? 0 : 1 + Math.ceil(fraction.length / 3)]
}

function monthNamed(word: string): string | undefined {
  const index = MONTHS.findIndex((name) => name.startsWith(word.toLowerCase()))
  return index < 0 ? undefined : String(index + 1)
}

/** The year, month and day. Where the year is first or the month has a name, the order is not needed. */
function calendarDate(a: string, b: string, c: string, order: DateOrder): (string | undefined)[] {
  if (/^\d{4}$/.test(a)) return [a, monthNamed(b) ?? b, c]
  // Two digits stand for 1969 to 2068, as in POSIX.
  const year = c.length === 2 ? (c < '69' ? '20' : '19') + c : c
  if (monthNamed(a)) return [year, monthNamed(a), b]
  if (monthNamed(b)) return [year, monthNamed(b), a]
  return order === 'dmy' ? [year, b, a] : order === 'mdy' ? [year, a, b] : []
}

/** The count of `unit` since 1970, in UTC where the text has an offset; `undefined` for what is no date. */
export function parseDate(text: string, order: DateOrder, unit: string): bigint | undefined {
  const [
    ,
    a,
    ,
    b,
    c,
    hour = '0',
    minute = '0',
    second = '0',
    fraction = '0',
    half,
    sign,
    hours,
    minutes = '0',
  ] = DATE.exec(text) ?? []
  if (a === undefined) return parseDatetime(text, unit)
  if (half && Number(hour) > 12) return undefined
  const [year, month, day] = calendarDate(a, b, c, order)
  const two = (digits: string | number = ''): string => String(digits).padStart(2, '0')
  const hourOfDay = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour
  const iso = `${year}-${two(month)}-${two(day)}T${two(hourOfDay)}:${two(minute)}:${two(second)}.${fraction}`
  const count = parseDatetime(iso, unit)
  if (count === undefined || sign === undefined) return count
  const offset = parseDatetime(`1970-01-01T${hours}:${two(minutes)}`, unit)
  return offset === undefined ? undefined : sign === '+' ? count - offset : count + offset
}

export function checkDates(dates: ReadOptions['dates']): void {
  if (typeof dates === 'string' && !['iso', 'dmy', 'mdy'].includes(dates))
    throw new NdfileError('usage', `the order of dates is iso, dmy or mdy, not "${dates}".`)
}

export function looksLikeDate(text: string): boolean {
  const [, a, , b, c] = DATE.exec(text) ?? []
  const isPart = (part: string): boolean => /^\d/.test(part) || monthNamed(part) !== undefined
  return a !== undefined && isPart(a) && isPart(b) && (a.length === 4 || c.length % 2 === 0)
}

/** Follows one column of dates, to learn the unit that holds them all and the orders that they allow. */
export class DateSurvey {
  unit = UNITS[0]
  #orders: readonly DateOrder[]
  /** The first date that reads as two. */
  #doubt?: { line: number; text: string }

  constructor(dates: true | DateOrder) {
    this.#orders = dates === true ? ['dmy', 'mdy'] : [dates]
  }

  add(text: string, line: number): void {
    const unit = unitOf(text)
    if (UNITS.indexOf(unit) > UNITS.indexOf(this.unit)) this.unit = unit
    const counts = this.#orders.map((order) => parseDate(text, order, this.unit))
    const orders = this.#orders.filter((_, i) => counts[i] !== undefined)
    if (orders.length === 0) {
      throw ambiguous(
        line,
        `has ${JSON.stringify(text.slice(0, 40))} in a column of dates, and it is no date in the order ${this.#orders.join(' or ')}. Mend it, give ${option('dates', 'dmy')} or ${option('dates', 'mdy')}, or leave ${option('dates')} out.`,
      )
    }
    if (orders.length > 1 && counts[0] !== counts[1]) this.#doubt ??= { line, text }
    this.#orders = orders
  }

  order(): DateOrder {
    if (this.#orders.length === 1 || !this.#doubt) return this.#orders[0]
    throw ambiguous(
      this.#doubt.line,
      `has "${this.#doubt.text}", where the day or the month may be first. Say which with ${option('dates', 'dmy')} or ${option('dates', 'mdy')}.`,
    )
  }
}
