import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { array, convert, encode, load, loadArray, open, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { describeFile, failure, outline } from '../../../test/support/expected'
import { fixture, listener, quiet, readJson, scratchFolder } from '../../../test/support/files'
import { filesBelow, serveFolder, unpack } from '../../../test/support/stores'

const XARRAY = 'zarr2/xarray.zarr.zip'
const expected = (name) => readJson(fixture(`${name}.json`)).variables
const ramp = (shape) =>
  array(
    Float64Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => i),
    { shape },
  )

function edit(path, change) {
  const json = readJson(path)
  change(json)
  writeFileSync(path, JSON.stringify(json))
}

describe('reading', () => {
  test.each(['zarr2/types', 'zarr2/codecs', 'zarr3/common', 'zarr3/rare'])('%s as a folder', async (name) => {
    const store = await unpack(`${name}.zarr.zip`, scratchFolder()('any name'))
    expect(await describeFile(store)).toEqual(expected(`${name}.zarr.zip`))
    await using file = await open(store)
    expect(file.format).toBe(name.slice(0, 5))
  })

  test('a slice of any transposed or sharded array is that of the whole', async () => {
    const cubes = await load(fixture('zarr3/rare.zarr.zip'), { var: ['turned*', '*-shards', 'index-first'] })
    expect(Object.keys(cubes)).toHaveLength(4)
    for (const [name, whole] of Object.entries(cubes)) {
      const part = await loadArray(fixture('zarr3/rare.zarr.zip'), { name, slice: '1::2, 1:, ::3' })
      expect(part.toArray(), name).toEqual(whole.slice('1::2, 1:, ::3').toArray())
    }
  })

  test("xarray's axes, missing value and attributes", async () => {
    await using file = await open(fixture(XARRAY), quiet)
    expect(file.root.attrs).toMatchObject({ title: 'Søk', big: 2n ** 60n + 1n })
    expect(JSON.parse(file.root.attrs.tree)).toEqual({ levels: [{ path: '0', scale: 1 }], none: null })
    const depth = await file.variable('depth')
    expect(depth).toMatchObject({ dims: ['y', 'x'], attrs: { units: 'm', gain: 1, _FillValue: -9 } })
    const unpacked = await loadArray(fixture(XARRAY), { name: 'depth', unpack: true })
    const stored = expected(XARRAY).depth.values
    expect(stored.flat()).toContain(-9)
    expect(unpacked.toArray()).toEqual(stored.map((row) => row.map((x) => (x === -9 ? Number.NaN : x / 2))))
  })

  test('in a folder, an array has its own shape and not that of a stale copy', async () => {
    const store = await unpack(XARRAY, scratchFolder()('x.zarr'))
    edit(`${store}/x/.zarray`, (json) => Object.assign(json, { shape: [3] }))
    expect((await loadArray(store, { name: 'x' })).toArray()).toEqual([0, 1, 2])
  })

  test.each([
    [
      'a cut chunk',
      (store) => writeFileSync(`${store}/plain/c/1/1/1`, 'ab'),
      'plain',
      /should hold 32 bytes/,
    ],
    [
      'a changed shard index',
      (store) => writeFileSync(`${store}/sharded/c/0/0/0`, new Uint8Array(200)),
      'sharded',
      /checksum/,
    ],
    ['broken JSON', (store) => writeFileSync(`${store}/big/zarr.json`, '{"shape": [1,'), 'big', /not JSON/],
    [
      'a wrong fill value',
      (store) => edit(`${store}/plain/zarr.json`, (json) => Object.assign(json, { fill_value: 1e5 })),
      'plain',
      /fill value/,
    ],
  ])('%s is refused, and blocks nothing else', async (_, damage, name, message) => {
    const store = await unpack('zarr3/common.zarr.zip', scratchFolder()('x.zarr'))
    damage(store)
    await expect(loadArray(store, { name })).rejects.toEqual(failure('corrupt', message))
    expect((await loadArray(store, { name: 'scalar' })).item()).toBe(1.5)
  })

  test('a link out of the store is followed only on request, and a broken one is no missing chunk', async () => {
    const at = scratchFolder()
    const store = await unpack(XARRAY, at('x.zarr'))
    renameSync(`${store}/x/0`, at('outside'))
    symlinkSync(at('outside'), `${store}/x/0`)
    symlinkSync(store, `${store}/loop`)
    await expect(loadArray(store, { name: 'x' })).rejects.toEqual(failure('unsupported', /outside the store/))
    expect(await describeFile(store, { followExternal: true })).toEqual(expected(XARRAY))
    rmSync(at('outside'))
    await expect(loadArray(store, { name: 'x', followExternal: true })).rejects.toEqual(
      failure('io', /leads to nothing/),
    )
  })
})

