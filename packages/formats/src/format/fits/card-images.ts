/** Writes cards. Whatever a name or a text holds, it stays inside its own card. */
import { isComplexValue } from '@ndfile/core'
import { CARD_SIZE, type CardValue } from './cards'

/** Headers hold printable ASCII only. */
export function toAscii(text: string): string {
  return text.replace(/[^ -~]/g, (char) =>
    char === '\n' ? '\\n' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

export function isShortKeyword(name: string): boolean {
  return /^[\w-]{1,8}$/.test(name)
}

/** Leaves room for any number, or for the start of a string. */
export function canBeKeyword(name: string): boolean {
  return /^[!-<>-~]([ -<>-~]{0,42}[!-<>-~])?$/.test(name)
}

function fill(text: string): string {
  return text.slice(0, CARD_SIZE).padEnd(CARD_SIZE)
}

function formatReal(value: number): string {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) return String(value)
  const text = Object.is(value, -0) ? '-0' : Math.abs(value) >= 1e16 ? value.toExponential() : String(value)
  return text.toUpperCase().replace(/^(-?\d+)(E|$)/, '$1.0$2')
}

function formatValue(value: Exclude<CardValue, string>): string {
  if (isComplexValue(value)) return `(${formatReal(value.re)}, ${formatReal(value.im)})`
  if (typeof value === 'boolean') return value ? 'T' : 'F'
  return typeof value === 'number' ? formatReal(value) : String(value ?? '')
}

/** One card, or for a long string several; `undefined` if the value does not fit. A long comment is cut. */
export function cardImage(keyword: string, value: CardValue, comment = ''): string | undefined {
  const short = isShortKeyword(keyword)
  const start = short ? `${keyword.toUpperCase().padEnd(8)}= ` : `HIERARCH ${keyword} = `
  const remark = comment === '' ? '' : ` / ${toAscii(comment)}`
  if (typeof value !== 'string') {
    const text = start + formatValue(value).padStart(short ? 20 : 0)
    return text.length <= CARD_SIZE ? fill(text + remark) : undefined
  }

  const text = toAscii(value).replaceAll("'", "''")
  if (start.length + text.length + 2 <= CARD_SIZE && !text.endsWith('&')) {
    return fill(start + `'${text.padEnd(short && text !== '' ? 8 : 0)}'`.padEnd(short ? 20 : 0) + remark)
  }
  const lines = [`${start}'`]
  // A doubled quote is never split between cards.
  for (const char of text.match(/''|./g) ?? []) {
    if (lines[lines.length - 1].length + char.length + 2 > CARD_SIZE) lines.push("CONTINUE  '")
    lines[lines.length - 1] += char
  }
  const needsOwnCard = remark !== '' || text.endsWith('&')
  if (needsOwnCard) lines.push("CONTINUE  '")
  return lines.map((line, i) => fill(i + 1 < lines.length ? `${line}&'` : `${line}'${remark}`)).join('')
}

export function commentaryImages(keyword: string, text: string): string {
  const pieces = text.split(/\r?\n/).flatMap((line) => toAscii(line).match(/.{1,72}/g) ?? [''])
  return pieces.map((piece) => fill(keyword.padEnd(8) + piece)).join('')
}
