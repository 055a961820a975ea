/** Numbers that are read from their bytes are those that `Number` gives. */
import fc from 'fast-check'
import { loadArray } from 'ndfile'
import { expect, test } from 'vitest'
import { CellParser, POINT } from '../src/format/text/cells'
import { CELL } from '../src/format/text/kinds'
import { cellMachine } from '../src/format/text/machine'

const sample = (arbitrary, numRuns) => fc.sample(fc.noBias(arbitrary), { seed: 18, numRuns })
const significands = fc.bigInt(2n ** 52n, 2n ** 53n - 1n)
const doubles = (least, most) =>
  fc
    .tuple(significands, fc.integer({ min: least, max: most }))
    .map(([m, e]) => (Number(m) / 2 ** 52) * 2 ** e)

function misread(texts) {
  const parser = new CellParser({ decimal: POINT })
  return texts.filter((text) => {
    const kind = parser.parse(Buffer.from(text), 0, text.length)
    return kind !== CELL.real || !Object.is(parser.value, Number(text))
  })
}

/** The point halfway above m × 2^e, cut to so many digits, and its neighbours in the last of them. */
function nearHalfway(m, e, length) {
  const odd = 2n * m + 1n
  const exact = String(e > 0 ? odd << BigInt(e - 1) : odd * 5n ** BigInt(1 - e))
  const power = exact.length - 1 + Math.min(e - 1, 0)
  return [-1n, 0n, 1n].map((step) => {
    const digits = String(BigInt(exact.padEnd(length, '0').slice(0, length)) + step)
    return `${digits[0]}.${digits.slice(1)}e${power}`
  })
}

test('doubles of any size, at any number of digits', () => {
  const cases = sample(fc.tuple(doubles(-1074, 1022), fc.nat(40)), 10_000)
  expect(misread(cases.flatMap(([x, places]) => [x.toExponential(places), (-x).toExponential(18)]))).toEqual(
    [],
  )
})

test('decimals without an exponent', () => {
  const cases = sample(fc.tuple(doubles(-90, 68), fc.integer({ min: 1, max: 45 })), 10_000)
  expect(misread(cases.map(([x, places]) => x.toFixed(places)))).toEqual([])
})

test.each([
  ['of any size', -1074, 970],
  ['that few digits spell in full', -12, 30],
])('points halfway between doubles, %s', (_, min, max) => {
  const cases = sample(
    fc.tuple(significands, fc.integer({ min, max }), fc.integer({ min: 16, max: 40 })),
    5000,
  )
  expect(misread(cases.flatMap(([m, e, length]) => nearHalfway(m, e, length)))).toEqual([])
})

test('the ends of the range', () => {
  const inside = ['4.9e-324', '2.4703282292062328e-324', '2.2250738585072011e-308', '1.7976931348623158e308']
  const awkward = [
    '1e23',
    '-0e999',
    '-0.000000000000000000000000',
    '9007199254740993.0',
    `1.${'0'.repeat(400)}1`,
  ]
  expect(misread([...inside, ...awkward])).toEqual([])
  const parser = new CellParser({ decimal: POINT })
  for (const beyond of ['1.7976931348623159e308', '2.4703282292062327e-324', `1e${'9'.repeat(400)}`])
    expect(parser.parse(Buffer.from(beyond), 0, beyond.length)).toBe(CELL.text)
})

test('17 and 19 digits need no string, and a tie does', () => {
  const isDecided = (text) => {
    const { calls, bytes, start } = cellMachine(64)
    bytes.set(Buffer.from(`${text}\0`), start)
    return calls.classify(start, start + text.length, POINT) === CELL.real
  }
  const texts = sample(doubles(-800, 40), 1000).flatMap((x) => [x.toExponential(16), x.toExponential(18)])
  expect(texts.filter((text) => !isDecided(text))).toEqual([])
  expect(isDecided('9.007199254740993e15')).toBe(false)
})

test('a table whose numbers grow longer', async () => {
  const texts = sample(doubles(-10, 40), 2000).map((x, i) => (i % 2 ? x : -x).toFixed(Math.floor(i / 100)))
  const { data } = await loadArray(Buffer.from(`${texts.join('\n')}\n`), { from: 'csv' })
  expect([...data]).toEqual(texts.map(Number))
})
