import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { array, convert, encode, loadArray, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { CLI } from '../../../test/support/cli'
import { fixture, quiet, scratchFolder } from '../../../test/support/files'
import { start, until } from '../../../test/support/processes'
import { sendRange, serve, serveBytes } from '../../../test/support/server'
import { filesBelow } from '../../../test/support/stores'

const CUBE = fixture('npy/cube.npy')
const SMALL = { chunks: '1,2,4' }

const counting = (shape, from = 0, Type = Int32Array) =>
  array(
    Type.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => from + i),
    { shape },
  )

function conversion(inputs, store, options = {}) {
  const run = (more) => convert(inputs, store, { ...quiet, ...options, ...more })
  const part = (part, more = {}) => run({ part, ...more })
  const finish = (more = {}) => run({ finish: true, ...more })
  async function parts(of) {
    for (let k = of; k >= 1; k--) await part(`${k}/${of}`)
  }
  /** Other tests have zarr-python read what a conversion in one piece writes. */
  async function expectAsInOnePiece() {
    await convert(inputs, `${store}.whole.zarr`, { ...quiet, ...options })
    expect(filesBelow(store)).toEqual(filesBelow(`${store}.whole.zarr`))
  }
  return { part, parts, finish, expectAsInOnePiece }
}

async function series(at, count, arrayAt) {
  const paths = Array.from({ length: count }, (_, i) => at(`${i}.npy`))
  for (const [i, path] of paths.entries()) writeFileSync(path, await encode(arrayAt(i), { format: 'npy' }))
  return paths
}

describe('parts give the store of a conversion in one piece', () => {
  test.each([
    ['one part', CUBE, 1, SMALL],
    ['parts that end inside a row of chunks', CUBE, 7, SMALL],
    ['more parts than chunks', CUBE, 5, { chunks: '2,5,6' }],
    ['a source in F order', CUBE, 5, { ...SMALL, transpose: true }],
    ['shards', CUBE, 3, { to: 'zarr3', chunks: '1,2,2', shards: '2,4,4' }],
    ['many small arrays', fixture('netcdf/classic.nc'), 4, {}],
    ['empty arrays', fixture('netcdf/no-records.nc'), 2, {}],
    ['merged inputs', [CUBE, fixture('hdf5/filters.h5')], 4, { chunks: '5,7', skipUnsupported: true }],
  ])('%s', async (_, inputs, of, options) => {
    const { parts, finish, expectAsInOnePiece } = conversion(inputs, scratchFolder()('x.zarr'), options)
    await parts(of)
    await finish()
    await expectAsInOnePiece()
  })

  test.each([
    [
      'a stack of several types',
      12,
      { stack: true, chunks: '5,2,2' },
      (i) => counting([2, 3], i, i ? Int32Array : Int8Array),
    ],
    [
      'a long stack',
      130,
      { stack: true, chunks: '7,2,2' },
      (i) => counting([2, 3], i, i % 2 ? Int16Array : Int32Array),
    ],
    ['inputs end to end, some empty', 130, { concat: true, chunks: '7,2' }, (i) => counting([i % 3, 3], i)],
  ])('%s', async (_, count, options, arrayAt) => {
    const at = scratchFolder()
    const { parts, finish, expectAsInOnePiece } = conversion(
      await series(at, count, arrayAt),
      at('x.zarr'),
      options,
    )
    await parts(4)
    await finish()
    await expectAsInOnePiece()
  })

  test('when all begin together, and each runs twice', async () => {
    const { part, finish, expectAsInOnePiece } = conversion(CUBE, scratchFolder()('x.zarr'), SMALL)
    await Promise.all([1, 2, 3, 1, 2, 3].map((k) => part(`${k}/3`)))
    await part('2/3')
    await finish()
    await expectAsInOnePiece()
  })

  test('when another part has only just made the folder', async () => {
    const at = scratchFolder()
    mkdirSync(at('x.zarr/.ndfile-parts'), { recursive: true })
    const { parts, finish, expectAsInOnePiece } = conversion(CUBE, at('x.zarr'), SMALL)
    await parts(2)
    await finish()
    await expectAsInOnePiece()
  })

  test('when one is killed, and run again', async () => {
    const at = scratchFolder()
    const bytes = await encode(counting([2, 2 ** 17]), { format: 'npy' })
    let isSilent = true
    const server = await serve((request, response) => {
      if (!(isSilent && existsSync(at('x.zarr/.ndfile-parts/2.json')))) sendRange(request, response, bytes)
    })
    const url = server.url('x.npy')
    const { part, finish } = conversion(url, at('x.zarr'), { chunks: '1,65536' })
    await part('1/2')
    const { child, ended } = start(process.execPath, [
      CLI,
      'convert',
      url,
      at('x.zarr'),
      '--chunks=1,65536',
      '--part=2/2',
    ])
    await Promise.race([until(() => existsSync(at('x.zarr/.ndfile-parts/2.json'))), ended])
    child.kill('SIGKILL')
    expect((await ended).status).toBe('SIGKILL')
    isSilent = false
    await expect(finish()).rejects.toThrow('part 2/2: missing (begun, and not ended)')
    await part('2/2')
    await finish()
    expect((await loadArray(at('x.zarr'))).data.every((value, i) => value === i)).toBe(true)
  })
})