describe('over HTTP', () => {
  async function served(name, statusFor?) {
    const at = scratchFolder()
    return { store: await unpack(name, at('x.zarr')), ...(await serveFolder(at(), statusFor)) }
  }

  test('consolidated metadata takes one request, and the query goes with each', async () => {
    const { url, paths } = await served(XARRAY)
    expect(await describeFile(url('x.zarr?key=1'))).toEqual(expected(XARRAY))
    expect(paths.filter((path) => path.includes('/.z'))).toEqual(['/x.zarr/.zmetadata?key=1'])
    expect(paths.every((path) => path.endsWith('?key=1'))).toBe(true)
  })

  test('without it, an array is reached by its name or its address', async () => {
    const { url } = await served('zarr3/common.zarr.zip')
    const { plain, sharded } = expected('zarr3/common.zarr.zip')
    await expect(load(url('x.zarr'))).rejects.toEqual(failure('unsupported', /no consolidated metadata/))
    expect((await loadArray(url('x.zarr'), { name: 'plain' })).toArray()).toEqual(plain.values)
    expect(await describeFile(url('x.zarr/sharded/'))).toEqual({ arr_0: sharded })
  })

  test.each([403, 410])('%i is no missing chunk', async (status) => {
    const { url } = await served(XARRAY, (path, exists) =>
      exists && path !== '/x.zarr/x/0' ? undefined : status,
    )
    expect((await loadArray(url('x.zarr'), { name: 'count' })).shape).toEqual([5, 7])
    await expect(loadArray(url('x.zarr'), { name: 'x' })).rejects.toThrow(`answered ${status}`)
  })

  test('no name in the metadata leads outside the store', async () => {
    const { store, url, paths } = await served(XARRAY)
    edit(`${store}/.zmetadata`, ({ metadata }) => {
      for (const name of ['..', '../other', 'a\\..\\..', '%2e%2e'])
        metadata[`${name}/.zarray`] = metadata['x/.zarray']
    })
    expect(await describeFile(url('x.zarr'))).toMatchObject({
      '..': { dtype: 'unsupported' },
      '%2e%2e': { shape: [7] },
    })
    expect(paths.filter((path) => !path.startsWith('/x.zarr/') || path.includes('..'))).toEqual([])
  })

  test('of a shard, only the index and the wanted chunk come', async () => {
    const at = scratchFolder()
    await save(at('x.zarr'), ramp([64, 4096]), {
      format: 'zarr3',
      chunks: [1, 4096],
      shards: [64, 4096],
      compress: false,
    })
    const { url, bytesSent } = await serveFolder(at())
    expect((await loadArray(url('x.zarr'), { slice: '40, :2' })).toArray()).toEqual([163_840, 163_841])
    expect(bytesSent()).toBeLessThan(100_000)
  })
})

describe('writing', () => {
  test.each(['zarr2', 'zarr3'])(
    'lists, sparse matrices and the order of members come back from %s',
    async (format) => {
      const at = scratchFolder()
      const source = fixture('releases/0.1.0/files/nested.mat')
      await convert(source, at('x.zarr'), { to: format, ...quiet })
      expect(JSON.stringify(await outline(at('x.zarr')))).toBe(JSON.stringify(await outline(source)))
      const bytes = await encode(await load(source, quiet), { format, ...quiet })
      expect(await describeFile(bytes)).toEqual(await describeFile(source))
    },
  )

  test('no name leads outside the store, or stands for a document', async () => {
    const at = scratchFolder()
    const { warnings, onWarning } = listener()
    await save(at('x.zarr'), { '../../up': 1, '.zarray': 2, 'zarr.json': 3, 'a\\b': 4 }, { onWarning })
    expect(readdirSync(at())).toEqual(['x.zarr'])
    expect(Object.keys(await describeFile(at('x.zarr')))).toEqual([
      '_./_./up',
      '_zarray',
      'zarr.json_',
      'a_b',
    ])
    expect(warnings.join()).toContain('renamed for zarr')
  })

  test('a failed write leaves nothing, and the old store as it was', async () => {
    const at = scratchFolder()
    await save(at('in.npy'), ramp([300]))
    const failing = { as: 'uint8', chunks: [10], force: true }
    await expect(convert(at('in.npy'), at('x.zarr'), failing)).rejects.toEqual(failure('lossy', /256/))
    expect(readdirSync(at())).toEqual(['in.npy'])
    await convert(at('in.npy'), at('x.zarr'))
    const before = filesBelow(at())
    await expect(convert(at('in.npy'), at('x.zarr'), failing)).rejects.toEqual(failure('lossy', /256/))
    expect(filesBelow(at())).toEqual(before)
  })

  test('force replaces a store, even from itself, and no other folder', async () => {
    const at = scratchFolder()
    await save(at('x.zarr'), { old: ramp([9]) }, { chunks: [2] })
    await expect(convert(at('x.zarr'), at('x.zarr'))).rejects.toEqual(failure('usage', /force/))
    await convert(at('x.zarr'), `${at('x.zarr')}/`, { force: true, name: 'new' })
    expect(existsSync(at('x.zarr/old'))).toBe(false)
    await expect(convert(at('x.zarr/new'), at('x.zarr'), { force: true })).rejects.toEqual(
      failure('usage', /inside/),
    )

    mkdirSync(at('plain.zarr'))
    for (const key of ['plain.zarr/0', 'x.zarr/new/notes.txt']) {
      writeFileSync(at(key), 'mine')
      await expect(save(at(key.split('/')[0]), [1])).rejects.toEqual(
        failure('usage', /no part of a Zarr store/),
      )
      expect(readFileSync(at(key), 'utf8')).toBe('mine')
    }
  })

  test.each([
    [{ shards: [4] }, /only version 3/],
    [{ format: 'zarr3', shards: [5], chunks: [2] }, /whole number of chunks/],
    [{ chunks: [0] }, /positive/],
    [{ codec: 'lzma' }, /not a codec/],
  ])('%o is refused', async (options, message) => {
    await expect(save(scratchFolder()('x.zarr'), [1, 2], options)).rejects.toEqual(failure('usage', message))
  })
})
