/** Strings of a fixed width, which here are little-endian and padded with NULs. */
import { CODE_UNIT_SIZES } from '../dtype/build'
import { allocateBytes, allocateStrings } from '../dtype/data'
import type { StringType, TextEncoding } from '../dtype/types'
import { NdfileError, type OnLoss } from '../errors'
import { CodeBatch, Utf8Batch } from './text-batch'

const UTF8 = new TextEncoder()

type CodeUnits = Uint8Array | Uint16Array | Uint32Array

function codeUnitsOf(bytes: Uint8Array, encoding: TextEncoding): CodeUnits {
  if (encoding === 'utf-8') return bytes
  const Units = encoding === 'utf-16' ? Uint16Array : Uint32Array
  const { buffer, byteOffset, length } =
    bytes.byteOffset % Units.BYTES_PER_ELEMENT ? new Uint8Array(bytes) : bytes
  const size = length / Units.BYTES_PER_ELEMENT
  return encoding === 'utf-16'
    ? new Uint16Array(buffer, byteOffset, size)
    : new Uint32Array(buffer, byteOffset, size)
}

export function decodeStrings(bytes: Uint8Array, type: StringType, count: number): string[] {
  const units = codeUnitsOf(bytes, type.encoding)
  const width = type.itemSize / CODE_UNIT_SIZES[type.encoding]
  const strings = allocateStrings(count)
  if (units instanceof Uint32Array) checkCodePoints(units)
  return units instanceof Uint8Array
    ? withoutPadding(units, width, count, new Utf8Batch(strings))
    : withoutPadding(units, width, count, new CodeBatch(strings))
}

function checkCodePoints(codes: Uint32Array): void {
  for (let i = 0; i < codes.length; i++)
    if (codes[i] > 0x10ffff)
      throw new NdfileError(
        'corrupt',
        `0x${codes[i].toString(16)} is not a character. The text is damaged, or not UTF-32.`,
      )
}

function withoutPadding<Units extends CodeUnits>(
  units: Units,
  width: number,
  count: number,
  batch: { add(units: Units, start: number, end: number): void; finish(): string[] },
): string[] {
  for (let i = 0; i < count; i++) {
    let end = (i + 1) * width
    while (end > i * width && units[end - 1] === 0) end--
    batch.add(units, i * width, end)
  }
  return batch.finish()
}

/** The length of the longest string, if all are ASCII. That is their width in any encoding. */
export function asciiWidth(bytes: Uint8Array, type: StringType): number | undefined {
  const units = codeUnitsOf(bytes, type.encoding)
  const width = type.itemSize / CODE_UNIT_SIZES[type.encoding]
  let longest = 0
  for (let start = 0; start < units.length; start += width) {
    for (let i = 0; i < width; i++) {
      if (units[start + i] > 0x7f) return undefined
      if (i >= longest && units[start + i] !== 0) longest = i + 1
    }
  }
  return longest
}

/** From one fixed width and encoding to another without making strings, if all are ASCII and fit. */
export function recodeAscii(
  bytes: Uint8Array,
  count: number,
  from: StringType,
  to: StringType,
): Uint8Array | undefined {
  const [fromWidth, toWidth] = [from, to].map(
    ({ itemSize, encoding }) => itemSize / CODE_UNIT_SIZES[encoding],
  )
  const used = asciiWidth(bytes, from)
  if (used === undefined || used > toWidth) return undefined
  const result = allocateBytes(count * to.itemSize)
  const [source, target] = [codeUnitsOf(bytes, from.encoding), codeUnitsOf(result, to.encoding)]
  for (let item = 0; item < count; item++)
    for (let i = 0; i < used; i++) target[item * toWidth + i] = source[item * fromWidth + i]
  return result
}

/** Writes a string whose characters take one unit each and are not NUL, and tells whether they all do. */
function writeSimple(text: string, units: CodeUnits, start: number): boolean {
  const limit = units.BYTES_PER_ELEMENT === 1 ? 0x80 : 0xd800
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code === 0 || code >= limit) return false
    units[start + i] = code
  }
  return true
}

/** Writes as many whole characters as fit, and tells whether that was all of them. */
function writeString(text: string, units: CodeUnits): boolean {
  if (units instanceof Uint8Array) return UTF8.encodeInto(text, units).read === text.length
  let at = 0
  for (const char of text) {
    const pair = char.length === 2 && units instanceof Uint16Array
    if (at + (pair ? 2 : 1) > units.length) return false
    units[at++] = pair ? char.charCodeAt(0) : (char.codePointAt(0) ?? 0)
    if (pair) units[at++] = char.charCodeAt(1)
  }
  return true
}

export function encodeStrings(strings: readonly string[], type: StringType, onLoss: OnLoss): Uint8Array {
  const bytes = allocateBytes(strings.length * type.itemSize)
  const units = codeUnitsOf(bytes, type.encoding)
  const width = type.itemSize / CODE_UNIT_SIZES[type.encoding]
  strings.forEach((text, i) => {
    if (text.length <= width && writeSimple(text, units, i * width)) return
    const whole = writeString(text, units.subarray(i * width, (i + 1) * width))
    const problem = whole ? unstorable(text, type.encoding) : `is longer than the width of ${width}`
    if (problem) onLoss(`the text ${JSON.stringify(text.slice(0, 60))} ${problem}`)
  })
  return bytes
}

function unstorable(text: string, encoding: TextEncoding): string | undefined {
  if (text.endsWith('\0')) return 'ends in NUL, which would read back as padding'
  if (encoding === 'utf-8' && /\p{Surrogate}/u.test(text))
    return 'has half of a surrogate pair, which UTF-8 lacks'
  return undefined
}

/** Half of a surrogate pair by itself takes three bytes, as U+FFFD. */
function utf8Length(text: string): number {
  let length = 0
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i) ?? 0
    length += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4
    if (code >= 0x10000) i++
  }
  return length
}

/** Code units that the longest of the strings needs. */
export function textWidth(strings: Iterable<string>, encoding: TextEncoding): number {
  let width = 0
  for (const text of strings) {
    if (text.length * (encoding === 'utf-8' ? 3 : 1) <= width) continue
    const length =
      encoding === 'utf-8' ? utf8Length(text) : encoding === 'utf-16' ? text.length : [...text].length
    width = Math.max(width, length)
  }
  return width
}
