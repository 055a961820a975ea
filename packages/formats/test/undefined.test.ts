import { readFileSync } from 'node:fs'
import { convert, diff, encode, load, loadArray, stats } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

const PIXELS = fixture('fits/undefined-pixels.fits')
const CELLS = fixture('fits/undefined-cells.fits')
const WITH_NAN = [
  [1, Number.NaN],
  [3, 4],
]

async function summaries(input, options = {}) {
  const results = await stats(input, { ...options, ...quiet })
  return Object.fromEntries(results.map(({ name, nan, mean }) => [name, [nan, mean]]))
}

describe.each(['U2', 'I1', 'U8'])('an undefined pixel of the image %s', (name) => {
  test('is reported when it is read, and only then', async () => {
    const { warnings, onWarning } = listener()
    await loadArray(PIXELS, { name, slice: '1', onWarning })
    expect(warnings).toEqual([])
    const image = await loadArray(PIXELS, { name, onWarning })
    expect(warnings).toEqual([expect.stringContaining(`undefined, and are read as ${image.get(0, 1)}`)])
  })

  test.each(['float16', '>f4', 'float64'])('is NaN as %s', async (as) => {
    expect((await loadArray(PIXELS, { name, as, ...quiet })).toArray()).toEqual(WITH_NAN)
  })

  test('is NaN in statistics and arithmetic', async () => {
    expect(await summaries(PIXELS, { var: name })).toEqual({ [name]: [1, 8 / 3] })
    expect((await summaries(PIXELS, { var: name, unscaled: true }))[name][0]).toBe(1)
    const output = scratchFolder()('out.npy')
    await convert(PIXELS, output, { var: name, scale: 1, ...quiet })
    expect((await loadArray(output)).toArray()).toEqual(WITH_NAN)
  })
})

test('a plot leaves an undefined pixel out', () => {
  const { stdout } = ndfile(['plot', PIXELS, '--var', 'U2'])
  expect(stdout).toContain('values 1 to 4, 1 not finite')
})

test('an undefined pixel stays so in a wider integer, and in floats made in memory', async () => {
  const output = scratchFolder()('out.fits')
  await convert(PIXELS, output, { var: 'U2', as: 'int32', ...quiet })
  expect((await loadArray(output)).toArray()).toEqual(WITH_NAN)
  const floats = (await loadArray(PIXELS, { name: 'U2', ...quiet })).astype('float32')
  expect((await loadArray(await encode(floats, { format: 'fits' }))).toArray()).toEqual(WITH_NAN)
})

test('the nulls of every kind of column are NaN in statistics', async () => {
  expect(await summaries(CELLS)).toMatchObject({
    'ROWS/id': [1, 2],
    'ROWS/count': [1, 2],
    'ROWS/pair': [1, 2],
    'ROWS/seen': [1, 0.5],
    'ROWS/sure': [0, 2 / 3],
    'ROWS/hits/0': [1, 1],
    'TEXT/n': [1, 2],
    'TEXT/m': [1, 2],
  })
})

test('each column with nulls is reported once', async () => {
  const { warnings, onWarning } = listener()
  await load(CELLS, { onWarning })
  const columns = warnings.map((warning) => /"(\w+)" has nulls/.exec(warning)[1])
  expect(columns.sort()).toEqual(['count', 'hits', 'id', 'm', 'n', 'pair', 'seen'])
})

test('a cast of a table gives NaN in its floats, and follows the other fields to their new names', async () => {
  const table = await loadArray(CELLS, { name: 'TEXT', as: 'a:f4,b:i8', ...quiet })
  expect(table.get(1)).toEqual({ a: Number.NaN, b: -(2n ** 31n) })
  expect(Object.keys(table.attrs).filter((name) => name.startsWith('undefined'))).toEqual([
    'undefined_value:b',
  ])
})

test.each([
  ['images', PIXELS, undefined],
  ['a binary table', CELLS, 'ROWS'],
  ['an ASCII table', CELLS, 'TEXT'],
])('undefined values of %s survive a trip through HDF5', async (_, path, name) => {
  const at = scratchFolder()
  await convert(path, at('a.h5'), { var: name, ...quiet })
  const { warnings, onWarning } = listener()
  await convert(at('a.h5'), at('a.fits'), { onWarning })
  expect(warnings).toContainEqual(expect.stringContaining('as NaN'))
  const expected = await summaries(path, { var: name })
  expect(await summaries(at('a.h5'))).toEqual(expected)
  expect(Object.values(await summaries(at('a.fits'))).sort()).toEqual(Object.values(expected).sort())
  expect(await diff(path, at('a.h5'), { var: name, ...quiet })).toMatchObject({ equal: true })
})

test('a header that was kept without a marker still gives FITS its nulls', async () => {
  const output = scratchFolder()('out.fits')
  const { warnings, onWarning } = listener()
  await convert(fixture('exchange/kept-headers.h5'), output, { onWarning })
  expect(warnings).toEqual([expect.stringMatching(/BLANK or TNULLn says: ROWS, SCALED, STORED/)])
  expect(await summaries(output)).toEqual({
    PRIMARY: [1, 32767],
    STORED: [1, -1],
    'ROWS/id': [1, 2],
    'ROWS/count': [1, 3],
  })
})

test.each(['npz', 'mat', 'csv'])('the user is told that %s cannot mark them', async (extension) => {
  const { warnings, onWarning } = listener()
  await convert(CELLS, scratchFolder()(`out.${extension}`), { var: 'TEXT', onWarning })
  expect(warnings).toContainEqual(expect.stringMatching(/cannot mark undefined values.*= -99 of TEXT/))
})

test('lossy tiles that may have had undefined pixels are reported', async () => {
  const { warnings, onWarning } = listener()
  const bytes = readFileSync(fixture('fits/tiles-hcompress-scaled-i2.fits'))
  bytes.write('BLANK   = -32768'.padEnd(80), bytes.indexOf('ZEXTEND ='))
  await loadArray(bytes, { onWarning })
  expect(warnings).toEqual([expect.stringContaining('does not keep undefined pixels')])
})
