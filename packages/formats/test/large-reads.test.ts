/** Arrays that are read in several runs, with values that follow from their places. */
import { array, encode, load, loadArray, stats } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { quiet } from '../../../test/support/files'

const firstWrong = (values, expected) => values.findIndex((value, i) => value !== expected(i))

function npy(descr, shape, data) {
  const header = `${`{'descr': ${descr}, 'fortran_order': False, 'shape': (${shape},), }`.padEnd(1013)}\n`
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\xf6\x03${header}`, 'latin1'), data])
}

/** Packed records of a byte and then big-endian int32 fields `f0`, `f1`, …, which hold `row * 64 + field`. */
function records(rows, fields) {
  const size = 1 + 4 * fields
  const data = Buffer.alloc(rows * size)
  for (let row = 0; row < rows; row++)
    for (let field = 0; field < fields; field++)
      data.writeInt32BE(row * 64 + field, row * size + 1 + 4 * field)
  const names = Array.from({ length: fields }, (_, field) => `('f${field}', '>i4')`)
  return npy(`[('flag', '|u1'), ${names}]`, rows, data)
}

describe('reading in runs', () => {
  test('swaps every byte of a big-endian array', async () => {
    const count = 1_200_003
    const data = Buffer.alloc(4 * count)
    for (let i = 0; i < count; i++) data.writeFloatBE(i, 4 * i)
    const x = await loadArray(npy("'>f4'", count, data))
    expect([x.size, firstWrong(x.data, (i) => i)]).toEqual([count, -1])
  })

  test.each([Int8Array, Uint16Array, Uint32Array])(
    'takes the zero from a FITS image of $name',
    async (Values) => {
      const values = new Values(2_200_001).map((_, i) => i * 7919)
      const x = await loadArray(await encode(values, { format: 'fits' }))
      expect([x.size, firstWrong(x.data, (i) => values[i])]).toEqual([values.length, -1])
    },
  )

  test.each([
    ['complex128', Float64Array, false],
    ['complex64', Float32Array, false],
    ['complex64', Float32Array, true],
  ])('joins the parts of %s in a .mat file, case %#', async (dtype, Values, compress) => {
    const count = 1_100_001
    const parts = new Values(2 * count).map((_, i) => i % 1001)
    const z = array(parts, { dtype, shape: [count, 1] })
    const x = await loadArray(await encode({ z }, { format: 'mat', compress }))
    expect([x.size, firstWrong(x.data, (i) => i % 1001)]).toEqual([count, -1])
  })

  test.each(['npy', 'npz', 'fits', 'hdf5'])('gives one field of records in %s', async (format) => {
    const rows = 400_001
    const file = await encode({ t: await loadArray(records(rows, 3)) }, { format, ...quiet })
    const x = await loadArray(file, { name: 'f1' })
    expect([x.size, firstWrong(x.data, (i) => i * 64 + 1)]).toEqual([rows, -1])
    const part = await loadArray(file, { name: 'f2', slice: '5::2' })
    expect([part.size, firstWrong(part.data, (i) => (5 + 2 * i) * 64 + 2)]).toEqual([199_998, -1])
  })

  test('checks the CRC of a member when one field of it is read', async () => {
    const file = await encode({ t: await loadArray(records(400_001, 3)) }, { format: 'npz' })
    file[3_000_000] ^= 1
    await expect(loadArray(file, { name: 'f1' })).rejects.toEqual(failure('corrupt', /CRC-32/))
  })

  test('gives every field of a wide table', async () => {
    const [rows, fields] = [40_001, 50]
    const file = records(rows, fields)
    expect((await stats(file)).slice(1).map(({ min, max }) => [min, max])).toEqual(
      Array.from({ length: fields }, (_, field) => [field, (rows - 1) * 64 + field]),
    )
    const { t } = await load(await encode({ t: await loadArray(file) }, { format: 'mat', ...quiet }))
    expect([t.f37.size, firstWrong(t.f37.data, (i) => i * 64 + 37)]).toEqual([rows, -1])
  })
})

describe('stats of many blocks', () => {
  const count = 600_000
  const statsOf = async (values, options) =>
    (await stats(await encode(values, { format: 'npz', ...options }), { bins: 3 }))[0]

  // Thirds of 0, 1 and 2 steps have the mean 1 and the variance 2/3. The middle value lies in the middle bin.
  test.each([
    ['doubles an ulp apart', Float64Array, 2 ** 53, 2],
    ['the largest doubles', Float64Array, 2 ** 1021, 2 ** 1021],
    ['int8', Int8Array, -128, 100],
    ['int16', Int16Array, -30_000, 31_000],
    ['uint16', Uint16Array, 65_529, 3],
    ['int64', BigInt64Array, -(2n ** 62n) - 1n, 3n],
    ['uint64', BigUint64Array, 2n ** 64n - 7n, 3n],
  ])('%s, in any order', async (_, Values, min, step) => {
    const levels = [min, min + step, min + step + step]
    for (const levelAt of [(i) => i % 3, (i) => 2 - Math.floor((3 * i) / count)]) {
      const result = await statsOf(new Values(count).map((_, i) => levels[levelAt(i)]))
      expect(result).toMatchObject({ min, max: levels[2], nan: 0, inf: 0 })
      expect(result.mean / Number(levels[1])).toBeCloseTo(1, 15)
      expect(result.std / Number(step) / Math.sqrt(2 / 3)).toBeCloseTo(1, 14)
      if (step !== 2) expect(result.histogram.counts).toEqual([count / 3, count / 3, count / 3])
    }
  })

  test('a sum that cancels keeps its small terms, among values that are not finite', async () => {
    const cycle = [1e20, 1, Number.NaN, -1e20, 1 / 0, 1]
    expect(
      await statsOf(
        new Float64Array(count).map((_, i) => cycle[i % 6]),
        { compress: true },
      ),
    ).toMatchObject({
      mean: 0.5,
      nan: count / 6,
      inf: count / 6,
      histogram: { counts: [count / 6, count / 3, count / 6] },
    })
  })
})
