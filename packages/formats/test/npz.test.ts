import { readFileSync } from 'node:fs'
import { array, encode, load, loadArray, loadSparse, open } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { CountingBlob } from '../../../test/support/counting'
import { describeArray } from '../../../test/support/exact'
import { failure } from '../../../test/support/expected'
import { fixture, readJson } from '../../../test/support/files'
import { adler32, crc32 } from '../src/base/checksums'
import { bytesSource } from '../src/base/source'
import { Inflater } from '../src/io/inflate'

const ramp = array(
  Float64Array.from({ length: 2 ** 20 }, (_, i) => i),
  { shape: [1024, 1024] },
)

test('a slash nests, unless an array has the name before it', async () => {
  expect((await load(fixture('npz/stored.npz'))).meta).toMatchObject({
    λ: 'text',
    gain: { dtype: 'float32' },
  })
  const awkward = await load(fixture('npz/awkward-names.npz'))
  expect(Object.keys(awkward)).toEqual(['a', 'a/b', '__proto__', '..', '/root', 'c//d'])
  expect(Object.getPrototypeOf(awkward)).toBe(Object.prototype)
  expect((await loadArray(fixture('npz/awkward-names.npz'), { name: '/root' })).get()).toBe(1)
})

test('a stored member is sliced in place, and the others are left alone', async () => {
  const blob = new CountingBlob([await encode({ before: ramp, x: ramp, after: ramp }, { format: 'npz' })])
  expect((await loadArray(blob, { name: 'x', slice: '700, 5:7' })).toArray()).toEqual([716805, 716806])
  expect(blob.bytesRead).toBeLessThan(2048)
})

test('a deflated member is read in any order, and inflated once when read in order', async () => {
  const blob = new CountingBlob([await encode({ x: ramp }, { format: 'npz', compress: true })])
  expect(blob.size).toBeLessThan(ramp.data.byteLength / 3)
  const x = await (await open(blob)).variable()
  let count = 0
  for await (const block of x.blocks({ maxBytes: 100_000 })) count += block.size
  expect([count, x.compression]).toEqual([ramp.size, 'deflate'])
  expect(blob.bytesRead).toBeLessThan(blob.size + 4096)
  const rows = await Promise.all([900, 3, 500].map((row) => x.read({ slice: [row, 0] })))
  expect(rows.map((row) => row.get())).toEqual([921600, 3072, 512000])
})

describe('damage', () => {
  test.each([false, true])(
    'a flipped bit in a member (compress: %s) fails that member alone',
    async (compress) => {
      const bytes = await encode({ x: ramp, y: [1] }, { format: 'npz', compress })
      bytes[bytes.length >> 1] ^= 1
      await expect(loadArray(bytes, { name: 'x' })).rejects.toThrow(failure('corrupt', /: x: .*damaged/))
      const drain = async () => {
        for await (const _ of (await (await open(bytes)).variable('x')).blocks());
      }
      await expect(drain()).rejects.toThrow(failure('corrupt', /damaged/))
      expect((await loadArray(bytes, { name: 'y' })).toArray()).toEqual([1])
    },
  )

  test('an archive without its end is truncated', async () => {
    await expect(open(readFileSync(fixture('npz/stored.npz')).subarray(0, -30))).rejects.toThrow(
      failure('truncated', /directory/),
    )
  })

  test('inflating stops at the declared size', async () => {
    const bytes = Buffer.from(await encode({ x: ramp }, { format: 'npz', compress: true }))
    const start = 30 + 'x.npy'.length
    const source = new Inflater().open(
      bytesSource(bytes.subarray(start, bytes.lastIndexOf('PK\x01\x02'))),
      'raw',
      200,
      { bytes: new Uint8Array(0), whole: false },
    )
    await expect(source.read(0, new Uint8Array(200))).rejects.toThrow(
      failure('corrupt', /should hold 200 bytes, and holds more/),
    )
  })
})

describe('scipy.sparse.save_npz', () => {
  test.each(Object.entries(readJson(fixture('scipy-sparse/dense.json'))))('%s', async (name, dense) => {
    const path = fixture('scipy-sparse', `${name}.npz`)
    expect(describeArray((await loadSparse(path)).toDense())).toEqual(dense)
    expect(await load(path)).toHaveProperty('format', name.slice(0, 3))
  })

  test('a matrix beside other variables keeps its path', async () => {
    const matrix = await loadSparse(fixture('scipy-sparse/csr.npz'))
    const bytes = await encode({ m: matrix, x: 1 }, { format: 'npz' })
    expect((await (await open(bytes)).list()).map(({ name }) => name)).toEqual([
      'm/data',
      'm/indices',
      'm/indptr',
      'm/shape',
      'x',
    ])
    expect((await loadSparse(bytes, { name: 'm' })).toDense().toArray()).toEqual(matrix.toDense().toArray())
    await expect(loadSparse(bytes, { name: 'x' })).rejects.toThrow(failure('usage', /not a sparse matrix/))
  })
})

test('the portable checksums give the published check values', () => {
  expect(crc32(Buffer.from('6789'), crc32(Buffer.from('12345'), 0))).toBe(0xcbf43926)
  expect(adler32(Buffer.from('Wikipedia'), 1)).toBe(0x11e60398)
})

test('a name that is damaged in the directory does not pass for another', async () => {
  const bytes = Buffer.from(await encode({ v0: array([1]), v4: array([2]) }, { format: 'npz' }))
  bytes.write('v1', bytes.lastIndexOf('v4.npy'))
  await expect(load(bytes)).rejects.toThrow(failure('corrupt', /'v1.npy'.*'v4.npy'/))
  expect((await loadArray(bytes, { name: 'v0' })).toArray()).toEqual([1])
})
