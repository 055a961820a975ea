/** Each shortcut gives what the general code gives. */
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { accelerators, swapBytes } from '@ndfile/core'
import fc from 'fast-check'
import { array, attrsOf, encode, load, loadArray, NDArray, open } from 'ndfile'
import { expect, test, vi } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { describeArray } from '../../../test/support/exact'
import { casesIn, fixture, quiet, scratchFolder } from '../../../test/support/files'
import { SmallItems } from '../src/format/mat/v5/small-items'
import { DataRows } from '../src/format/text/body'
import * as machine from '../src/format/text/machine'

const seeded = { seed: 8, numRuns: 150 }
const text = (bytes) => new TextDecoder().decode(bytes)

function picture(value) {
  if (value instanceof NDArray) return [describeArray(value), value.type, value.stride, value.attrs]
  if (typeof value === 'string' || value.toDense || value.reason) return value
  return [value.shape, attrsOf(value), Object.entries(value).map(([name, item]) => [name, picture(item)])]
}

test.each([false, true])('small items of a .mat file (squeeze: %s)', async (squeeze) => {
  const nested = {
    s: [1, 2].map((n) => ({
      n,
      v: Int16Array.of(n, 2),
      nan: Number.NaN,
      t: n > 1 ? 'é' : 'a',
      inner: { c: [n, 'x', [true]] },
    })),
  }
  const files = casesIn(fixture('mat')).map(({ path }) => readFileSync(path))
  files.push(await encode(nested, { format: 'mat' }))
  const loadAll = () =>
    Promise.all(files.map(async (bytes) => picture(await load(bytes, { ...quiet, squeeze }))))
  const items = vi.spyOn(SmallItems.prototype, 'items')
  const fast = await loadAll()
  expect(items.mock.results.flatMap(({ value }) => value).filter(Boolean).length).toBeGreaterThan(20)
  items.mockReturnValue([])
  expect(fast).toEqual(await loadAll())
  items.mockRestore()
})

test('rows that need no judgement are read as any others are', async () => {
  const odd = fc.constantFrom(
    ...[
      '',
      '-0',
      '1.',
      '.5',
      '+1',
      '1e',
      '007',
      'nan',
      'NA',
      '#N/A',
      '# note',
      '2j',
      '1.5-100',
      '12:30',
      ' 1 ',
    ],
    ...['é', '😀', 'a b', '"a,b"', '""', '"a""b"', '"a\nb"', '"1.5"', '5"', '9007199254740993'],
  )
  const usual = [/^-?\d{1,9}(\.\d{1,9})?$/, /^-?\d\.\d{18}e[+-]\d\d$/, /^[a-z]{1,6}$/, /^"[a-z ]{1,6}"$/]
  const cells = usual.map((pattern) => fc.oneof({ arbitrary: fc.stringMatching(pattern), weight: 9 }, odd))
  const tables = fc
    .array(fc.constantFrom(...cells), { minLength: 1, maxLength: 4 })
    .chain((columns) => fc.array(fc.tuple(...columns), { minLength: 3 }))
  const cases = fc.tuple(tables, fc.constantFrom(',', '\t', ' '), fc.constantFrom('\n', '\r\n', ' \n', ',\n'))
  async function read([rows, delimiter, end]) {
    const warnings = []
    const bytes = Buffer.from(rows.map((row) => row.join(delimiter) + end).join(''))
    const options = { from: 'csv', delimiter, header: false, onWarning: (message) => warnings.push(message) }
    return [await loadArray(bytes, options).then(picture, String), warnings]
  }
  const readAll = () => Promise.all(fc.sample(cases, { ...seeded, numRuns: 250 }).map(read))
  const judged = vi.spyOn(DataRows.prototype, 'next')
  const fast = await readAll()
  const judgedThen = judged.mock.calls.length
  const { segmentMachine } = machine
  vi.spyOn(machine, 'segmentMachine').mockImplementation((size) => {
    const { calls, ...memory } = segmentMachine(size)
    return { ...memory, calls: { ...calls, scanRows() {} } }
  })
  expect(fast).toEqual(await readAll())
  expect(judged.mock.calls.length - judgedThen).toBeGreaterThan(judgedThen + 300)
  vi.restoreAllMocks()
})

test('a column that turns to text late is read as if its type were given', async () => {
  const lines = Array.from({ length: 150_000 }, (_, i) => `${i / 8},${i === 100_000 ? '"é ""x"" y"' : i}\n`)
  const read = (dtype) => loadArray(Buffer.from(lines.join('')), { ...quiet, from: 'csv', dtype })
  const [guessed, given] = [await read(), await read('>f8,>U7')]
  for (const name of ['f0', 'f1']) expect(guessed.field(name).toArray()).toEqual(given.field(name).toArray())
  expect(guessed.field('f1').toArray().slice(99_999, 100_002)).toEqual(['99999', 'é "x" y', '100001'])
})

