import { readFileSync } from 'node:fs'
import { array, convert, diff, encode, load, loadArray, loadSparse, stats } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { fixture, listener, quiet, readJson, scratchFolder } from '../../../test/support/files'

const file = (name) => fixture('tables', name)
const expected = readJson(file('expected.json'))
const bytes = (text) => new TextEncoder().encode(text)
const csv = async (value) => new TextDecoder().decode(await encode(value, { format: 'csv', ...quiet }))

const FORMS = [
  ['matrix.csv', 'arr_0/v'],
  ['swapped.csv', 'arr_0/v'],
  ['records.npy', 'arr_0/v'],
  ['records.fits', 'LOG/v'],
  ['structs.mat', 'log/v'],
  ['columns.npz', 'v'],
]

function expectFigures(result, { mean, std, counts }) {
  expect(result.mean).toBeCloseTo(mean, 14)
  expect(result.std).toBeCloseTo(std, 14)
  expect(result.histogram.counts).toEqual(counts)
}

describe.each(FORMS)('%s', (name, path) => {
  test('a column goes by its path or its own name', async () => {
    for (const column of [path, 'v'])
      expect((await loadArray(file(name), { name: column })).toArray()).toEqual(expected.v)
    const part = await loadArray(file(name), { name: 'v', slice: '::-2' })
    expect(part.toArray()).toEqual([4, 2, 0].map((i) => expected.v[i]))
    expect((await load(file(name), { var: 'v' })).v.toArray()).toEqual(expected.v)
    await expect(loadArray(file(name), { name: 'w' })).rejects.toThrow(path)
  })

  test('stats has each column', async () => {
    expectFigures(
      (await stats(file(name))).find((result) => result.name === path),
      expected.ofV,
    )
  })

  test('equals the table as text, and goes to text as rows', async () => {
    expect(await diff(file(name), file('matrix.csv'))).toMatchObject({ equal: true })
    expect(await diff(file('swapped.csv'), file(name))).toMatchObject({ equal: true })
    const out = scratchFolder()('out.csv')
    await convert(file(name), out, { var: ['t', 'v'], ...quiet })
    expect(readFileSync(out, 'utf8').trimEnd().split('\n')).toHaveLength(6)
    expect((await loadArray(out)).field('v').toArray()).toEqual(expected.v)
  })
})

test('a column of an HDF5 dataset is not copied as the whole dataset', async () => {
  const path = scratchFolder()
  await convert(file('records.npy'), path('in.h5'), quiet)
  await convert(path('in.h5'), path('out.h5'), { var: 'v', ...quiet })
  expect((await loadArray(path('out.h5'))).toArray()).toEqual(expected.v)
})

test('with two tables, a column needs its path', async () => {
  const rows = [{ x: 1 }, { x: 2 }]
  const two = await encode({ a: rows, b: rows }, { format: 'mat' })
  await expect(loadArray(two, { name: 'x' })).rejects.toThrow('Did you mean "a/x"')
  expect((await loadArray(two, { name: 'b/x' })).toArray()).toEqual([1, 2])
})

test('field follows the columns through views', () => {
  const table = array(
    [
      [1, 2],
      [3, 4],
    ],
    { attrs: { columns: ['a', 'b'] } },
  )
  expect(table.slice(':, ::-1').field('a').toArray()).toEqual([1, 3])
  expect(table.slice('1:, 1:').field('b').toArray()).toEqual([4])
  expect(() => table.T.field('a')).toThrow('no field')
})

test('row objects go to CSV as rows, with gaps, mixed types and nesting', async () => {
  expect(
    await csv([
      { t: 1, v: 'a' },
      { v: 'b,c', t: 2 },
    ]),
  ).toBe('t,v\n1,a\n2,"b,c"\n')
  expect(
    await csv([
      { t: -1.5, at: { x: 3 } },
      { t: 'late', at: { x: 4 }, n: 7 },
    ]),
  ).toBe('t,at/x,n\n-1.5,3,""\nlate,4,7\n')
})

test('stats keeps the stored arrays first', async () => {
  const names = async (name) => (await stats(file(name))).map((result) => result.name)
  expect(await names('matrix.csv')).toEqual(['arr_0', 'arr_0/t', 'arr_0/v'])
  expect(await names('sparse.mat')).toEqual(['S/data', 'S/indices', 'S/indptr', 'S/shape', 'S'])
})

