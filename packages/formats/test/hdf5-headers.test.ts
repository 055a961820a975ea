/** Ordinary objects are opened from their headers. That gives what the library gives, with few calls into it. */
import { readFileSync } from 'node:fs'
import { attrsOf, encode, load, loadArray, NDArray } from 'ndfile'
import { afterEach, expect, test, vi } from 'vitest'
import { describeArray } from '../../../test/support/exact'
import { failure } from '../../../test/support/expected'
import { casesIn, fixture, listener } from '../../../test/support/files'
import { bytesSource } from '../src/base/source'
import { ObjectHeader } from '../src/format/hdf5/disk/object-header'
import { readingAhead } from '../src/format/hdf5/disk/read-ahead'
import { Listings } from '../src/format/hdf5/listings'
import { Library } from '../src/format/hdf5/wasm/library'

afterEach(() => vi.restoreAllMocks())

function picture(value) {
  if (value instanceof NDArray) return [describeArray(value), value.type, Object.entries(value.attrs)]
  if (typeof value === 'string' || value.toDense || value.reason) return value
  return [Object.entries(attrsOf(value)), Object.entries(value).map(([name, item]) => [name, picture(item)])]
}

async function outcome(path) {
  const { warnings, onWarning } = listener()
  return [picture(await load(path, { onWarning })), warnings.sort()]
}

const files = ['hdf5', 'mat']
  .flatMap((folder) => casesIn(fixture(folder)))
  .concat(['groups.nc', 'packed.nc', 'square.nc'].map((name) => ({ name, path: fixture(`netcdf4/${name}`) })))
  .filter(({ path }) => readFileSync(path).includes('\x89HDF', 0, 'latin1'))

test.each(files)('$name reads as it does through the library', async ({ path }) => {
  const direct = await outcome(path)
  vi.spyOn(ObjectHeader.prototype, 'isOrdinary').mockReturnValue(false)
  vi.spyOn(Listings.prototype, 'addressAt').mockReturnValue(undefined)
  expect(direct).toEqual(await outcome(path))
})

const named = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`v${i}`, make(i)]))

test.each([
  ['hdf5', (count) => ({ all: named(count, (i) => ({ x: Int32Array.of(i, 1) })) })],
  ['mat73', (count) => ({ c: Object.values(named(count, (i) => (i % 2 ? 'ab' : Int32Array.of(i, 1)))) })],
])('more objects take no more calls into the library (%s)', async (format, make) => {
  const [few, many] = [await encode(make(20), { format }), await encode(make(60), { format })]
  const { mock } = vi.spyOn(Library.prototype, 'call')
  await load(few)
  const calls = mock.calls.length
  await load(many)
  expect(mock.calls.length).toBe(2 * calls)
})

test.each(['hdf5/plain-earliest.h5', 'hdf5/plain-latest.h5'])(
  '%s needs no library, whole or by name',
  async (name) => {
    const loading = vi.spyOn(Library, 'get')
    const { growing } = await load(fixture(name))
    expect((await loadArray(fixture(name), { name: 'inner/big' })).shape).toEqual([20])
    expect(growing.shape).toEqual([8, 5])
    expect(loading).not.toHaveBeenCalled()
  },
)

test('nor do the dimensions of NetCDF-4', async () => {
  const loading = vi.spyOn(Library, 'get')
  const bytes = readFileSync(fixture('netcdf4/packed.nc'))
  expect(Object.values(await load(bytes)).some(({ dims }) => dims?.length > 0)).toBe(true)
  expect(loading).not.toHaveBeenCalled()
})

test('nor does a cell of v7.3', async () => {
  const bytes = await encode({ c: ['ab', Int32Array.of(1, 2)] }, { format: 'mat73' })
  const loading = vi.spyOn(Library, 'get')
  expect((await load(bytes)).c[0]).toBe('ab')
  expect(loading).not.toHaveBeenCalled()
})

