import { copyFileSync, readFileSync } from 'node:fs'
import { appendArray, array, convert, encode, load, loadArray, open, save, stats } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { describeFile, failure } from '../../../test/support/expected'
import { fixture, listener, quiet, readJson, scratchFolder } from '../../../test/support/files'

const classic = (name) => fixture('netcdf', `${name}.nc`)
const modern = (name) => fixture('netcdf4', `${name}.nc`)
const meaningOf = (path) => readJson(path.replace(/nc$/, 'meaning.json'))

describe('classic files', () => {
  test.each([
    ['classic', 4],
    ['lone-record', 4],
    ['cdf5', 8],
  ])('%s has the same records when it is streamed', async (name, countSize) => {
    const bytes = readFileSync(classic(name)).fill(0xff, 4, 4 + countSize)
    expect(await describeFile(bytes)).toEqual(readJson(`${classic(name)}.json`).variables)
  })

  test('a record variable is sliced in place', async () => {
    const { values } = readJson(`${classic('classic')}.json`).variables.v
    const part = await loadArray(classic('classic'), { name: 'v', slice: '::-2, 1' })
    expect([part.toArray(), part.dims]).toEqual([
      [values[3][1], values[1][1]],
      ['time', 'lon'],
    ])
  })

  test('one that is cut short says so, and keeps what is whole', async () => {
    const bytes = readFileSync(classic('classic'))
    await expect(load(bytes.subarray(0, 100))).rejects.toThrow(failure('truncated', /inside its header/))
    await expect(load(bytes.subarray(0, -8))).rejects.toThrow(failure('truncated', /cut short/))
    expect((await loadArray(bytes.subarray(0, -8), { name: 'lat' })).toArray()).toEqual([50, 60, 70])
  })

  test('an append is refused, with the remedy', async () => {
    const path = scratchFolder()('old.nc')
    copyFileSync(classic('classic'), path)
    await expect(appendArray(path, { more: [1] })).rejects.toThrow(failure('unsupported', /writes NetCDF-4/))
  })

  test('NetCDF-4 is reported as HDF5', async () => {
    const formatOf = async (path) => (await open(readFileSync(path), { from: 'netcdf' })).format
    expect([await formatOf(classic('packed')), await formatOf(modern('packed'))]).toEqual(['netcdf', 'hdf5'])
  })
})

test.each([classic('packed'), classic('cdf5'), modern('packed'), modern('groups')])(
  'unpack gives the values and axes of netCDF4-python: %s',
  async (path) => {
    const { unpacked, dims } = meaningOf(path)
    expect(await describeFile(path, { unpack: true })).toMatchObject(unpacked)
    const variables = (await (await open(readFileSync(path), { unpack: true })).list()).filter(
      ({ name }) => !name.includes('/'),
    )
    expect(Object.fromEntries(variables.map(({ name, dims = [] }) => [name, dims]))).toEqual(dims)
  },
)

describe.each([classic('packed'), modern('packed')])('%s', (path) => {
  test('without unpack, values are as stored, with a warning', async () => {
    const { warnings, onWarning } = listener()
    const { t, u } = await load(path, { var: ['t', 'u', 'plain'], onWarning })
    expect([t.toArray(), u.get(1)]).toEqual([[685, 785, -32767], -25536])
    expect(warnings.filter((warning) => warning.includes('`unpack: true`'))).toHaveLength(2)
    expect((await loadArray(path, { name: 't', unpack: true })).attrs).toEqual(
      expect.not.objectContaining({ scale_factor: 0.01 }),
    )
  })

  test('a fill value is undefined', async () => {
    expect(await stats(path, { var: 'counts', ...quiet })).toMatchObject([{ nan: 1, min: 1 }])
    expect((await loadArray(path, { name: 'counts', as: 'float32', ...quiet })).toArray()).toEqual([
      1,
      Number.NaN,
      3,
    ])
  })

  test('scaling drops the attributes that it makes false', async () => {
    const output = scratchFolder()('t.h5')
    const { warnings, onWarning } = listener()
    await convert(path, output, { var: 't', scale: 0.5, onWarning })
    const t = await loadArray(output)
    expect([t.toArray(), t.dims, t.attrs.long_name]).toEqual([[342.5, 392.5, Number.NaN], ['x'], 'air'])
    expect(Object.keys(t.attrs).join()).not.toMatch(/scale_factor|add_offset|_FillValue/)
    expect(warnings).toContainEqual(expect.stringMatching(/dropped: scale_factor, add_offset, _FillValue/))
  })
})

describe('dims', () => {
  test.each([
    [{ transpose: true }, ['lon', 'lat']],
    [{ slice: '0' }, ['lon']],
    [{ reshape: '-1' }, undefined],
    [{ slice: ':, :2', pairs: true }, ['lat']],
    [{ stack: true }, [null, 'lat', 'lon']],
    [{ concat: true }, ['lat', 'lon']],
  ])('follow %o', async (options, dims) => {
    const at = scratchFolder()
    const inputs = options.stack || options.concat ? [modern('square'), modern('square')] : modern('square')
    await convert(inputs, at('v.h5'), { var: 'v', ...options, ...quiet })
    expect((await loadArray(at('v.h5'))).dims).toEqual(dims)
  })

  test('that differ between joined arrays are dropped', async () => {
    const output = scratchFolder()('out.nc')
    const { warnings, onWarning } = listener()
    await convert(modern('square'), output, { var: 'l*', stack: true, onWarning })
    expect((await loadArray(output)).dims).toBeUndefined()
    expect(warnings).toContainEqual(expect.stringMatching(/differ in the name of axis 0.*lon, lat/))
  })

  test.each(['hdf5', 'netcdf'])('are kept by %s, which lists no array for them', async (format) => {
    const named = array([[1, 2]], { dims: ['row', null] })
    const loaded = await load(await encode({ named, plain: [1] }, { format }))
    expect(Object.entries(loaded).map(([name, { dims }]) => [name, dims])).toEqual([
      ['named', ['row', null]],
      ['plain', undefined],
    ])
  })

  test('of an appended array are labels', async () => {
    const path = scratchFolder()('grown.nc')
    copyFileSync(modern('square'), path)
    await appendArray(path, (await loadArray(path, { name: 'v' })).T, { name: 'w', ...quiet })
    expect((await loadArray(path, { name: 'w' })).dims).toEqual(['lon', 'lat'])
  })

  test('are shown by info', () => {
    expect(ndfile(['info', modern('square')]).stdout).toMatch(/v +float64 +3 × 3 .*\(lat, lon\)/)
    const { variables } = JSON.parse(ndfile(['info', fixture('netcdf4/scales.h5'), '--json']).stdout)
    expect(variables.find(({ name }) => name === 'data').dims).toEqual(['shot', 'metres'])
  })
})

test('force replaces an earlier .nc, but no HDF5 file that may be an input', async () => {
  const at = scratchFolder()
  for (const name of ['a.h5', 'b.h5', 'c.h5', 'out.nc']) await save(at(name), { [name[0]]: [1] })
  const options = { to: 'netcdf', force: true }
  await convert([at('a.h5'), at('b.h5')], at('out.nc'), options)
  expect(Object.keys(await load(at('out.nc')))).toEqual(['a', 'b'])
  await expect(convert([at('a.h5'), at('b.h5')], at('c.h5'), options)).rejects.toThrow(/another output/)
  await expect(convert(at('a.h5'), at('c.h5'), options)).rejects.toThrow(/another output/)
})
