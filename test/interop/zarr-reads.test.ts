import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { appendArray, appendRows, array, convert, loadArray, save } from 'ndfile'
import { expect, test } from 'vitest'
import * as zarrita from 'zarrita'
import { exact } from '../support/exact'
import { describeFile } from '../support/expected'
import { casesIn, fixture, quiet, readJson, scratchFolder } from '../support/files'
import { readWith } from '../support/reference'
import { unpack } from '../support/stores'

const NPY = casesIn(fixture('npy')).filter(({ name, options }) => !/pickle/.test(name) && !options.dtype)

test.each([
  [{}, 'blosc'],
  [{ codec: 'zstd', chunks: '2,2', outLayout: 'F' }, 'zstd'],
  [{ codec: 'gzip', chunks: '1' }, 'gzip'],
  [{ compress: false, outByteOrder: 'big' }, null],
])('zarr-python reads every type that we write: %o', async (options, codec) => {
  const at = scratchFolder()
  const outputs = NPY.map(({ name }) => at(`${name}.zarr${codec === 'gzip' ? '.zip' : ''}`))
  for (const [i, { path }] of NPY.entries()) await convert(path, outputs[i], { ...options, ...quiet })
  const found = readWith('zarr2', outputs)
  for (const [i, { name, variables }] of NPY.entries()) {
    expect(found[outputs[i]], name).toMatchObject(variables)
    expect(found[outputs[i]].arr_0.codec, name).toBe(codec)
  }
})

test('xarray opens the dataset that the source gave, also by way of version 3', async () => {
  const at = scratchFolder()
  const sources = [
    ...casesIn(fixture('netcdf')).map(({ path }) => path),
    ...['netcdf4/packed.nc', 'netcdf4/square.nc', 'zarr2/xarray.zarr.zip'].map((name) => fixture(name)),
  ]
  const pairs = []
  for (const [i, source] of sources.entries()) {
    await convert(source, at(`${i}.zarr`), quiet)
    await convert(source, at(`${i}-3.zarr`), { to: 'zarr3', ...quiet })
    await convert(at(`${i}-3.zarr`), at(`${i}-2.zarr`), quiet)
    pairs.push(`${at(`${i}.zarr`)}=${source}`, `${at(`${i}-2.zarr`)}=${source}`)
  }
  const found = readWith('zarr2', pairs)
  for (const pair of pairs) expect(found[pair]['#difference'], pair).toBeNull()
})

test('xarray opens a store after appends of arrays without axis names', async () => {
  const path = scratchFolder()('log.zarr')
  await save(
    path,
    {
      a: [
        [1, 2],
        [3, 4],
      ],
      b: [5, 6],
    },
    { chunks: [3, 1] },
  )
  await appendRows(
    path,
    [
      [7, 8],
      [9, 0],
    ],
    { name: 'a' },
  )
  await appendArray(path, { c: ['x', 'y', 'z'] })
  const found = readWith('zarr2', [path])[path]
  expect(found).toMatchObject({
    a: {
      values: [
        [1, 2],
        [3, 4],
        [7, 8],
        [9, 0],
      ],
    },
    c: { values: ['x', 'y', 'z'] },
  })
  expect(Object.values(found['#sizes']).sort()).toEqual([2, 2, 3, 4])
})

/** A folder as a store for zarrita. */
const storeAt = (folder) => ({
  get: async (key) => (existsSync(folder + key) ? new Uint8Array(readFileSync(folder + key)) : undefined),
  async getRange(key, { offset, length, suffixLength }) {
    const bytes = await this.get(key)
    return suffixLength ? bytes?.slice(-suffixLength) : bytes?.slice(offset, offset + length)
  },
  async set(key, bytes) {
    mkdirSync(dirname(folder + key), { recursive: true })
    writeFileSync(folder + key, bytes)
  },
})

async function readWithZarrita(store, name) {
  const found = await zarrita.get(await zarrita.open(zarrita.root(store).resolve(name), { kind: 'array' }))
  if (!found?.shape) return exact(found)
  const { data, shape, stride } = found
  const nest = (axis, at) =>
    axis === shape.length
      ? (data.get?.(at) ?? data[at])
      : Array.from({ length: shape[axis] }, (_, i) => nest(axis + 1, at + i * stride[axis]))
  return exact(nest(0, 0))
}

test('zarrita agrees with the fixtures of version 3', async () => {
  const store = storeAt(await unpack('zarr3/common.zarr.zip', scratchFolder()('x')))
  for (const [name, { values }] of Object.entries(readJson(fixture('zarr3/common.zarr.zip.json')).variables))
    expect(await readWithZarrita(store, name), name).toEqual(values)
})

test.each([
  { to: 'zarr2' },
  { to: 'zarr3', chunks: '2,3' },
  { to: 'zarr3', codec: 'zstd', chunks: '2,2', shards: '4,6' },
  { to: 'zarr3', codec: 'gzip', chunks: '3,2', outLayout: 'F', outByteOrder: 'big' },
])('zarrita reads what we write, through its consolidated metadata: %o', async (options) => {
  const path = scratchFolder()('x.zarr')
  const names = ['nb1', 'ni1', 'bi2', 'lu2', 'li4', 'li8', 'bu8', 'bf4', 'lf8', 'lU2', 'text', 'scalar']
  await convert(fixture('zarr2/types.zarr.zip'), path, { ...options, var: names })
  const store = await zarrita.withConsolidatedMetadata(storeAt(path), { format: `v${options.to.at(-1)}` })
  const { variables } = readJson(fixture('zarr2/types.zarr.zip.json'))
  expect(store.contents()).toHaveLength(names.length + 1)
  for (const name of names) expect(await readWithZarrita(store, name), name).toEqual(variables[name].values)
})

const BYTES = { name: 'bytes', configuration: { endian: 'little' } }

test.each([
  [[BYTES]],
  [[{ name: 'transpose', configuration: { order: [1, 0] } }, BYTES]],
  [[BYTES, { name: 'zstd', configuration: { level: 3 } }]],
  [
    [
      BYTES,
      {
        name: 'blosc',
        configuration: { cname: 'zstd', clevel: 5, shuffle: 'bitshuffle', typesize: 4, blocksize: 0 },
      },
    ],
  ],
])('we read and grow what zarrita writes: %j', async (codecs) => {
  const path = scratchFolder()('x.zarr')
  const root = zarrita.root(storeAt(path))
  await zarrita.create(root)
  const settings = {
    shape: [5, 40],
    chunkShape: [2, 32],
    dtype: 'int32',
    fillValue: -1,
    dimensionNames: ['y', 'x'],
  }
  const data = Int32Array.from({ length: 80 }, (_, i) => i * i)
  const made = await zarrita.create(root.resolve('v'), { ...settings, codecs })
  await zarrita.set(made, [zarrita.slice(0, 2), null], { data, shape: [2, 40], stride: [40, 1] })
  const values = [[...data.slice(0, 40)], [...data.slice(40)], ...Array(3).fill(Array(40).fill(-1))]
  expect(await describeFile(path)).toEqual({ v: { dtype: 'int32', shape: [5, 40], values } })
  expect((await loadArray(path)).dims).toEqual(['y', 'x'])
  await appendRows(path, array(data, { shape: [2, 40] }))
  expect(await readWithZarrita(root.store, 'v')).toEqual([...values, values[0], values[1]])
})