test('a plain array is written as its separate columns are', async () => {
  const value = fc.oneof(
    fc.double(),
    fc
      .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(9))
      .map(([n, digits, places]) => (n % 10 ** digits) / 10 ** places),
  )
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(value, value), { minLength: 2 }), async (rows) => {
      const columns = { a: rows.map(([a]) => a), b: rows.map(([, b]) => b) }
      expect(`a,b\n${text(await encode(rows, { format: 'csv' }))}`).toBe(
        text(await encode(columns, { format: 'csv' })),
      )
    }),
    seeded,
  )
})

test.each([2, 4, 8])('the native swap of %i bytes', (unit) => {
  const [fast, plain] = [0, 1].map(() => Uint8Array.from({ length: 67 }, (_, i) => i).subarray(3))
  const { swap } = accelerators
  swapBytes(fast, unit)
  accelerators.swap = undefined
  swapBytes(plain, unit)
  accelerators.swap = swap
  expect([fast, fast[0]]).toEqual([plain, 2 + unit])
})

test.each(['uint8', 'int16', 'float32', 'float64', 'complex128'])('transposing %s by tiles', (dtype) => {
  const rows = Array.from({ length: 19 }, (_, i) => Array.from({ length: 531 }, (_, j) => (7 * i + j) % 251))
  const a = array(rows).astype(dtype)
  expect(a.copy('F').copy('C').data).toEqual(a.data)
  expect(a.copy('F').real.toArray()).toEqual(rows)
})

test('HDF5 chunks that are inflated directly, and by the library', async () => {
  const x = array(
    Int32Array.from({ length: 900 * 700 }, (_, i) => i),
    { shape: [900, 700] },
  )
  const file = await open(await encode({ x }, { format: 'hdf5', compress: true, chunks: [200, 300] }))
  const variable = await file.variable()
  for (const slice of [':', '150:650:7, 290:', '3, 5'])
    expect(
      Buffer.from((await variable.read({ slice })).data.buffer).equals(
        Buffer.from(x.slice(slice).copy().data.buffer),
      ),
    ).toBe(true)
  await file.close()
})

test('parallel reads into huge pages, and the same without native calls', async () => {
  const at = scratchFolder()
  const input = await encode(
    Int32Array.from({ length: 10 * 2 ** 20 }, (_, i) => i),
    { format: 'npy' },
  )
  const copies = ['', '1'].map(
    (off) => ndfile(['convert', '-', at(`x${off}.npz`)], { input, env: { NDFILE_NO_NATIVE: off } }).status,
  )
  expect(copies).toEqual([0, 0])
  for (const name of ['x.npz', 'x1.npz'])
    expect((await loadArray(at(name))).data.every((value, i) => value === i)).toBe(true)
})

test('a cast with SIMD gives the same values and the same refusals', () => {
  const dtypes = [
    'int8',
    'uint8',
    'int16',
    'uint16',
    'int32',
    'uint32',
    'int64',
    'uint64',
    'float32',
    'float64',
  ]
  const edges = [7, 8, 15, 16, 24, 31, 32, 51, 53, 63].flatMap((bits) =>
    [-1n, 0n, 1n].flatMap((step) => [2n ** BigInt(bits) + step, step - 2n ** BigInt(bits)]),
  )
  const odd = [-1, -0, 0.5, -0.5, 0.1, 5e-324, 3.4028235e38, 3.4028236e38, 1 / 0, -1 / 0, 0 / 0]
  function outcome(source, to) {
    try {
      const { buffer } = source.astype(to).data
      return createHash('md5').update(new Uint8Array(buffer)).digest('hex')
    } catch (error) {
      return error.message
    }
  }
  const narrow = vi.spyOn(accelerators, 'narrow')
  for (const from of dtypes) {
    const source = array(Uint8Array.from({ length: 2 ** 15 }, (_, i) => i % 101)).astype(from)
    const isBig = typeof source.data[0] === 'bigint'
    for (const [i, value] of (isBig ? edges : [...edges.map(Number), ...odd]).entries()) {
      source.data[4096 + i] = value
      narrow.mockReturnValue(false)
      const plain = dtypes.map((to) => outcome(source, to))
      narrow.mockReset()
      expect(
        dtypes.map((to) => outcome(source, to)),
        `${value} as ${from}`,
      ).toEqual(plain)
      source.data[4096 + i] = source.data[0]
    }
  }
  expect(narrow).toHaveReturnedWith(true)
  narrow.mockRestore()
})