describe('finish', () => {
  test('names the missing parts, and writes no metadata until all are there', async () => {
    const store = scratchFolder()('x.zarr')
    const { part, finish, expectAsInOnePiece } = conversion(CUBE, store, SMALL)
    await expect(finish()).rejects.toThrow('no part has been written')
    for (const k of [2, 3, 5]) await part(`${k}/5`)
    await expect(finish()).rejects.toThrow('parts 1/5, 4/5: missing.')
    await part('1/5')
    await part('4/5')
    rmSync(`${store}/arr_0/0.0.0`)
    writeFileSync(`${store}/.ndfile-parts/3.json`, '{"part')
    await expect(finish()).rejects.toThrow(
      'part 1/5: missing a file, or with a changed one; part 3/5: missing.',
    )
    expect(Object.keys(filesBelow(store)).filter((key) => /\.z/.test(key))).toEqual([])
    await part('1/5')
    await part('3/5')
    await finish()
    await expect(finish()).rejects.toThrow('finished already')
    await expect(part('1/5')).rejects.toThrow('the store exists')
    await expectAsInOnePiece()
  })

  test('replaces a store only once all parts are there', async () => {
    const store = scratchFolder()('x.zarr')
    await convert(CUBE, store)
    const old = filesBelow(store)
    const { parts, finish, expectAsInOnePiece } = conversion(CUBE, store, { ...SMALL, scale: 2, force: true })
    await parts(2)
    expect(filesBelow(store)).toEqual(old)
    await finish()
    await expectAsInOnePiece()
  })

  test.each([{ scale: 2 }, { codec: 'zstd' }, { level: 1 }, { outLayout: 'F' }, { slice: '::-1' }])(
    'notices a part made with %o',
    async (other) => {
      const { part, parts, finish, expectAsInOnePiece } = conversion(CUBE, scratchFolder()('x.zarr'), SMALL)
      await parts(2)
      await part('2/2', other)
      await expect(finish()).rejects.toThrow('finished. part 2/2: made with other options.')
      await part('2/2')
      await finish()
      await expectAsInOnePiece()
    },
  )

  test('notices an input that has changed, and takes a copy for the same', async () => {
    const at = scratchFolder()
    await save(at('x.npy'), counting([4, 5, 6]))
    utimesSync(at('x.npy'), 1, 1)
    cpSync(at('x.npy'), at('copy/x.npy'), { preserveTimestamps: true })
    await conversion(at('copy/x.npy'), at('x.zarr'), SMALL).part('1/2')
    const { part, finish } = conversion(at('x.npy'), at('x.zarr'), SMALL)
    await expect(finish()).rejects.toThrow('finished. part 2/2: missing.')
    await save(at('x.npy'), counting([4, 5, 6], 1))
    utimesSync(at('x.npy'), 1, 1)
    await part('2/2')
    await expect(finish()).rejects.toThrow('finished. part 1/2: made from other inputs')
  })

  test('of a long stack asks only for the part whose input has changed, and notices another order', async () => {
    const at = scratchFolder()
    const paths = await series(at, 120, (i) => counting([3], i))
    const options = { stack: true, chunks: '10,3' }
    const { part, parts, finish, expectAsInOnePiece } = conversion(paths, at('x.zarr'), options)
    await parts(3)
    await save(paths[50], counting([3], -7))
    await expect(finish()).rejects.toThrow('finished. part 2/3: made from other inputs')
    await part('2/3')
    await expect(conversion(paths.toReversed(), at('x.zarr'), options).finish()).rejects.toThrow(
      'parts 1/3, 2/3, 3/3: made from other',
    )
    await finish()
    await expectAsInOnePiece()
  })
})

test('a part refuses a folder that was begun with other chunks or another count', async () => {
  const { part } = conversion(CUBE, scratchFolder()('x.zarr'), SMALL)
  await part('1/2')
  await expect(part('2/3')).rejects.toThrow('part 1/2 of another conversion')
  await expect(part('2/2', { chunks: '2,2,2' })).rejects.toThrow('part 1/2 of another conversion')
})

test.each([
  ['a wider type', counting([3], 0.5, Float64Array), /110\.npy: it needs float64.*one type with/],
  ['another shape', counting([4]), /110\.npy.* all axes must agree/],
  ['more arrays', { a: counting([3]), b: counting([3]) }, /110\.npy: its count of arrays is 2/],
])('in a long stack, an input with %s fails its part and the finish', async (_, odd, message) => {
  const at = scratchFolder()
  const paths = await series(at, 120, (i) => counting([3], i))
  writeFileSync(paths[110], await encode(odd, { format: 'npz' }))
  const { part, finish } = conversion(paths, at('x.zarr'), { stack: true, chunks: '10,3' })
  await part('1/2')
  await expect(part('2/2')).rejects.toThrow(message)
  await expect(finish()).rejects.toThrow(message)
})

describe('a part reads little more than its share', () => {
  const values = counting([64, 2 ** 15])
  test.each([
    ['npy', {}],
    ['npz', {}],
    ['fits', {}],
    ['mat', {}],
    ['hdf5', {}],
    ['hdf5', { chunks: '8,4096' }],
  ])('of %s %o', async (format, options) => {
    const bytes = await encode({ values }, { format, ...quiet, ...options })
    const server = await serveBytes(bytes)
    await conversion(server.url('x'), scratchFolder()('x.zarr'), { chunks: '8,4096' }).part('5/8')
    expect(server.bytesSent()).toBeGreaterThan(bytes.length / 9)
    expect(server.bytesSent()).toBeLessThan(bytes.length / 5)
  })

  test('of a stack of thousands', async () => {
    const server = await serveBytes(readFileSync(CUBE))
    const urls = Array.from({ length: 5000 }, (_, i) => server.url(`${i}.npy`))
    await conversion(urls, scratchFolder()('x.zarr'), { stack: true, chunks: '5,4,5,6' }).part('3/1000')
    expect([...new Set(server.paths)]).toEqual([0, 10, 11, 12, 13, 14].map((i) => `/${i}.npy`))
  })
})
