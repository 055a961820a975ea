import { sizeOf } from '../array/shape'
import { describeType } from '../dtype/describe'
import type { DataType, FieldValue } from '../dtype/types'
import { formatElement, formatterFor } from './elements'
import { escapeUnprintable, tuple } from './quote'

/** An array of more elements than this shows `EDGE_ITEMS` at each end of each axis. */
export const SUMMARY_THRESHOLD = 1000
export const EDGE_ITEMS = 3

interface Printable {
  readonly type: DataType
  readonly shape: readonly number[]
  get(...index: number[]): FieldValue
}

export interface PrintOptions {
  /** Default 75. */
  lineWidth?: number
  /** Whether to leave out the middle of long axes. Default: where the array is large. */
  summarise?: boolean
}

/** The elements to show, nested by axis, with `undefined` where some are left out. */
type Shown = { value: FieldValue } | (Shown | undefined)[]

export function formatArray(array: Printable, options: PrintOptions = {}): string {
  if (array.shape.length === 0) return formatElement(array.get(), array.type)
  return layOut(array, options, ' ', ' ')
}

/** The form that a console shows. */
export function inspectArray(array: Printable): string {
  const { shape, type } = array
  const values = layOut(array, { lineWidth: 74 }, ', ', ' '.repeat('array(['.length))
  const size = sizeOf(shape)
  const hidesShape = size > SUMMARY_THRESHOLD || (size === 0 && shape.length > 1)
  const facts = `${hidesShape ? `shape=${tuple(shape)}, ` : ''}dtype=${escapeUnprintable(describeType(type))}`
  return `array(${values}, ${facts})`
}

function layOut(array: Printable, options: PrintOptions, separator: string, indent: string): string {
  const size = sizeOf(array.shape)
  if (size === 0) return '[]'
  const values: FieldValue[] = []
  const collect = (index: number[]): Shown => {
    if (index.length === array.shape.length) return { value: values[values.push(array.get(...index)) - 1] }
    const positions = shownPositions(array.shape[index.length], options.summarise ?? size > SUMMARY_THRESHOLD)
    return positions.map((position) => (position === undefined ? undefined : collect([...index, position])))
  }
  const shown = collect([])
  const format = formatterFor(array.type, values)

  const render = (part: Shown | undefined, axesLeft: number, indent: string, width: number): string => {
    if (!part) return '...'
    if (!Array.isArray(part)) return format(part.value)
    const items = part.map((item) => render(item, axesLeft - 1, `${indent} `, width - 1))
    if (axesLeft === 1) return `[${wrap(items, separator, indent, width - 1)}]`
    return `[${items.join(separator.trimEnd() + '\n'.repeat(axesLeft - 1) + indent)}]`
  }
  return render(shown, array.shape.length, indent, options.lineWidth ?? 75)
}

function shownPositions(length: number, summarise: boolean): (number | undefined)[] {
  const run = (start: number, count: number): number[] => Array.from({ length: count }, (_, i) => start + i)
  if (!summarise || length <= 2 * EDGE_ITEMS) return run(0, length)
  return [...run(0, EDGE_ITEMS), undefined, ...run(length - EDGE_ITEMS, EDGE_ITEMS)]
}

function wrap(words: readonly string[], separator: string, indent: string, width: number): string {
  let text = ''
  let line = indent
  words.forEach((word, i) => {
    if (line.length + word.length > width && line.length > indent.length) {
      text += `${line.trimEnd()}\n`
      line = indent
    }
    line += i + 1 < words.length ? word + separator : word
  })
  return (text + line).slice(indent.length)
}
