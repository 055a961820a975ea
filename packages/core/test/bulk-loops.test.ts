// Loops that work on many values at once, against the runtime's own answer for each value.
import { isUtf8 } from 'node:buffer'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  bytesOf,
  castStored,
  decodeStrings,
  numberType,
  shortestDecimal,
  stringType,
  typedView,
} from '../src'
import { narrowToFloat16, toFloat16Bits } from '../src/binary/float16'

const check = (arbitrary, predicate, numRuns = 300) =>
  fc.assert(fc.property(arbitrary, predicate), { seed: 1, numRuns })

function decodedTogether(items, encoding, Units) {
  const width = Math.max(...items.map(({ length }) => length), 1)
  const units = new Units(width * items.length)
  for (const [i, item] of items.entries()) units.set(item, i * width)
  return decodeStrings(bytesOf(units), stringType(encoding, width), items.length)
}

const listsOf = (...pieces) =>
  fc.array(
    fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'large' }).map((parts) => parts.flat()),
    { minLength: 1, maxLength: 40 },
  )

test('UTF-8 strings decode together as they do apart, and any other as Latin-1', () => {
  const whole = ['a', '\0b', 'é', '€', '😀', '\ufeff'].map((text) => [...Buffer.from(text)])
  const alone = (bytes) => Buffer.from(bytes).toString(isUtf8(Buffer.from(bytes)) ? 'utf8' : 'latin1')
  check(fc.oneof(listsOf([97]), listsOf(...whole), listsOf([0xc3], [0xa9], [0xc3, 0xa9])), (items) => {
    expect(decodedTogether(items, 'utf-8', Uint8Array)).toEqual(items.map(alone))
  })
})

test('code points decode together as they do apart, halves of pairs too', () => {
  check(listsOf([97], [0, 98], [0xe9], [0xd83d], [0xde00], [0x1f600], [0x10ffff]), (items) => {
    const expected = items.map((codes) => String.fromCodePoint(...codes))
    expect(decodedTogether(items, 'utf-32', Uint32Array)).toEqual(expected)
  })
})

test.each([
  ['utf-8', Uint8Array],
  ['utf-16', Uint16Array],
])('strings keep their places across batches (%s)', (encoding, Units) => {
  const strings = Array.from({ length: 20_000 }, (_, i) => (i > 9000 && i < 19_000 ? '' : `n${i}`))
  const items = strings.map((text) => [...Buffer.from(text)])
  expect(decodedTogether(items, encoding, Units)).toEqual(strings)
})

function cast(values, from, to) {
  const losses = []
  const onLoss = (change) => losses.push(change)
  const bytes = castStored(bytesOf(values), values.length, numberType(from), numberType(to), { onLoss })
  return { result: [...typedView(bytes, to)], isLossy: losses.length > 0 }
}

const integers = fc.array(
  fc
    .tuple(fc.constantFrom(0n, 31n, 32n, 53n, 63n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
    .map(([power, off, sign]) => sign * (2n ** power + off)),
  { minLength: 1, maxLength: 3 },
)

test.each([
  ['int64', BigInt64Array],
  ['uint64', BigUint64Array],
])('%s is cast as bigints are, and each change is heard of', (from, Data) => {
  const targets = {
    float64: Number,
    int32: (value) => Number(BigInt.asIntN(32, value)),
    uint8: (value) => Number(BigInt.asUintN(8, value)),
    bool: (value) => Number(value !== 0n),
    int64: (value) => BigInt.asIntN(64, value),
    uint64: (value) => BigInt.asUintN(64, value),
  }
  check(integers, (given) => {
    const values = Data.from(given)
    for (const [to, convert] of Object.entries(targets)) {
      const result = Array.from(values, convert)
      expect(cast(values, from, to)).toEqual({
        result,
        isLossy: result.some((value, i) => BigInt(value) !== values[i]),
      })
    }
  })
})

test('a 64-bit integer is rounded to float32 once', () => {
  const beside = [-1n, 1n].flatMap((sign) => [-1n, 0n, 1n].map((off) => sign * (2n ** 53n + 2n ** 29n + off)))
  // As NumPy gives them.
  const [low, high] = [9007199254740992, 9007200328482816]
  expect(cast(BigInt64Array.from(beside), 'int64', 'float32').result).toEqual([
    -low,
    -low,
    -high,
    low,
    low,
    high,
  ])
})

test('doubles become 64-bit integers as bigints do', () => {
  check(fc.oneof(fc.double(), fc.double({ min: -(2 ** 65), max: 2 ** 65 }), fc.maxSafeInteger()), (value) => {
    const whole = Number.isFinite(value) ? BigInt.asIntN(64, BigInt(Math.trunc(value))) : 0n
    const isLossy = !Number.isInteger(value) || BigInt(value) !== whole
    expect(cast(Float64Array.of(value), 'float64', 'int64')).toEqual({ result: [whole], isLossy })
  })
})

test('a change far into an array is found', () => {
  const values = new Float32Array(10_000).fill(3).with(9001, 0.5)
  const heard = []
  castStored(bytesOf(values), values.length, numberType('float32'), numberType('int64'), {
    onLoss: (change) => heard.push(change),
  })
  expect(heard).toEqual(['the value 0.5 becomes 0 as int64'])
})

test('float32 rounds to float16 as the same double does, on each side of every tie', () => {
  const words = Int32Array.from(
    { length: 3 * 2 ** 19 },
    (_, i) => (Math.floor(i / 3) << 13) + 0xfff + (i % 3),
  )
  const floats = new Float32Array(words.buffer).filter((value) => !Number.isNaN(value))
  const halves = narrowToFloat16(floats)
  expect(floats.findIndex((value, i) => halves[i] !== toFloat16Bits(value))).toBe(-1)
})

test('a float32 gets the fewest digits that identify it', () => {
  const property = (value) => {
    const candidates = Array.from({ length: 9 }, (_, i) => Number(value.toPrecision(i + 1)))
    const digits = candidates.findIndex((candidate) => Math.fround(candidate) === value) + 1
    // At a tie, the even one is taken.
    fc.pre(!/5(0{20})(e|$)/.test(value.toPrecision(digits + 21)))
    expect(shortestDecimal(value, 'float32')).toBe(candidates[digits - 1])
  }
  const nonzero = fc
    .integer({ min: 1, max: 0x7f7fffff })
    .map((word) => new Float32Array(Int32Array.of(word).buffer)[0])
  check(nonzero, property, 5000)
})
