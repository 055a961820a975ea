import { array, convert, load, save } from 'ndfile'
import { expect, test } from 'vitest'
import { casesIn, fixture, listener, quiet, scratchFolder } from '../support/files'
import { readWith } from '../support/reference'

const modern = (name) => fixture('netcdf4', name)
const MODERN = ['packed.nc', 'groups.nc', 'square.nc'].map(modern)

/** Converts with each of the options, and gives what the reference libraries find in the outputs. */
async function outputs(jobs) {
  const at = scratchFolder()
  const paths = jobs.map(([, name], i) => at(`${i}-${name}`))
  for (const [i, [input, , options]] of jobs.entries())
    await convert(input, paths[i], { ...quiet, ...options })
  const found = readWith('netcdf', paths)
  return paths.map((path) => found[path])
}

test('a copy reads as its source does', async () => {
  const sources = [...casesIn(fixture('netcdf')).map(({ path }) => path), ...MODERN]
  const jobs = [
    ...sources.map((path) => [path, 'copy.nc']),
    ...sources.map((path) => [path, 'small.nc', { compress: true }]),
    ...MODERN.map((path) => [path, 'copy.h5']),
  ]
  const expected = readWith('netcdf', sources)
  for (const [i, found] of (await outputs(jobs)).entries())
    expect(found, jobs[i].join()).toEqual(expected[jobs[i][0]])
})

test('HDF5 keeps labels, and every scale of an axis', async () => {
  const [copy, turned] = await outputs([
    [modern('scales.h5'), 'scales.h5'],
    [modern('scales.h5'), 'scales.h5', { var: 'labelled', transpose: true }],
  ])
  expect(copy).toEqual(readWith('netcdf', [modern('scales.h5')])[modern('scales.h5')])
  expect(turned).toEqual({ labelled: ['channel', ''].map((label) => ({ label, scales: [] })) })
})

test.each(['nc', 'h5'])('axes in .%s keep their own coordinates, and get no others', async (extension) => {
  const square = (options) => [modern('square.nc'), `out.${extension}`, options]
  const [turned, reversed, row, alone, scaled, classic] = await outputs([
    square({ transpose: true }),
    square({ slice: '::-1' }),
    square({ slice: '1' }),
    square({ var: ['v', 'lon'] }),
    [modern('packed.nc'), `out.${extension}`, { var: 't', scale: 0.01 }],
    [fixture('netcdf/classic.nc'), `out.${extension}`, { var: ['v', 'lat', 'time'] }],
  ])
  expect(turned.v.xarray).toMatchObject({ dims: ['lon', 'lat'], coords: ['lat', 'lon'] })
  expect(reversed.v.xarray).toMatchObject({ dims: ['lat', 'lon_2'], coords: ['lat'] })
  expect(reversed.lat.values).toEqual([70, 60, 50])
  expect(row.v.xarray).toMatchObject({ dims: ['lon_2'], coords: [], values: [3, 4, 5] })
  expect(alone.v.xarray).toMatchObject({ dims: ['lat', 'lon'], coords: ['lon'] })
  expect(scaled.t.xarray).toMatchObject({ dims: ['x'], values: [685 * 0.01, 785 * 0.01, 'NaN'] })
  expect(classic.v).toMatchObject({ dims: ['time', 'lat', 'lon'], unlimited: [true, false, false] })
})

test('load and save keep axes, and fill values get their type back', async () => {
  const at = scratchFolder()
  await save(at('packed.nc'), await load(fixture('netcdf/packed.nc'), quiet), quiet)
  const { v, lat, lon } = await load(modern('square.nc'))
  const { warnings, onWarning } = listener()
  await save(
    at('part.nc'),
    { v: v.slice('1:, :2').T, lat: lat.slice('1:'), lon: lon.slice('1:') },
    { onWarning },
  )
  const found = readWith('netcdf', [at('packed.nc'), at('part.nc')])
  const { t, late, ranged } = found[at('packed.nc')]
  expect(t).toMatchObject({
    dims: ['x'],
    mask: [false, false, true],
    attrs: { _FillValue: { dtype: 'int16' } },
  })
  expect([late.unlimited, ranged.mask]).toEqual([[true], [true, false, true]])
  expect(found[at('part.nc')].v.xarray).toMatchObject({ dims: ['lon_2', 'lat'], coords: ['lat'] })
  expect(warnings).toEqual([expect.stringMatching(/axes are renamed.*lon of v to lon_2/)])
})

test('types that NetCDF lacks follow the conventions', async () => {
  const path = scratchFolder()('made.nc')
  const values = {
    square: array([1, 2, 3, 4], { shape: [2, 2], layout: 'F', attrs: { on: true, names: ['a', 'é'] } }),
    flags: [true, false],
    z: [{ re: 1, im: 2 }],
    when: array([86_400n, -(2n ** 63n)], { dtype: 'M8[s]' }),
    month: array([1n], { dtype: 'M8[M]' }),
    span: array([3n], { dtype: 'm8[10ms]' }),
    words: array(['é', 'abc'], { dtype: 'S4' }),
    text: 'one',
    half: array([0.5], { dtype: 'float16' }),
    none: array([], { shape: [0, 3] }),
    marked: array([1, -1], { dtype: 'int16', attrs: { undefined_value: -1 } }),
    rows: array([{ pos: [1, 2], ok: true }], { dtype: 'pos:2i2,ok:bool', dims: ['row'] }),
    list: ['é', [1]],
    ' odd': 1,
  }
  await save(path, values, quiet)
  expect(readWith('netcdf', [path])[path]).toMatchObject({
    square: {
      dims: ['phony_dim_0', 'phony_dim_1'],
      xarray: {
        values: [
          [1, 3],
          [2, 4],
        ],
      },
      attrs: { on: { values: 1 }, names: { values: ['a', 'é'] } },
    },
    flags: { xarray: { dtype: 'bool', values: [true, false] } },
    z: { values: [[1, 2]], dims: [expect.any(String), 'complex'] },
    when: { xarray: { dtype: 'datetime64', values: ['86400000000000', '-9223372036854775808'] } },
    month: { xarray: { values: [String(31n * 86_400n * 10n ** 9n)] } },
    span: { xarray: { dtype: 'timedelta64', values: ['30000000'] } },
    words: { xarray: { values: ['é', 'abc'] } },
    text: { values: 'one' },
    half: { dtype: 'float32', values: [0.5] },
    none: { shape: [0, 3] },
    marked: { mask: [false, true] },
    'rows/pos': { values: [[1, 2]], dims: ['row', expect.any(String)] },
    'rows/ok': { xarray: { values: [true], dims: ['row'] } },
    'list/0': { values: 'é' },
    '_ odd': { values: 1 },
  })
})
