import { readFileSync } from 'node:fs'
import { array, convert, encode, load, loadArray, loadSparse, open } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { describeArray } from '../../../test/support/exact'
import { describeFile, failure } from '../../../test/support/expected'
import { casesIn, fixture, listener, quiet, readJson, scratchFolder } from '../../../test/support/files'
import { MemoryStore } from '../src/base/store'
import { Disk } from '../src/format/hdf5/disk/disk'
import { MESSAGES } from '../src/format/hdf5/disk/object-header'
import { rewriteHeader } from '../src/format/hdf5/disk/rewrite-header'
import { Library } from '../src/format/hdf5/wasm/library'

const h5 = (name) => fixture('hdf5', `${name}.h5`)

describe('reading', () => {
  test('types keep their byte order, labels and kind of long double', async () => {
    const type = async (file, name) => (await loadArray(h5(file), { name, ...quiet })).type
    expect(await type('numbers', 'chunked/f8-big')).toMatchObject({ byteOrder: 'big' })
    expect(await type('numbers', 'chunked/x87')).toMatchObject({ storedAs: 'x87' })
    expect(await type('bit-layouts', 'binary128')).toMatchObject({ storedAs: 'binary128' })
    expect((await type('compounds', 'chunked/enum')).labels).toEqual({ RED: 1n, FAR: 2n ** 40n })
  })

  test("HDF5 2.0's complex class", async () => {
    // No reference tool here writes it: this swaps h5py's compound for the message that the format specifies.
    const store = new MemoryStore()
    store.writeSync(0, await encode({ z: [{ re: 1, im: -2 }] }, { format: 'hdf5' }))
    const type = Buffer.from('5b01000010000000' + '11203f000800000000004000340b0034ff030000', 'hex')
    const address = Buffer.from(store.toBytes()).lastIndexOf('OHDR')
    rewriteHeader(store, new Disk(store, 0), address, new Map([[MESSAGES.datatype, type]]), new Map())
    const bytes = store.toBytes()
    expect(describeArray(await loadArray(bytes))).toEqual({
      dtype: 'complex128',
      shape: [1],
      values: [{ re: 1, im: -2 }],
    })
  })

  test('attributes are plain values', async () => {
    const file = await open(h5('attributes'))
    const { attrs } = await file.variable('x')
    expect(file.root.attrs).toEqual({ title: 'Run é' })
    expect(attrs).toMatchObject({
      gain: 2.5,
      count: 2n ** 60n,
      on: true,
      z: { re: 1, im: 2 },
      names: ['a', 'bc'],
      fixed: 'm/s',
    })
    expect(attrs).toMatchObject({ none: null, target: '/x', DIMENSION_LIST: ['/scale'] })
    expect([attrs.big.toArray(), attrs.long.get(9999)]).toEqual([[1, 2], 9999])
    await file.close()
  })

  test('sequences are a list, in column-major order', async () => {
    const { ragged } = await load(h5('compounds'), { var: 'ragged' })
    expect([ragged.shape, ragged.map((item) => item.size)]).toEqual([
      [2, 2],
      [0, 1, 2, 3],
    ])
  })

  test.each([{}, { chunks: [3, 2, 4], compress: true }])(
    'slices select what NumPy selects: %o',
    async (options) => {
      const file = await open(
        await encode(await loadArray(fixture('npy/cube.npy')), { format: 'hdf5', ...options }),
      )
      const variable = await file.variable()
      for (const [slice, expected] of Object.entries(readJson(fixture('core/slices.json')))) {
        expect(describeArray(await variable.read({ slice })), slice).toEqual(expected)
      }
      await file.close()
    },
  )

  test('a large dataset is read in slabs that follow its chunks', async () => {
    const x = array(
      Float64Array.from({ length: 1500 * 1100 }, (_, i) => i),
      { shape: [1500, 1100] },
    )
    const file = await open(await encode(x, { format: 'hdf5', chunks: [700, 300] }))
    const variable = await file.variable()
    for await (const { start } of variable.blocks()) expect([start[0] % 700, start[1] % 300]).toEqual([0, 0])
    expect(Buffer.from((await variable.read()).data.buffer).equals(Buffer.from(x.data.buffer))).toBe(true)
    expect((await variable.read({ slice: '::-333, 5::401' })).toArray()).toEqual(
      x.slice('::-333, 5::401').toArray(),
    )
    await file.close()
  })

  test('odd names and sizes do not block their neighbours', async () => {
    const file = await open(h5('latin1-and-huge'))
    expect((await file.list()).map(({ dtype }) => dtype)).toEqual([
      'unsupported',
      'float32',
      'int64',
      'unsupported',
    ])
    await expect((await file.variable('huge')).read()).rejects.toThrow(failure('limit', /blocks/))
    await file.close()
    expect((await loadArray(h5('odd'), quiet)).attrs.half9).toBe(9)
  })

  test('a filter that is not available is named', async () => {
    await expect(loadArray(h5('filters'), { name: 'zfp' })).rejects.toThrow(
      failure('unsupported', /filter ZFP \(32013\)/),
    )
    await expect(loadArray(h5('filters'), { name: 'unknown' })).rejects.toThrow(
      failure('unsupported', /filter 40000/),
    )
  })

  test('other files are left alone unless asked for', async () => {
    const values = Object.values(await load(h5('outside')))
    expect(values).toHaveLength(6)
    for (const value of values) expect(value.reason).toMatch(/another file.*`followExternal: true`/)
  })
})

