/** The pieces of SVG. Text from a file passes through `text`, which keeps it text. */
import { escapeUnprintable } from '@ndfile/core'
import { displayWidth, shortened } from '../render/style'
import type { Colour } from './colours'

type Attributes = Readonly<Record<string, string | number>>

export const FONT_SIZE = 12
const LONGEST_TEXT = 80

export function rounded(length: number): string {
  return String(Math.round(length * 100) / 100)
}

export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : value}"`,
  )
  return `<${name}${pairs.join('')}${children.length > 0 ? `>${children.join('\n')}</${name}>` : '/>'}`
}

function printable(words: string): string {
  // XML has no way to hold these.
  return shortened(escapeUnprintable(words), LONGEST_TEXT).replace(/[\ufffe\uffff]|\p{Surrogate}/gu, '\ufffd')
}

export function text(words: string, attributes: Attributes): string {
  const escaped = printable(words).replace(/[<>&]/g, (char) => `&#${char.charCodeAt(0)};`)
  return words === '' ? '' : element('text', attributes, escaped)
}

/** An estimate for DejaVu Sans, which is wider than what stands in for it. */
export function widthOf(words: string, size = FONT_SIZE): number {
  const shown = printable(words)
  const count = (pattern: RegExp): number => shown.match(pattern)?.length ?? 0
  return (
    size *
    (0.64 * displayWidth(shown) -
      0.27 * count(/[ijlftr .,:;|()[\]/-]/g) +
      0.1 * count(/[A-Z−]/g) +
      0.3 * count(/[mwMW%]/g))
  )
}

export function hex(colour: Colour): string {
  return `#${colour.map((level) => level.toString(16).padStart(2, '0')).join('')}`
}
