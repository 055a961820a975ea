import { array, convert, save } from 'ndfile'
import { expect, test } from 'vitest'
import { casesIn, fixture, quiet, scratchFolder } from '../support/files'
import { readWith, tool } from '../support/reference'

const verify = (path) => expect(tool('fitsverify', ['-q', '-e', path]), path).toContain('verification OK')
const dataOf = (found) =>
  Object.entries(found).flatMap(([key, value]) => (key.endsWith('#cards') ? [] : [value]))

test('fitsverify passes every fixture as we write it, and Astropy reads the same data', async () => {
  const at = scratchFolder()
  const cases = casesIn(fixture('fits'))
  for (const { name, path } of cases) {
    await convert(path, at(name.replace('.gz', '')), quiet)
    verify(at(name.replace('.gz', '')))
  }
  const found = readWith('fits', [
    ...cases.map(({ name }) => at(name.replace('.gz', ''))),
    fixture('fits/header.fits'),
  ])
  for (const { name, variables } of cases.filter(({ name }) => name !== 'tables.fits')) {
    expect(dataOf(found[at(name.replace('.gz', ''))]), name).toEqual(Object.values(variables))
  }

  const table = found[at('tables.fits')]
  const rows = cases.find(({ name }) => name === 'tables.fits').variables.EVENTS.values
  for (const column of Object.keys(rows[0]))
    expect(table[`1/${column}`].values, column).toEqual(rows.map((row) => row[column]))
  expect([table['1/ragged/0'].values, table['2/x'].values]).toEqual([
    [1, 2],
    [1.5, 2.5e10],
  ])

  const described = (path) =>
    found[path]['0#cards'].cards.filter(
      ([keyword]) =>
        !/^(SIMPLE|BITPIX|NAXIS|EXTEND|BSCALE|BZERO|CHECKSUM|DATASUM|LONGSTRN|UNKNOWN)/.test(keyword),
    )
  expect(described(at('header.fits'))).toEqual(described(fixture('fits/header.fits')))
})

test('Astropy reads arrays and attributes that were made in memory', async () => {
  const path = scratchFolder()('made.fits')
  const long = `${"it's ".repeat(30)}and more &`
  const values = {
    x: array([[1, 2]], { dtype: 'int8', layout: 'F' }),
    words: [['a', 'bc']],
    half: array(0.5, { dtype: 'f2' }),
    none: array([], { shape: [0, 2] }),
  }
  await save(path, values, {
    attrs: { gain: 2.5, long, 'detector name': 'CCD 1', comment: ['one', 'two'] },
    ...quiet,
  })
  verify(path)
  const found = readWith('fits', [path])[path]
  expect(found).toMatchObject({
    0: { dtype: 'int8', values: [[1, 2]] },
    '1/DATA': { values: [['a', 'bc']] },
    2: { values: [0.5] },
  })
  expect(found['0#cards'].cards).toEqual(
    expect.arrayContaining([
      ['GAIN', '2.5', ''],
      ['LONG', long, ''],
      ['detector name', 'CCD 1', ''],
      ['COMMENT', 'two', ''],
    ]),
  )
})
