import { appendFileSync, readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { appendArray, appendRows, array, convert, loadArray, loadSparse, save } from 'ndfile'
import { expect, test } from 'vitest'
import { numberType } from '../../packages/core/src'
import { formatHeader } from '../../packages/formats/src/format/npy/header'
import { describeArray } from '../support/exact'
import { casesIn, fixture, quiet, readJson, scratchFolder } from '../support/files'
import { readWith } from '../support/reference'

const readable = (folder) => casesIn(fixture(folder)).filter(({ name }) => !/pickle|bzip2/.test(name))

test.each([
  ['npy', 'npy', { outLayout: 'F' }],
  ['npy', 'npz', { outLayout: 'C' }],
  ['npz', 'npz', {}],
  ['npz', 'npz', { compress: true }],
])('NumPy reads every %s fixture as we write it to %s with %o', async (from, to, options) => {
  const at = scratchFolder()
  const expected = {}
  for (const { name, path, variables } of readable(from)) {
    await convert(path, at(`${name}.${to}`), { ...options, ...quiet })
    expected[at(`${name}.${to}`)] = variables
  }
  expect(readWith('npy', Object.keys(expected))).toEqual(expected)
})

test('NumPy reads arrays that were made in memory', async () => {
  const path = scratchFolder()('made.npz')
  const arrays = {
    half: array([0.1, 65504], { dtype: 'float16' }),
    long: array([1 / 3, -5e-324], { dtype: 'longdouble' }),
    text: array([['😀', 'longer']]),
    view: array([
      [
        { re: 1, im: 2 },
        { re: 3, im: 4 },
      ],
    ]).T.step(-1),
    rows: array([{ t: 1n, pos: [1, 2] }], { dtype: 't:>M8[s],pos:2f2' }),
  }
  await save(path, arrays)
  expect(readWith('npy', [path])[path]).toEqual(
    Object.fromEntries(Object.entries(arrays).map(([name, a]) => [name, describeArray(a)])),
  )
})

test('SciPy reads a sparse matrix that we saved', async () => {
  const at = scratchFolder()
  const expected = {}
  for (const [name, dense] of Object.entries(readJson(fixture('scipy-sparse/dense.json')))) {
    await save(at(`${name}.npz`), await loadSparse(fixture('scipy-sparse', `${name}.npz`)))
    expected[at(`${name}.npz`)] = { dense }
  }
  expect(readWith('scipy_sparse', Object.keys(expected))).toEqual(expected)
})

test.each([false, true])('a member over 4 GiB is written as ZIP64 (compress: %s)', async (compress) => {
  const at = scratchFolder()
  const length = 2 ** 32 + 100
  // All but its last byte is a hole, which takes no disk space.
  writeFileSync(at('big.npy'), formatHeader({ type: numberType('uint8'), shape: [length], layout: 'C' }))
  truncateSync(at('big.npy'), statSync(at('big.npy')).size + length - 1)
  appendFileSync(at('big.npy'), Uint8Array.of(7))
  await convert([at('big.npy'), fixture('npy/scalar.npy')], at('out.npz'), { compress })
  expect(readWith('zip_members', [at('out.npz')])[at('out.npz')]).toEqual({
    'big.npy': { size: length + 128 },
    'scalar.npy': { size: 136 },
  })
  expect((await loadArray(at('out.npz'), { name: 'big', slice: '-2:' })).toArray()).toEqual([0, 7])
  expect((await loadArray(at('out.npz'), { name: 'scalar' })).get()).toBe(2.5)
})

test('an archive of more than 65,535 members is written as ZIP64', async () => {
  const path = scratchFolder()('many.npz')
  await save(path, Object.fromEntries(Array.from({ length: 66_000 }, (_, i) => [`v${i}`, i])))
  expect(Object.keys(readWith('zip_members', [path])[path])).toHaveLength(66_000)
  expect((await loadArray(path, { name: 'v65999' })).get()).toBe(65_999)
})

test("np.loadtxt and Python's csv module read our text exactly", async () => {
  const at = scratchFolder()
  const expected = {}
  for (const code of ['f2', 'f4', 'f8', 'i8', 'u8', 'c16']) {
    await convert(fixture('npy', `${code}.npy`), at(`${code}.csv`))
    expected[at(`${code}.csv`)] = readJson(fixture('npy', `${code}.npy.json`)).variables
  }
  const cells = [
    ['a,b', 'say "hi"', 'two\nlines'],
    ['', ' é ', '#1'],
  ]
  await save(at('cells.csv'), cells)
  expected[at('cells.csv')] = { cells: describeArray(array(cells)) }
  expect(readWith('text', Object.keys(expected))).toEqual(expected)
})

test('NumPy, SciPy, h5py and Astropy read files that were appended to', async () => {
  const at = scratchFolder()
  for (const x of [[[1, 2]], [[3, 4]]]) {
    for (const name of ['rows.npy', 'rows.h5']) await appendRows(at(name), x)
    for (const name of ['arrays.npy', 'arrays.npz', 'arrays.mat', 'arrays.h5', 'arrays.fits'])
      await appendArray(at(name), x)
  }
  const valuesIn = (reader, name) =>
    Object.values(readWith(reader, [at(name)])[at(name)]).flatMap(({ values }) => values ?? [])
  const readers = { npy: 'npy', npz: 'npy', h5: 'hdf5', mat: 'mat', fits: 'fits' }
  for (const name of readdirSync(at()))
    expect(valuesIn(readers[name.split('.')[1]], name), name).toEqual([
      [1, 2],
      [3, 4],
    ])
})