describe('writing', () => {
  const cases = casesIn(fixture('npy')).filter(({ name }) => !/pickle|version-2/.test(name))

  test.each(cases)('$name comes back with its type', async ({ path, variables }) => {
    const output = scratchFolder()('out.h5')
    await convert(path, output, { compress: true })
    expect(await describeFile(output)).toEqual(variables)
  })

  test('lists, sparse matrices, labels and typed attributes come back', async () => {
    const sparse = await loadSparse(fixture('scipy-sparse/csc.npz'))
    const colours = await loadArray(h5('compounds'), { name: 'chunked/enum' })
    const list = Object.assign(
      Array.from({ length: 12 }, (_, i) => `item ${i}`),
      { shape: [3, 4] },
    )
    const attrs = { on: true, when: new Date(5), half: array([0.5], { dtype: 'f2' }) }
    const bytes = await encode({ sparse, colours, list, empty: {} }, { format: 'hdf5', attrs })
    const back = await load(bytes)
    expect([back.list, back.list.shape, back.empty]).toEqual([[...list], [3, 4], {}])
    expect(back.sparse.toDense().toArray()).toEqual(sparse.toDense().toArray())
    expect(back.colours.type.labels).toEqual(colours.type.labels)
    expect((await open(bytes)).root.attrs).toMatchObject({
      on: true,
      when: { dtype: 'datetime64' },
      half: { dtype: 'float16' },
    })
  })

  test('a record of r and i is not taken for a complex number', async () => {
    const pair = array([{ r: 1, i: 2 }], { dtype: 'r:f2,i:f2' })
    expect((await loadArray(await encode(pair, { format: 'hdf5' }))).type).toEqual(pair.type)
  })

  test('a file of the first release opens with its types', async () => {
    const kept = await load(fixture('releases/0.1.0.h5'))
    expect([kept.flags.toArray(), kept.half.dtype, kept.when.type.unit, kept.blob.get(0)]).toEqual([
      [true, false],
      'float16',
      'ms',
      Uint8Array.of(1, 0, 2),
    ])
    expect([kept.rows.get(0), kept.list, kept.sparse.get(1, 0), kept.flags.attrs]).toEqual([
      { pos: [1, 2], ok: true },
      [kept.list[0], 'b'],
      5,
      { on: true },
    ])
  })

  test('attributes of every kind are held, and half a surrogate pair is refused', async () => {
    const { warnings, onWarning } = listener()
    await convert(h5('attributes'), scratchFolder()('out.h5'), { onWarning })
    expect(warnings).toEqual([])
    await expect(encode({ text: ['a\ud800'] }, { format: 'hdf5' })).rejects.toThrow(
      failure('lossy', /surrogate/),
    )
  })
})

describe('bad input', () => {
  const whole = readFileSync(h5('filters'))

  test('a truncated file', async () => {
    for (const length of [9, 40, 500, whole.length - 1]) {
      await expect(load(whole.subarray(0, length))).rejects.toThrow(failure('truncated', /cut short/))
    }
  })

  test('a chunk that fails its checksum', async () => {
    const x = Uint32Array.from({ length: 1000 }, (_, i) => i * 2654435761)
    const bytes = await encode(x, { format: 'hdf5', compress: true })
    bytes[Buffer.from(bytes).lastIndexOf('TREE') - 100] ^= 1
    await expect(load(bytes)).rejects.toThrow(failure('corrupt', /arr_0: the compressed data is damaged/))
  })

  test('after an abort, open files and new ones still read', async () => {
    const file = await open(h5('filters'))
    const library = await Library.get()
    expect(() => library.call((module) => module._strlen(2 ** 31 - 1))).toThrow(/library stopped/)
    expect((await (await file.variable('lzf')).read()).get(15, 15)).toBe(36)
    expect((await loadArray(h5('filters'), { name: 'szip' })).get(15, 15)).toBe(36)
    expect(await Library.get()).not.toBe(library)
    await file.close()
  })

  test('good and bad files leave no memory or file behind in the library', async () => {
    const round = async () => {
      await load(h5('compounds'))
      await load(h5('links'))
      await load(whole.subarray(0, 500)).catch(() => {})
      await encode({ text: ['a', 'b'] }, { format: 'hdf5' })
    }
    const library = await Library.get()
    // A large block lands above all that is in use, so its address rises with any leak.
    const footprint = () => {
      const pointer = library.module._malloc(2 ** 24)
      library.module._free(pointer)
      return pointer
    }
    for (let i = 0; i < 5; i++) await round()
    const [before, names] = [footprint(), library.module.FS.readdir('/')]
    for (let i = 0; i < 30; i++) await round()
    expect(await Library.get()).toBe(library)
    expect(footprint() - before).toBeLessThan(2 ** 16)
    expect(library.module.FS.readdir('/')).toEqual(names)
  })
})

test('big-endian attributes keep their values, wherever an enumeration stands among the members', async () => {
  const { attrs } = await loadArray(fixture('hdf5/compounds.h5'), { name: 'chunked/big-enum' })
  expect(attrs.unsorted.get()).toEqual({ e: 2n ** 40n, x: 1.5 })
  expect(attrs.pair.field('e').toArray()).toEqual([1n, 2n ** 40n])
  expect(attrs.pair.field('x').get()).toBe(1.5)
})