describe('diff of tables', () => {
  const compare = (a, b, options = {}) => diff(bytes(a), bytes(b), { from: 'csv', ...options })

  test('names the column, after the entry for the whole array', async () => {
    expect(await compare('a,b\n1,2\n3,4\n', 'a,b\n1,2\n3,5\n')).toMatchObject({
      compared: 1,
      differences: [
        { name: 'arr_0', first: { index: [1, 1] } },
        { name: 'arr_0/b', first: { index: [1] } },
      ],
    })
    expect((await compare('a,b\n1,2\n3,4\n', 'a,b\n1,2\n3,5\n', { var: 'a' })).equal).toBe(true)
    expect((await compare('a,b\n1,2\n', 'b,a\n1,2\n')).equal).toBe(false)
  })

  test('pairs a single column with a vector of its name', async () => {
    const text = await encode({ x: array([[1.5], [2]], { attrs: { columns: ['x'] } }) }, { format: 'csv' })
    expect((await diff(text, await encode({ x: [1.5, 2] }, { format: 'npz' }))).differences).toEqual([])
    expect((await loadArray(text)).field('x').toArray()).toEqual([1.5, 2])
  })

  test('goes by position where names cannot pair', async () => {
    const heard = listener()
    expect((await compare('a,b\n1,2\n3,4\n', '1,2\n3,4\n')).equal).toBe(true)
    expect((await compare('a,b\n1,2\n', 'c,d\n1,2\n', heard)).equal).toBe(true)
    expect(heard.warnings).toEqual([expect.stringContaining('by position')])
  })

  test('compares attributes on request', async () => {
    const [a, b] = await Promise.all(
      [
        { units: 'V', gain: 2, note: 'x' },
        { units: 'mV', gain: 2n },
      ].map((attrs) => encode({ x: array([1], { attrs }) }, { format: 'hdf5', attrs: { run: attrs.units } })),
    )
    expect((await diff(a, b)).equal).toBe(true)
    const { differences } = await diff(a, b, { attrs: true })
    expect(differences).toHaveLength(3)
    expect(differences).toEqual(
      expect.arrayContaining([
        { name: '/', kind: 'attribute', attribute: 'run', a: 'V', b: 'mV' },
        { name: 'x', kind: 'attribute', attribute: 'units', a: 'V', b: 'mV' },
        { name: 'x', kind: 'attribute', attribute: 'note', a: 'x' },
      ]),
    )
  })
})

describe('a sparse matrix', () => {
  test.each(['sparse.mat', 'csr.npz'])(
    'in %s has the figures of the dense one, and equals it',
    async (name) => {
      const result = (await stats(file(name))).at(-1)
      expect(result).toMatchObject({ shape: [30, 50], count: 1500 })
      expectFigures(result, expected.ofS)
      for (const other of ['dense.npy', 'sparse.mat', 'csr.npz'])
        expect((await diff(file(name), file(other))).differences).toEqual([])
    },
  )

  test('differs at a row and a column', async () => {
    for (const name of ['sparse.mat', 'csr.npz', 'dense.npy'])
      expect((await diff(file(name), file('changed.mat'))).differences.at(-1)).toMatchObject({
        name: 'S',
        count: 2,
        first: { index: [7, 40] },
        largest: { index: [20, 3] },
      })
  })

  test('is sliced and transposed', async () => {
    const out = scratchFolder()('out.mat')
    await convert(file('sparse.mat'), out, { slice: '::-2, 3:40', transpose: true, ...quiet })
    const dense = await loadArray(file('dense.npy'), { slice: '::-2, 3:40' })
    expect((await loadSparse(out)).toDense().toArray()).toEqual(dense.T.toArray())
  })

  test('of 10¹³ elements is never made dense', async () => {
    expect((await stats(file('vast.npz'))).at(-1)).toMatchObject({
      count: 1e13,
      min: -2,
      max: 4,
      mean: 2e-13,
    })
    expect((await diff(file('vast.npz'), file('vast.npz'))).equal).toBe(true)
  })
})

describe('a bare name means the same to a schema as to `name`', () => {
  const rows = [{ x: 1 }, { x: 2 }]
  test.each([
    ['in a group', { run: { rows, note: 'a' } }, 'x'],
    ['beside a struct of settings', { rows, meta: { gain: 2, rate: 50 } }, 'x'],
    ['beside a struct of one vector', { rows, axis: { t: [1, 2, 3] } }, 'x'],
    ['with a path inside a column', { rows: rows.map((at) => ({ at })) }, 'at/x'],
  ])('%s', async (_, value, name) => {
    const mat = await encode(value, { format: 'mat' })
    expect((await loadArray(mat, { name })).toArray()).toEqual([1, 2])
    expect(await load(mat, { schema: { [name]: 'number[]' } })).toEqual({ [name]: [1, 2] })
  })
})

test('records equal a struct of MATLAB vectors, but not records of another shape', async () => {
  const records = await loadArray(file('records.npy'))
  const vectors = { log: { t: records.field('t'), v: records.field('v').reshape([-1, 1]) } }
  const mat = await encode(vectors, { format: 'mat', ...quiet })
  expect((await diff(file('records.npy'), mat)).differences).toEqual([])
  expect((await diff(mat, file('records.npy'))).differences).toEqual([])
  const upright = await encode(records.reshape([-1, 1]), { format: 'npy' })
  expect((await diff(file('records.npy'), upright)).differences).toMatchObject([
    { kind: 'shape' },
    { kind: 'shape' },
  ])
})

test('a column has the attributes that its cells share, and unlike cells stay apart', async () => {
  const through = async (...units) => {
    const rows = units.map((units) => ({ x: array(1, { attrs: { units } }) }))
    return loadArray(await encode({ rows }, { format: 'hdf5' }), { name: 'rows/x' })
  }
  expect((await through('V', 'V')).attrs.units).toBe('V')
  await expect(through('V', 'mV')).rejects.toThrow(/a list, not an array/)
})
