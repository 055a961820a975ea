import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fixture } from '../../../test/support/files'
import { decodeHcompress } from '../src/storage/codecs/hcompress'
import { decodePlio } from '../src/storage/codecs/plio'

const words = (...values) => Buffer.from(Int16Array.from(values).buffer).swap16()

test('a PLIO list may have the old header, and may end before its tile does', () => {
  const instructions = [0x0002, 0x4002, 0x1001, 0x0001, 0x5002, 0x7001]
  const expected = [0, 0, 1, 1, 0, 4097, 4096, 0]
  expect([...decodePlio(words(0, 9, 9, ...instructions), 8)]).toEqual(expected)
  expect([...decodePlio(words(0, 7, -100, 13, 0, 0, 0, ...instructions), 8)]).toEqual(expected)
})

test.each([
  ['hcompress-smooth-i2', 'dd99', 21 * 26, (bytes, count) => decodeHcompress(bytes, count, 2, true)],
  ['plio-i4', '00000007ff9c', 7 * 4, decodePlio],
])('a damaged tile of %s is refused, or gives as many pixels as it should', (name, start, count, decode) => {
  const file = readFileSync(fixture('fits', `tiles-${name}.fits`))
  const tile = file.subarray(file.indexOf(start, 0, 'hex'))
  expect(decode(tile, count)).toHaveLength(count)
  expect(() => decode(tile.subarray(0, 16), count)).toThrow(/damaged/)
  expect(() => decode(tile, 1)).toThrow(/damaged/)

  function outcome(changes) {
    const bytes = Buffer.from(tile)
    for (const [at, byte] of changes) bytes[at] = byte
    try {
      return decode(bytes, count).length
    } catch (error) {
      return error.code
    }
  }
  const changes = fc.array(fc.tuple(fc.nat(80), fc.nat(255)), { minLength: 1, maxLength: 3 })
  fc.assert(
    fc.property(changes, (chosen) => [count, 'corrupt'].includes(outcome(chosen))),
    { seed: 1, numRuns: 500 },
  )
})
