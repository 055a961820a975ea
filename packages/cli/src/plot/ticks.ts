/** Round values within a range, and their labels. Each gives about as many as there is room for. */
import { utcTicks } from 'd3-time'

export interface Mark {
  readonly value: number
  readonly label: string
}

function numberLabel(value: number): string {
  const rounded = Number(value.toPrecision(15))
  const [plain, exponential] = [String(rounded), rounded.toExponential().replace('+', '')]
  return plain.length > 7 && exponential.length < plain.length ? exponential : plain
}

/** Multiples of 1, 2 or 5 times a power of ten; no more than `room` + 1, and at least two where they exist. */
function roundNumbers(low: number, high: number, room: number, leastStep: number): number[] {
  const rough = Math.max(high / Math.max(room, 2) - low / Math.max(room, 2), leastStep)
  const steps = [0.5, 1, 2, 5, 10]
    .map((factor) => factor * 10 ** Math.floor(Math.log10(rough)))
    .filter((step) => step >= leastStep)
  const multiples = (step: number): number[] =>
    Array.from(
      { length: Math.min(Math.floor(high / step) - Math.ceil(low / step) + 1, 100) },
      (_, i) => (Math.ceil(low / step) + i) * step,
    )
  const fitting = steps.map(multiples).filter((ticks) => ticks.length >= 2)
  return fitting.find((ticks) => ticks.length <= room + 1) ?? fitting.at(-1) ?? [low, high]
}

export function numberMarks(low: number, high: number, room: number, leastStep = 0): Mark[] {
  const values = roundNumbers(low, high, room, leastStep)
  const labels = values.map(numberLabel)
  if (labels.some((label) => label.includes('e')))
    return values.map((value) => ({
      value,
      label: value === 0 ? '0' : Number(value.toPrecision(15)).toExponential().replace('+', ''),
    }))
  const decimals = Math.max(...labels.map((label) => label.split('.')[1]?.length ?? 0))
  return values.map((value, i) => ({ value, label: decimals > 12 ? labels[i] : value.toFixed(decimals) }))
}

export function powerMarks(low: number, high: number, room: number): Mark[] {
  const [from, to] = [Math.log10(low), Math.log10(high)]
  if (to - from < 2) return numberMarks(low, high, room)
  const raised = (power: number): string =>
    String(power).replace(/./g, (char) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(char)] ?? '⁻')
  return roundNumbers(from, to, room, 1).map((power) => ({ value: 10 ** power, label: `10${raised(power)}` }))
}

/** The length of `2024-01-31T23:59:59.999` up to its year, month, day, minute and second, and what follows a round one. */
const PRECISIONS = [4, 7, 10, 16, 19, 23]
const ROUND_DATE = '0000-01-01T00:00:00.000'
const YEAR = '2024-'
const DAY_LENGTH = 10

/** In ISO's form and UTC, as short as tells them apart. A time has its day, and a day its year, where that changes. */
export function dateMarks(low: number, high: number, room: number): Mark[] {
  const dates = utcTicks(new Date(low), new Date(high), Math.max(room, 2))
  const texts = dates.map((date) => date.toISOString())
  if (texts.length === 0 || texts.some((text) => text.length > ROUND_DATE.length + 1))
    return numberMarks(low, high, room).map((mark) => ({ ...mark, label: `${mark.label} ms` }))
  const length = PRECISIONS.find((end) => texts.every((text) => ROUND_DATE.endsWith(text.slice(end, -1))))
  return texts.map((text, i) => {
    const [day, time] = text.slice(0, length).split('T')
    const isNewDay = i === 0 || texts[i - 1].slice(0, DAY_LENGTH) !== day
    const isSameYear = length === DAY_LENGTH && i > 0 && texts[i - 1].startsWith(day.slice(0, YEAR.length))
    const label = time ? (isNewDay ? `${day} ${time}` : time) : day.slice(isSameYear ? YEAR.length : 0)
    return { value: dates[i].getTime(), label }
  })
}
