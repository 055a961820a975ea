// Text between fixed widths and encodings, against Node's own encoders.
import { castStored, refuseLoss, stringType, textWidth } from '@ndfile/core'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const ENCODE = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16': (text) => Buffer.from(text, 'utf16le'),
  'utf-32': (text) => Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)).buffer),
}
const encodings = fc.constantFrom(...Object.keys(ENCODE))
const textsOf = (...chars) =>
  fc.array(fc.string({ unit: fc.constantFrom(...chars), maxLength: 5 }), { minLength: 1, maxLength: 6 })
const texts = fc.oneof(textsOf('a', '\x7f', '\0b'), textsOf('a', '\x80', 'é', '€', '😀'))

function packed(strings, encoding, spare) {
  const parts = strings.map(ENCODE[encoding])
  const unit = ENCODE[encoding]('a').length
  const width = Math.max(...parts.map(({ length }) => length / unit))
  const size = Math.max(width + spare, 0) * unit
  const bytes = Buffer.concat(parts.map((part) => Buffer.concat([part], size)))
  return { width, bytes: new Uint8Array(bytes), type: stringType(encoding, size / unit) }
}

test('text is measured, and keeps its characters or is refused', () => {
  const spares = fc.integer({ min: -1, max: 2 })
  const property = fc.property(texts, encodings, encodings, spares, (strings, from, to, spare) => {
    const [source, target] = [packed(strings, from, 1), packed(strings, to, spare)]
    const cast = () =>
      castStored(source.bytes, strings.length, source.type, target.type, { onLoss: refuseLoss })
    expect(textWidth(strings, to)).toBe(target.width)
    if (spare < 0 && target.width > 0) expect(cast).toThrow(/longer than the width/)
    else expect(cast()).toEqual(target.bytes)
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})