test.each([
  ['earliest', (bytes) => bytes.subarray(0, -1), failure('truncated', /cut short/)],
  ['latest', (bytes) => bytes.subarray(0, -1), failure('truncated', /cut short/)],
  ['earliest', (bytes) => bytes.with(26, 1), failure('truncated', /cut short/)],
  ['earliest', (bytes) => bytes.with(72, 9), failure('corrupt', /damaged/)],
  ['earliest', (bytes) => bytes.with(115, 1), failure('corrupt', /damaged/)],
  ['latest', (bytes) => bytes.with(44, bytes[44] ^ 1), failure('corrupt', /damaged/)],
])('a file that the library would not open is refused (%s, %#)', async (version, spoil, error) => {
  await expect(load(spoil(readFileSync(fixture(`hdf5/plain-${version}.h5`))))).rejects.toThrow(error)
})

test.each([
  ['title', '/'],
  ['gain', '/run'],
])('a damaged attribute is reported, though the library says nothing (%s)', async (name, path) => {
  const bytes = readFileSync(fixture('hdf5/plain-earliest.h5'))
  // The high byte of the size of its type.
  bytes[bytes.indexOf(`${name}\0`) - 3] = 1
  const { warnings, onWarning } = listener()
  await load(bytes, { onWarning })
  expect(warnings.join()).toContain(`the attributes of ${path} are left out`)
})

test('a fill value of an unknown version is not taken for zeros', async () => {
  const bytes = readFileSync(fixture('hdf5/plain-earliest.h5'))
  // The type, size and flags of the message; then version 2, and space that is allocated chunk by chunk.
  bytes[bytes.indexOf('05000800010000000203', 0, 'hex') + 8] = 6
  await expect(load(bytes)).rejects.toThrow(failure('corrupt', /version/))
})

test('an empty slice of an unwritten dataset is empty, whatever its fill value', async () => {
  const none = await loadArray(fixture('hdf5/plain-latest.h5'), { name: 'unwritten', slice: '1:1' })
  expect(none.shape).toEqual([0])
})

test('a header that fails its checksum is an error, though its type is known', async () => {
  const bytes = Buffer.from(await encode({ g: named(3, () => Int32Array.of(1, 2)) }, { format: 'hdf5' }))
  const header = bytes.lastIndexOf('OHDR')
  expect(header).toBeGreaterThan(0)
  bytes[header + 100] ^= 1
  await expect(load(bytes)).rejects.toThrow(failure('corrupt', /damaged/))
})

test.each([
  ...['BTHD', 'BTIN', 'BTLF', 'FRHP', 'FHIB', 'FHDB'].map((signature) => [signature, 'latest', 20]),
  ['SNOD', 'earliest', 4],
])('no link or attribute is lost in silence to a damaged %s', async (signature, version, offset) => {
  const sound = readFileSync(fixture(`hdf5/plain-${version}.h5`))
  const [whole] = await outcome(sound)
  let noticed = 0
  for (const { index } of sound.toString('latin1').matchAll(new RegExp(signature, 'g'))) {
    const spoilt = sound.with(index + offset, sound[index + offset] ^ 1)
    const [found, warnings] = await outcome(spoilt).catch((error) => [undefined, [error.message]])
    // Not every index is needed.
    if (warnings.length === 0) expect(found).toEqual(whole)
    else if (/damaged/.test(warnings)) noticed++
  }
  expect(noticed).toBeGreaterThanOrEqual(2)
})

test('reading ahead gives the bytes of the source, up to its end', () => {
  const bytes = Uint8Array.from({ length: 2 ** 19 + 2 ** 13 + 100 }, (_, i) => i % 251)
  const source = readingAhead(bytesSource(bytes))
  for (const offset of [0, 2 ** 19, 5, 2 ** 13 - 3, bytes.length - 7]) {
    const into = new Uint8Array(7)
    source.readSync(offset, into)
    expect(into).toEqual(bytes.slice(offset, offset + 7))
  }
  expect(() => source.readSync(bytes.length - 6, new Uint8Array(7))).toThrow(
    failure('truncated', /cut short/),
  )
})
