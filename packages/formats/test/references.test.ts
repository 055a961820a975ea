import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { relative } from 'node:path'
import { gzipSync } from 'node:zlib'
import { array, convert, encode, save } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { fixture, listener, quiet, readJson, scratchFolder } from '../../../test/support/files'
import { serve, serveBytes } from '../../../test/support/server'

const ramp = (shape, dtype = 'float64') =>
  array(
    Float64Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => i % 100),
    { dtype },
  ).reshape(shape)

async function refsOf(inputs, options = {}) {
  const output = scratchFolder()('refs.json')
  try {
    await convert(inputs, output, { to: 'references', ...quiet, ...options })
  } catch (error) {
    expect(existsSync(output)).toBe(false)
    throw error
  }
  return readJson(output).refs
}

async function saved(name, value, options = {}) {
  const path = scratchFolder()(name)
  await save(path, value, { ...options, ...quiet })
  return path
}

test('a path is made absolute, and only --to chooses references', async () => {
  const path = await saved('x.npy', ramp([4, 5]))
  expect((await refsOf(relative('.', path)))['arr_0/0.0']).toEqual([realpathSync(path), 128, 160])
  await convert(path, `${path}.json`)
  expect(readJson(`${path}.json`)).toHaveLength(4)
})

test('a URL stays one, without any key', async () => {
  const bytes = await encode(ramp([4, 5]), { format: 'npy' })
  const { url } = await serveBytes(bytes)
  const address = url('x.npy')
  const refs = await refsOf(address, { headers: { 'x-key': 'secret' } })
  expect(refs['arr_0/0.0']).toEqual([address, 128, 160])
  expect(JSON.stringify(refs)).not.toContain('secret')
  await expect(refsOf(`${address}?key=secret`)).rejects.toThrow(/x\.npy: .*has a query/)
  const whole = await serve((_, response) => response.end(bytes))
  await expect(refsOf(whole.url('x.npy'))).rejects.toThrow(/does not give ranges/)
})

test('the chunks of a remote HDF5 file are those of the local one', async () => {
  const path = await saved('x.h5', { x: ramp([200, 100]) }, { chunks: [50, 50], compress: true })
  const { url } = await serveBytes(readFileSync(path))
  const local = JSON.stringify(await refsOf(path)).replaceAll(realpathSync(path), url('x.h5'))
  expect(await refsOf(url('x.h5'))).toEqual(JSON.parse(local))
})

test('an input with no bytes to point at is refused, however small', async () => {
  const bytes = await encode(ramp([3]), { format: 'npy' })
  const gzipped = scratchFolder()('x.npy.gz')
  writeFileSync(gzipped, gzipSync(bytes))
  for (const [input, message] of [
    [bytes, /no path.*Save it as a file/],
    [gzipped, /gzip. Unpack it/],
    [await saved('x.csv', ramp([3, 2])), /are text/],
    [await saved('x.zarr', ramp([3])), /Zarr store already/],
    [
      await saved('x.npz', { x: ramp([3]) }, { compress: true }),
      /^x: .*compressed stream.*without compression/,
    ],
    [await saved('x.mat', { x: ramp([3]) }, { compress: true }), /^x: .*compressed stream/],
  ]) {
    const error = await refsOf(input).catch((caught) => caught)
    expect(error.code).toBe('unsupported')
    expect(error.message.replace(/^.*refs\.json: /, '')).toMatch(message)
  }
  const piped = ndfile(['convert', '-', '-', '--to', 'references'], { input: bytes })
  expect(piped).toMatchObject({ status: 1, stdout: '' })
  expect(piped.stderr).toMatch(/standard input: .*no path.*--to zarr/)
  await expect(encode(ramp([3]), { format: 'references' })).rejects.toThrow(/point into files/)
})

test.each([
  [{ as: 'float32' }, /`as` cannot be applied/],
  [{ scale: 2 }, /`scale` cannot be applied/],
  [{ outLayout: 'F' }, /`outLayout` cannot be applied/],
  [{ slice: ':,::2' }, /elements lie apart/],
  [{ slice: '::-1' }, /runs backwards/],
  [{ chunks: '10,10' }, /do not lie in chunks/],
])('%o is refused', async (options, message) => {
  await expect(refsOf(await saved('x.npy', ramp([200, 100])), options)).rejects.toThrow(message)
})

test('a slice of chunks must start at one', async () => {
  const path = await saved('x.h5', { x: ramp([200, 100]) }, { chunks: [50, 100], compress: true })
  expect((await refsOf(path, { slice: '50:120' }))['x/1.0']).toEqual((await refsOf(path))['x/2.0'])
  for (const slice of ['1:', '::2', ':,30:'])
    await expect(refsOf(path, { slice })).rejects.toThrow(/do not lie in chunks/)
})

test('an unknown filter is named, and can be left out', async () => {
  const path = fixture('hdf5/filters.h5')
  await expect(refsOf(path, { var: 'lzf' })).rejects.toThrow(/lzf: .*\(LZF\).*gzip/)
  const { warnings, onWarning } = listener()
  const refs = await refsOf(path, { var: ['gzip', 'lzf'], skipUnsupported: true, onWarning })
  expect(Object.keys(refs).filter((key) => key.endsWith('.zarray'))).toEqual(['gzip/.zarray'])
  expect(warnings.join()).toMatch(/Left out: lzf/)
})

test('FITS values that a reader would round are copied if small, and otherwise refused', async () => {
  const { warnings, onWarning } = listener()
  const small = await refsOf(await saved('x.fits', { x: ramp([4, 4], 'uint64') }), { name: 'x', onWarning })
  expect(small['x/0.0']).toMatch(/^base64:/)
  expect(warnings.join()).toMatch(/copied into the references: x/)
  const large = await saved('x.fits', { x: ramp([100, 100], 'uint64') })
  await expect(refsOf(large)).rejects.toThrow(/unscaled/)
  expect((await refsOf(large, { name: 'x', unscaled: true }))['x/0.0']).toEqual([
    realpathSync(large),
    2880,
    80_000,
  ])
})

test('files that are stored differently are not joined', async () => {
  const first = await saved('a.npy', ramp([200, 100]))
  for (const [other, message] of [
    [await saved('b.npy', ramp([200, 100], 'float32')), /b\.npy.* differ in their type/],
    [await saved('b.npy', ramp([200, 100]), { outByteOrder: 'big' }), /byte order/],
    [await saved('b.npy', ramp([200, 100]), { outLayout: 'F' }), /their layout/],
  ])
    await expect(refsOf([first, other], { stack: true })).rejects.toThrow(message)
  const ragged = await saved('x.h5', { x: ramp([200, 100]) }, { chunks: [60, 100] })
  await expect(refsOf([ragged, ragged], { concat: true })).rejects.toThrow(/200 rows .* chunks of 60/)
})

test('references never replace their input', async () => {
  const path = await saved('x.npy', ramp([3]))
  const before = readFileSync(path)
  await expect(convert(path, path, { to: 'references', force: true })).rejects.toThrow(/hold no data/)
  expect(readFileSync(path)).toEqual(before)
})
