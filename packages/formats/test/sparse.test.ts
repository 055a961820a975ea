import { array, convert, load, loadSparse, save } from 'ndfile'
import { expect, test } from 'vitest'
import { describeArray } from '../../../test/support/exact'
import { describeFile, failure } from '../../../test/support/expected'
import { fixture, listener, quiet, readJson, scratchFolder } from '../../../test/support/files'

const DENSE = readJson(fixture('exchange', 'dense.json'))
const saved = (name) => fixture('exchange', `sparse-${name}.npz`)
// A sparse matrix stores no -0.
const unsigned = (described) => JSON.parse(JSON.stringify(described).replaceAll('"-0"', '0'))
const denseOf = (matrix) => unsigned(describeArray(matrix.toDense().astype('complex128')))

test.each(Object.keys(DENSE))("SciPy's %s stays sparse through each format, and back", async (name) => {
  const at = scratchFolder()
  const expected = unsigned(DENSE[name])
  expect(denseOf(await loadSparse(saved(name)))).toEqual(expected)
  for (const to of ['mat4', 'mat5', 'mat73', 'hdf5']) {
    await convert(saved(name), at(to), { to, ...quiet })
    expect(denseOf((await load(at(to))).arr_0)).toEqual(expected)
    await convert(at(to), at(`${to}.npz`))
    expect((await load(at(`${to}.npz`))).format).toBe('csc')
    expect(denseOf(await loadSparse(at(`${to}.npz`)))).toEqual(expected)
  }
})

test('a matrix named arr_0 is still found by that name once it is a SciPy file', async () => {
  const at = scratchFolder()
  await save(at('a.mat'), { arr_0: await loadSparse(saved('csc-complex')) })
  await convert(at('a.mat'), at('a.npz'))
  expect(denseOf(await loadSparse(at('a.npz'), { name: 'arr_0' }))).toEqual(DENSE['csc-complex'])
})

test('the arrays of a SciPy file keep their names, and its form survives a copy', async () => {
  const at = scratchFolder()
  const parts = await describeFile(saved('csr-int'))
  expect(Object.keys(parts).sort()).toEqual(['data', 'format', 'indices', 'indptr', 'shape'])
  await convert(saved('csr-int'), at('copy.npz'), { compress: true })
  expect(await describeFile(at('copy.npz'))).toEqual(parts)
  await convert(saved('csr-int'), at('part.h5'), { var: 'indptr' })
  expect(await describeFile(at('part.h5'))).toEqual({ indptr: parts.indptr })
})

test('a matrix takes a name, or that of its file, and a scale leaves its indices alone', async () => {
  const at = scratchFolder()
  await convert([saved('bsr'), saved('coo-int')], at('both.h5'))
  expect(denseOf((await load(at('both.h5')))['sparse-bsr'])).toEqual(DENSE.bsr)
  await convert(saved('csr-repeated'), at('named.npz'), { name: 'S', scale: 2, ...quiet })
  await convert(at('named.npz'), at('named.mat'), quiet)
  expect((await load(at('named.mat'))).S.toDense().toArray()).toEqual([
    [4, 0, 8],
    [0, 0, 0],
    [0, 8, 0],
  ])
})

test('a form that is not stated is told from the pointers, or reported as a guess', async () => {
  const at = scratchFolder()
  for (const [name, guesses] of Object.entries({ 'csr-int': 0, 'csc-int': 0, 'csc-repeated': 1 })) {
    const { format, ...parts } = await load(saved(name))
    await save(at('parts.npz'), parts)
    const heard = listener()
    expect(denseOf(await loadSparse(at('parts.npz'), heard))).toEqual(DENSE[name])
    expect(heard.warnings).toHaveLength(guesses)
  }
})

test('arrays that give no matrix are converted as arrays, with a warning', async () => {
  const at = scratchFolder()
  await save(at('own.npz'), { data: [1, 2], shape: [1, 2], format: 'rgb' })
  const heard = listener()
  await convert(at('own.npz'), at('own.h5'), heard)
  expect(Object.keys(await load(at('own.h5')))).toEqual(['data', 'shape', 'format'])
  expect(heard.warnings).toEqual([expect.stringMatching(/stay apart.*"rgb"/)])
})

test('repeated entries that overflow their type are refused', async () => {
  const path = scratchFolder()('sum.npz')
  const data = array([200, 100], { dtype: 'uint8' })
  await save(path, { data, row: [0, 0], col: [0, 0], shape: [1, 1], format: 'coo' })
  await expect(loadSparse(path)).rejects.toThrow(failure('lossy', /add up to more than uint8/))
})

test("loadSparse reads AnnData's layout", async () => {
  const matrix = await loadSparse(fixture('exchange', 'anndata.h5'), { name: 'X' })
  expect(denseOf(matrix)).toEqual(DENSE['csr-int'])
})
