import { appendRows, array, convert, save } from 'ndfile'
import { expect, test } from 'vitest'
import { casesIn, fixture, quiet, scratchFolder } from '../support/files'
import { python, readWith, tool } from '../support/reference'

test.each([{}, { compress: true }])('h5py and h5dump read every type that we write: %o', async (options) => {
  const at = scratchFolder()
  // Those that HDF5 stores as they are; times are integers with a hint.
  const cases = casesIn(fixture('npy')).filter(
    ({ name }) => !/pickle|longdouble|version-2|^(datetime|timedelta|record-nested)/.test(name),
  )
  for (const { name, path } of cases) await convert(path, at(`${name}.h5`), { ...options, ...quiet })
  const found = readWith(
    'hdf5',
    cases.map(({ name }) => at(`${name}.h5`)),
  )
  for (const { name, variables } of cases) {
    expect(found[at(`${name}.h5`)], name).toMatchObject(variables)
    expect(tool('h5dump', [at(`${name}.h5`)], 'hdf5-tools')).toContain('DATASET "arr_0"')
  }
})

test('h5py reads true types, hints, attributes, chunks and groups', async () => {
  const path = scratchFolder()('made.h5')
  const values = {
    flags: [true, false],
    half: array([0.1], { dtype: 'float16' }),
    when: [new Date(7)],
    blob: array([Uint8Array.of(1, 0)], { dtype: 'V2' }),
    rows: array([{ pos: [1, 2], ok: true }], { dtype: 'pos:2i2,ok:bool' }),
    'deep/grid': array(
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      { layout: 'F', attrs: { units: 'm/s', long: new Float64Array(10_000).fill(2) } },
    ),
    list: ['é', [1]],
  }
  await save(path, values, { attrs: { title: 'Run' }, level: 4, chunks: [1, 2], ...quiet })
  expect(readWith('hdf5', [path])[path]).toMatchObject({
    '@title': { values: 'Run' },
    flags: { dtype: 'bool', values: [true, false] },
    'when@ndfile': { values: '{"type":{"dtype":"datetime64[ms]"}}' },
    half: { dtype: 'float16', values: [0.0999755859375] },
    when: { dtype: 'int64', values: ['7'] },
    blob: { dtype: 'opaque' },
    rows: { values: [{ pos: [1, 2], ok: true }] },
    'deep/grid': {
      values: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    },
    'deep/grid#storage': { chunks: [1, 2], gzip: 4 },
    'deep/grid@units': { values: 'm/s' },
    'deep/grid@long': { values: new Array(10_000).fill(2) },
    'list/0': { values: 'é' },
    'list@ndfile': { values: '{"kind":"list","shape":[2]}' },
  })
  expect(tool('h5dump', [path], 'hdf5-tools')).toContain('GROUP "deep"')
})

test.each([1, 64, 65, 4200])('h5py reads, and grows, an index of about %i chunks', async (count) => {
  const path = scratchFolder()('log.h5')
  const rows = Array.from({ length: count }, (_, i) => [i, -i - 1, i % 7])
  await appendRows(path, rows, { compress: true, chunks: count > 65 ? [2, 2] : [1, 3] })
  expect(readWith('hdf5', [path])[path].arr_0.values).toEqual(rows)
  python('h5py_grows.py', [path])
  await appendRows(path, [[5, 5, 5]])
  const expected = [[1, 1, 1], ...rows.slice(1), ...rows, [5, 5, 5]]
  expect(readWith('hdf5', [path])[path].arr_0.values).toEqual(expected)
})
