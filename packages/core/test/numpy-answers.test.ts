import { array } from 'ndfile/core'
import { describe, expect, test } from 'vitest'
import { describeArray, exact } from '../../../test/support/exact'
import { failure } from '../../../test/support/expected'
import { fixture, readJson } from '../../../test/support/files'
import { castStored, decode, longDoubleType, packedArray, parseType, refuseLoss, sizeOf } from '../src'
import { fromFloat16Bits, narrowToFloat16, toFloat16Bits, widenFloat16 } from '../src/binary/float16'

const answers = (name) => readJson(fixture('core', `${name}.json`))

function revive({ type, shape, hex }) {
  const parsed = parseType(type)
  return packedArray(parsed, decode(Buffer.from(hex, 'hex'), sizeOf(shape), parsed), shape, 'C')
}

test.each(['C', 'F'])('slices of a %s array select what NumPy selects', (layout) => {
  const cube = array(
    Int32Array.from({ length: 120 }, (_, i) => i),
    { shape: [4, 5, 6] },
  ).copy(layout)
  for (const [slice, expected] of Object.entries(answers('slices'))) {
    expect(describeArray(cube.slice(slice)), slice).toEqual(expected)
  }
})

describe('float16', () => {
  test('rounds once, ties to even', () => {
    const cases = answers('float16')
    const rounded = array(cases.map(([value]) => Number(value))).astype('float16')
    expect(exact(rounded.toArray())).toEqual(cases.map(([, half]) => half))
  })

  test('every bit pattern survives widening, NaN payloads too', () => {
    const all = Uint16Array.from({ length: 2 ** 16 }, (_, bits) => bits)
    expect(narrowToFloat16(widenFloat16(all))).toEqual(all)
    expect(
      all.filter((bits) => (bits & 0x7fff) <= 0x7c00 && toFloat16Bits(fromFloat16Bits(bits)) !== bits),
    ).toHaveLength(0)
  })
})

describe('long doubles', () => {
  const sample = answers('longdouble')
  const [x87, binary128] = [longDoubleType('x87'), longDoubleType('binary128')]
  const strict = { onLoss: refuseLoss, onRounding: refuseLoss }

  test('read as the nearest float64, subnormals too', () => {
    expect(describeArray(revive(sample))).toEqual(sample.nearest)
  })

  test('go to binary128 and back without a change', () => {
    const bytes = new Uint8Array(Buffer.from(sample.hex, 'hex'))
    const wide = castStored(bytes, 200, x87, binary128, strict)
    expect(exact([...decode(wide, 200, binary128)])).toEqual(sample.nearest.values)
    expect(castStored(wide, 200, binary128, x87, strict)).toEqual(bytes)
  })

  test('binary128 has its own bit layout', () => {
    const third = Buffer.from('3ffd5555555555555555555555555555', 'hex')
    expect([...decode(third, 1, longDoubleType('binary128', 16, 'big'))]).toEqual([1 / 3])
  })

  test('keep all 64 bits of an integer', () => {
    const integer = new Uint8Array(BigUint64Array.of(2n ** 64n - 1n).buffer)
    const long = castStored(integer, 1, parseType('u8'), x87, strict)
    expect(castStored(long, 1, x87, parseType('u8'), strict)).toEqual(integer)
    expect(() => castStored(long, 1, x87, parseType('i8'), strict)).toThrow(failure('lossy', /does not fit/))
  })
})

test('a cast gives what NumPy gives, and is refused exactly where that changes the value', () => {
  for (const source of answers('casts')) {
    const value = revive(source)
    for (const [target, expected] of Object.entries(source.results)) {
      const label = `${value} from ${source.type} to ${target}`
      if (expected === null)
        expect(() => value.astype(target), label).toThrow(failure('lossy', /`lossy: true`/))
      else expect(exact(value.astype(target).get()), label).toEqual(expected)
    }
  }
})

test.each(answers('printing'))('prints $type $shape as NumPy does', (sample) => {
  expect(String(revive(sample))).toBe(sample.text)
})
