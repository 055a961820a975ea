import { readFileSync } from 'node:fs'
import { array, encode, load, loadArray } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { CountingBlob } from '../../../test/support/counting'
import { describeFile, failure } from '../../../test/support/expected'
import { casesIn, fixture, quiet, readJson } from '../../../test/support/files'
import { randomSource } from '../../../test/support/mutate.mjs'
import { serveBytes } from '../../../test/support/server'
import { Scope } from '../src/base/scope'
import { blobSource } from '../src/base/source'
import { storedChunks } from '../src/format/hdf5/chunks'
import { metadataOf, openDataset } from '../src/format/hdf5/dataset'
import { H5File } from '../src/format/hdf5/file'
import { open as openHdf5 } from '../src/format/hdf5/read'
import { Library } from '../src/format/hdf5/wasm/library'
import { pagedSource, withPages } from '../src/io/pages'
import { ALONE } from '../src/ops/append/arrays'
import { wholeRegion } from '../src/tree/region'

describe('one frame of 60', () => {
  const random = randomSource(1)
  const frames = array(
    new Uint16Array(60 * 512 * 512).map(() => random(65536)),
    { shape: [60, 512, 512] },
  )
  const frame = frames.data.subarray(41 * 512 * 512, 42 * 512 * 512)
  const holdsFrame = ({ data }) =>
    data.length === frame.length && frame.every((value, i) => value === data[i])

  test.each([
    ['contiguous', frames, { format: 'hdf5' }, '41'],
    ['in chunks', frames, { format: 'hdf5', chunks: [1, 128, 128], compress: 1 }, '41'],
    ['MAT v7.3', frames.transpose(2, 1, 0), { format: 'mat73', compress: false }, ':, :, 41'],
  ])('%s, from a server and from a Blob', async (_, x, options, slice) => {
    const bytes = await encode({ x }, options)
    expect(bytes.length).toBeGreaterThan(30e6)
    const [server, blob] = [await serveBytes(bytes), new CountingBlob([bytes])]
    for (const input of [server.url('x'), blob])
      expect(holdsFrame(await loadArray(input, { slice }))).toBe(true)
    expect(server.paths.length).toBeLessThan(15)
    expect(Math.max(server.bytesSent(), blob.bytesRead)).toBeLessThan(2e6)
  })
})

describe('a source that has to be waited for', () => {
  const cases = [...casesIn(fixture('hdf5')), ...casesIn(fixture('mat'))].filter(
    ({ path, options }) => !options.followExternal && readFileSync(path).includes('\x89HDF', 'latin1'),
  )

  test.each(cases)('$name', async ({ path, options, variables }) => {
    expect(await describeFile(new Blob([readFileSync(path)]), options)).toEqual(variables)
  })

  async function contents(node) {
    const attrs = Object.keys(node.attrs ?? {})
    if (node.kind === 'array') return [attrs, await node.read(wholeRegion(node.shape))]
    const found = [attrs]
    for (const entry of (await node.entries?.()) ?? [])
      found.push(entry.name, await contents(await entry.open()))
    return found
  }

  test('failing the library at every structure changes no result, and leaves nothing behind', async () => {
    const library = await Library.get()
    const names = ['attributes', 'compounds', 'filters', 'links', 'odd']
    async function round(pageBytes) {
      const found = []
      for (const name of names) {
        const source = blobSource(new Blob([readFileSync(fixture('hdf5', `${name}.h5`))]))
        const paged = pagedSource(source, pageBytes)
        found.push(await Scope.run(quiet, async (scope) => contents(await openHdf5(paged, ALONE, scope))))
      }
      return found
    }
    // A large block lands above all that is in use, so its address rises with any leak.
    function footprint() {
      const pointer = library.module._malloc(2 ** 24)
      library.module._free(pointer)
      return pointer
    }
    const whole = await round(2 ** 24)
    expect(await round(64)).toEqual(whole)
    const before = footprint()
    for (const pageBytes of [64, 200, 512]) await round(pageBytes)
    expect(await Library.get()).toBe(library)
    expect(footprint() - before).toBeLessThan(2 ** 18)
  })

  test('work that needs more pages than are kept still ends', async () => {
    const source = pagedSource(blobSource(new Blob([new Uint8Array(6000).fill(1)])), 1)
    const total = await withPages(() => {
      const bytes = new Uint8Array(6000)
      for (let at = 0; at < 6000; at += 100) source.readSync(at, bytes.subarray(at, at + 100))
      return bytes.reduce((sum, byte) => sum + byte, 0)
    })
    expect(total).toBe(6000)
  })
})

describe("the chunk indexes of libver='latest'", () => {
  const { fill, written, strings } = readJson(fixture('hdf5-reading/indexes.json'))
  const bytes = readFileSync(fixture('hdf5-reading/indexes.h5'))

  test.each(Object.keys(written))('%s is read without the library', async (name) => {
    const expected = new Int16Array(written[name].size).fill(fill)
    for (const [start, values] of Object.entries(written[name].runs)) expected.set(values, Number(start))
    await Scope.run(quiet, async (scope) => {
      const object = await (await H5File.open(blobSource(new Blob([bytes])), ALONE, scope)).object(`/${name}`)
      const dataset = await openDataset(object, await metadataOf(object))
      const variable = storedChunks(dataset)
      // Of the longest, only the part that has pages.
      const start = expected.length > 130_000 ? 130_000 : 0
      const region = start ? [{ start, step: 1, count: expected.length - start }] : wholeRegion(dataset.shape)
      const { buffer } = Uint8Array.from(await variable.read(region))
      const found = dataset.stored.size === 1 ? new Int8Array(buffer) : new Int16Array(buffer)
      expect(found.join()).toBe(expected.subarray(start).join())
    })
  })

  test('text, with chunks that were never written', async () => {
    expect((await loadArray(new Blob([bytes]), { name: 'gzip/text' })).toArray()).toEqual(strings)
  })

  test.each([
    ['FADB', 'plain/fixed'],
    ['EAIB', 'plain/extensible'],
    ['BTLF', 'plain/tree'],
  ])('a changed bit in %s is damage', async (signature, name) => {
    const copy = Buffer.from(bytes)
    // In a leaf, only those of chunks: groups use such trees too.
    const mark = signature === 'BTLF' ? 'BTLF\0\x0a' : signature
    for (let at = copy.indexOf(mark); at >= 0; at = copy.indexOf(mark, at + 1)) copy[at + 14] ^= 1
    await expect(load(new Blob([copy]), { var: name })).rejects.toThrow(
      failure('corrupt', /index fails its checksum/),
    )
  })
})

test('one dataset of many is found without listing the others', async () => {
  const many = Object.fromEntries(
    Array.from({ length: 1500 }, (_, i) => [`group/d${i}`, new Float64Array(1000).fill(i)]),
  )
  const bytes = await encode(many, { format: 'hdf5' })
  const [byName, byVar] = [new CountingBlob([bytes]), new CountingBlob([bytes])]
  expect((await loadArray(byName, { name: 'group/d777' })).get(0)).toBe(777)
  expect(Object.keys((await load(byVar, { var: 'group/d777' })).group)).toEqual(['d777'])
  expect(Math.max(byName.bytesRead, byVar.bytesRead)).toBeLessThan(bytes.length / 20)
})
