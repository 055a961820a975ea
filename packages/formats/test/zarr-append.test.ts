import { existsSync, readdirSync } from 'node:fs'
import { appendArray, appendRows, array, convert, load, loadArray, openAppender, save } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { failure } from '../../../test/support/expected'
import { fixture, listener, quiet, scratchFolder } from '../../../test/support/files'
import { filesBelow, serveFolder, unpack } from '../../../test/support/stores'

const rows = (count, from = 0) => Array.from({ length: count }, (_, i) => [from + i, -1, (from + i) / 2])

test.each([{}, { chunks: [4, 2], codec: 'gzip' }, { format: 'zarr3', chunks: [2, 2], shards: [4, 2] }])(
  'rows follow each other across the ends of chunks: %o',
  async (options) => {
    const at = scratchFolder()
    let count = 0
    await using appender = await openAppender(at('log.zarr'), options)
    for (const more of [1, 3, 0, 6, 1]) {
      await appender.appendRows(array(rows(more, count).flat(), { shape: [more, 3], dtype: 'float64' }))
      count += more
      expect((await loadArray(at('log.zarr'))).toArray()).toEqual(rows(count))
    }
    const { url } = await serveFolder(at())
    expect((await loadArray(url('log.zarr'))).toArray()).toEqual(rows(count))
  },
)

test.each([
  ['zarr2/types.zarr.zip', 'text-f'],
  ['zarr2/types.zarr.zip', 'bf4'],
  ['zarr2/codecs.zarr.zip', 'nested/keys'],
  ['zarr2/codecs.zarr.zip', 'nested/deep/f'],
  ['zarr2/one-array.zarr.zip', undefined],
  ['zarr3/common.zarr.zip', 'sharded'],
  ['zarr3/common.zarr.zip', 'big'],
])("another program's array grows: %s %s", async (source, name) => {
  const store = await unpack(source, scratchFolder()('x'))
  const old = await loadArray(store, { name })
  await appendRows(store, old.slice('0'), { name })
  await appendRows(store, old, { name })
  expect((await loadArray(store, { name })).toArray()).toEqual([
    ...old.toArray(),
    old.toArray()[0],
    ...old.toArray(),
  ])
})

test.each([
  ['zarr2/codecs.zarr.zip', 'delta', /delta filter/],
  ['zarr3/rare.zarr.zip', 'turned', /transpose/],
  ['zarr3/rare.zarr.zip', 'index-first', /shard/],
])('one that could not be written exactly is left as it is: %s %s', async (source, name, message) => {
  const store = await unpack(source, scratchFolder()('x'))
  const before = filesBelow(store)
  const old = await loadArray(store, { name })
  await expect(appendRows(store, old, { name })).rejects.toEqual(failure('unsupported', message))
  expect(filesBelow(store)).toEqual(before)
})

test('a command with a bad second input changes nothing', async () => {
  const at = scratchFolder()
  await appendRows(at('log.zarr'), rows(3), { chunks: [2, 3] })
  await save(at('good.npy'), rows(4))
  await save(at('bad.npy'), [[1, 2]])
  const before = filesBelow(at())
  expect(ndfile(['append', at('log.zarr'), at('good.npy'), at('bad.npy'), '--rows']).stderr).toMatch(
    /must agree/,
  )
  expect(filesBelow(at())).toEqual(before)
  expect(ndfile(['append', at('log.zarr'), at('good.npy'), at('good.npy'), '--rows']).status).toBe(0)
  expect((await loadArray(at('log.zarr'))).toArray()).toEqual([...rows(3), ...rows(4), ...rows(4)])
  expect(readdirSync(at()).sort()).toEqual(['bad.npy', 'good.npy', 'log.zarr'])
})

test("an array named by its folder renews its store's metadata, and tells what xarray still needs", async () => {
  const at = scratchFolder()
  await unpack('zarr2/xarray.zarr.zip', at('x.zarr'))
  const { warnings, onWarning } = listener()
  await appendRows(at('x.zarr/count'), [1, 2, 3, 4, 5, 6, 7], { onWarning })
  expect(warnings).toEqual([expect.stringMatching(/axis y of count now has the length 6.* depth too/)])
  const { url } = await serveFolder(at())
  expect((await loadArray(url('x.zarr'), { name: 'count' })).shape).toEqual([6, 7])
})

test.each(['zarr2', 'zarr3'])('arrays join a store of %s under free names', async (format) => {
  const at = scratchFolder()
  await appendArray(at('x.zarr'), { run: { a: [1] } }, { format })
  await appendArray(at('x.zarr'), { run: { b: [2, 3] } })
  await appendArray(at('x.zarr'), [4])
  await expect(appendArray(at('x.zarr'), { run: { a: 1 } })).rejects.toEqual(
    failure('usage', /already has "run\/a"/),
  )
  const { url } = await serveFolder(at())
  expect(JSON.stringify(await load(url('x.zarr')))).toBe('{"run":{"a":[1],"b":[2,3]},"arr_1":[4]}')
})

test.each(['x.zarr', 'x.h5'])('times that count from another day are refused in %s', async (name) => {
  const path = scratchFolder()(name)
  const days = (since) => array([0], { attrs: { units: `days since ${since}` } })
  await appendRows(path, days('2020-01-01'))
  await appendRows(path, days('2020-01-01'))
  await expect(appendRows(path, days('2020-01-02'))).rejects.toEqual(failure('lossy', /2020-01-02/))
  await appendRows(path, days('2020-01-02'), { lossy: true, ...quiet })
  expect((await loadArray(path)).size).toBe(3)
})

test.each([
  [{ _FillValue: -9 }, { _FillValue: 99 }, /missing values by -9 and by 99/],
  [{ units: 'days since 2020-01-01' }, { units: 'days since 2020-02-01' }, /2020-02-01/],
])('%o and %o are neither joined nor appended unasked', async (first, second, message) => {
  const at = scratchFolder()
  const inputs = [at('a.h5'), at('b.h5')]
  for (const [i, attrs] of [first, second].entries()) await save(inputs[i], array([1, 99], { attrs }))
  await expect(convert(inputs, at('x.zarr'), { concat: true })).rejects.toEqual(failure('lossy', message))
  await convert(inputs[0], at('x.zarr'))
  await expect(appendRows(at('x.zarr'), await loadArray(inputs[1]))).rejects.toEqual(
    failure('lossy', message),
  )
  await convert(inputs, at('x.npy'), { concat: true, lossy: true, ...quiet })
  expect((await loadArray(at('x.npy'))).toArray()).toEqual([1, 99, 1, 99])
})

test('a member of a store is not replaced by a store', async () => {
  const at = scratchFolder()
  await save(at('x.zarr'), { v: [1] })
  await expect(save(at('x.zarr/v'), [2], { format: 'zarr' })).rejects.toEqual(
    failure('usage', /member of a store/),
  )
})

test('a ZIP is refused, and a refused first append leaves no store', async () => {
  const at = scratchFolder()
  await save(at('x.zarr.zip'), await load(fixture('zarr2/one-array.zarr.zip')))
  await expect(appendRows(at('x.zarr.zip'), [1])).rejects.toEqual(failure('unsupported', /in a ZIP/))
  await expect(appendRows(at('y.zarr'), [0.5], { dtype: 'int8' })).rejects.toEqual(failure('lossy', /0\.5/))
  expect(existsSync(at('y.zarr'))).toBe(false)
})
