// Rows of short numbers and words take a loop of their own, which hands every other row to the general one.
import fc from 'fast-check'
import { loadArray } from 'ndfile'
import { expect, test } from 'vitest'

const read = (text, options) => loadArray(Buffer.from(text), { from: 'csv', header: false, ...options })

const short = fc.stringMatching(/^-?(0|[1-9]\d{0,15}|\d{0,8}\.\d{1,9})$/)
const other = fc.constantFrom('-0', '+1', '1.', '2e3', '1.5E-2', 'NaN', ' 7', '8 ', '0.12345678901234567')
const cell = fc.oneof({ arbitrary: short, weight: 12 }, other).filter((text) => !/^-?\d{16}$/.test(text))
const table = fc
  .integer({ min: 2, max: 5 })
  .chain((width) =>
    fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 2, maxLength: 40 }),
  )

test.each([
  [',', '.', '\n'],
  [';', ',', '\r\n'],
  ['\t', '.', '\r'],
  [' ', '.', '\n'],
])('every cell has the value that Number gives it: %j, %j, %j', async (delimiter, decimal, lineEnd) => {
  const property = fc.asyncProperty(table, fc.boolean(), async (rows, isEnded) => {
    const lines = rows.map((row) => row.map((text) => text.replace('.', decimal)).join(delimiter))
    const text = lines.join(lineEnd) + (isEnded ? lineEnd : '')
    const { data } = await read(text, { delimiter, decimal, dtype: 'float64' })
    expect([...data]).toEqual(rows.flat().map(Number))
  })
  await fc.assert(property, { seed: 1, numRuns: 150 })
})

test('words among numbers keep their text, whichever loop takes their row', async () => {
  const word = fc.constantFrom(
    'alpha',
    'iota',
    'a phrase of more than sixteen bytes',
    'north',
    'né',
    'B ',
    'x"y',
    '1b',
  )
  const rows = fc.array(fc.tuple(fc.integer(), word, fc.nat(99)), { minLength: 5, maxLength: 60 })
  const property = fc.asyncProperty(rows, async (given) => {
    const text = `id,label,count\n${given.map((row) => `${row}\n`).join('')}`
    const found = (await read(text, { header: true })).toArray()
    expect(found.map(({ id, label, count }) => [Number(id), label, Number(count)])).toEqual(
      given.map(([id, label, count]) => [id, label.trim(), count]),
    )
  })
  await fc.assert(property, { seed: 1, numRuns: 100 })
})

test('quoted text keeps its commas, quotes and line breaks', async () => {
  const labels = Array.from(
    { length: 60 },
    (_, i) => ['plain', 'one, two', 'a "word"', 'naïve 😀', 'b\nc'][(i >> 1) % 5],
  )
  const text = `id,label\n${labels.map((label, i) => `${i},"${label.replaceAll('"', '""')}"\n`).join('')}`
  expect((await read(text, { header: true })).toArray().map(({ label }) => label)).toEqual(labels)
})

test('a late cell of text still finds the width of the numbers above it', async () => {
  const labels = (await read(`1,2\n${'3,-1234.567\n'.repeat(400)}4,x\n`)).toArray().map(Object.values)
  expect([labels[1][1], labels[401][1]]).toEqual(['-1234.567', 'x'])
})

test('an error names its line after rows of both kinds', async () => {
  await expect(read(`${'1,2\n3,4e0\n'.repeat(400)}5,6,7\n`)).rejects.toThrow(/line 801/)
})
