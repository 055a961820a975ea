/** A chunk of variable-length text: the count of strings (4), then for each its length (4) and its UTF-8. */
import { allocateStrings, decodeUtf8, encodeUtf8, NdfileError, viewOf } from '@ndfile/core'
import { damagedStream } from '../../base/stream-errors'

export function unpackText(bytes: Uint8Array, count: number): string[] {
  const view = viewOf(bytes)
  if (bytes.length < 4 + 4 * count || view.getUint32(0, true) !== count)
    throw damagedStream(`a chunk should hold ${count} strings`)
  const strings = allocateStrings(count)
  for (let [i, at] = [0, 4]; i < count; i++) {
    const end = at + 4 <= bytes.length ? at + 4 + view.getUint32(at, true) : Number.POSITIVE_INFINITY
    const text = end <= bytes.length ? decodeUtf8(bytes.subarray(at + 4, end)) : undefined
    if (text === undefined) throw damagedStream('a string is cut short, or is not UTF-8')
    strings[i] = text
    at = end
  }
  return strings
}

export function packText(strings: readonly string[]): Uint8Array {
  if (strings.some((text) => /\p{Surrogate}/u.test(text)))
    throw new NdfileError(
      'lossy',
      'a string has half of a surrogate pair, which UTF-8 lacks. Mend it, or write .npz.',
    )
  const encoded = strings.map(encodeUtf8)
  const bytes = new Uint8Array(encoded.reduce((size, { length }) => size + 4 + length, 4))
  const view = viewOf(bytes)
  view.setUint32(0, strings.length, true)
  let at = 4
  for (const text of encoded) {
    view.setUint32(at, text.length, true)
    bytes.set(text, at + 4)
    at += 4 + text.length
  }
  return bytes
}
