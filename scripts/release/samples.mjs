// The files that a release writes for its record. Add one for each new format, hint or side file.
import { appendFileSync, copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const fixture = (path) => fileURLToPath(new URL(`../../test-data/${path}`, import.meta.url))

/** Between them, these bring out each key of `--json`. */
export const JSON_RUNS = [
  ['info', 'hints.h5', 'compressed.h5', 'foreign.npz'],
  ['info', 'appended.h5', 'nested.mat', '--attrs'],
  ['show', 'compressed.npz'],
  ['show', 'foreign.npz'],
  ['stats', 'compressed.npz'],
  ['check', 'compressed.h5', 'foreign.npz'],
  ['check', 'damaged.npz'],
  ['diff', 'stored.npz', 'other.npz'],
  ['diff', 'foreign.npz', 'foreign.npz'],
]

function valuesFrom({ array, SparseMatrix }, seed) {
  let state = seed
  function random() {
    state = (state * 48271) % 2147483647
    return (state % 2000) / 8 - 125
  }
  const grid = (dtype, convert = Number) =>
    array(
      Array.from({ length: 6 }, () => convert(random())),
      { dtype, shape: [2, 3] },
    )
  const integer = { dtype: 'int8', itemSize: 1, byteOrder: 'little' }

  const matrices = {
    x: grid('float64'),
    counts: grid('int16', Math.round),
    z: grid('complex128', (re) => ({ re, im: random() })),
    text: 'plain',
  }
  const sparse = new SparseMatrix({
    shape: [3, 2],
    data: array([5, -1.5]),
    indices: [1, 2],
    indptr: [0, 1, 2],
  })
  const extremes = {
    edges: array([-0, Number.NaN, -Infinity, 5e-324]),
    wide: array([2n ** 64n - 1n], { dtype: 'uint64' }),
    words: ['é', '星'],
  }
  const nested = {
    ...matrices,
    ...extremes,
    sparse,
    flags: [true, false],
    list: [grid('float32'), 'b'],
    group: { n: 1 },
  }
  const table = array(
    [
      { id: 1, pos: [1, 2], ok: true },
      { id: -2, pos: [0.5, 4], ok: false },
    ],
    { dtype: 'id:i4,pos:2f4,ok:b1' },
  )
  const hinted = {
    flags: array([true, false], { attrs: { on: true, units: 'none' } }),
    half: grid('float16'),
    when: array([0n, 1700000000123n], { dtype: 'datetime64[ms]' }),
    span: array([-5n], { dtype: 'timedelta64[ns]' }),
    blob: array([Uint8Array.of(1, 0, 2)], { dtype: 'V3' }),
    colours: array([0, 2], { dtype: { ...integer, labels: { red: 0, blue: 2 } } }),
    iq: array([{ re: 1, im: -2 }], {
      dtype: { ...integer, dtype: 'complex64', itemSize: 4, storedAs: 'int16' },
    }),
    pair: array([{ r: 1, i: 2 }], { dtype: 'r:f4,i:f4' }),
    table,
  }
  return { grid, matrices, sparse, extremes, nested, table, hinted }
}

/** Gives, for each file, the options that read it and what can be appended to it. */
export async function writeSamples(ndfile, folder) {
  const { grid, matrices, sparse, extremes, nested, table, hinted } = valuesFrom(ndfile, 1)
  const { x, counts } = matrices
  const at = (name) => join(folder, name)
  const quiet = { onWarning() {} }
  const samples = {}

  async function saved(name, value, write = {}, options = {}) {
    await ndfile.save(at(name), value, { ...quiet, ...write })
    samples[name] = { options }
  }
  async function withRows(name, value, write = {}, options = {}) {
    for (let i = 0; i < 2; i++) await ndfile.appendRows(at(name), value, { ...quiet, ...write })
    samples[name] = { options, appends: 'rows' }
  }
  async function withArrays(name, value, write = {}) {
    await saved(name, value, write)
    await ndfile.appendArray(at(name), grid('float64'), { ...quiet, name: 'LATER' })
    samples[name].appends = 'arrays'
  }

  await saved('table.npy', table)
  await saved('big-fortran.npy', x, { outLayout: 'F', outByteOrder: 'big' })
  samples['big-fortran.npy'].appends = 'rows'
  await withRows('rows.npy', x)
  await withArrays('arrays.npy', counts)
  await withArrays('stored.npz', { ...matrices, ...extremes })
  await withArrays('compressed.npz', { x, when: hinted.when, half: hinted.half }, { compress: true })
  await saved('sparse.npz', sparse)
  await saved('other.npz', { x: grid('float64'), counts: counts.astype('int32'), z: matrices.z.T })

  await withArrays('v4.mat', { ...matrices, sparse }, { format: 'mat4' })
  await withArrays('nested.mat', nested)
  await withArrays('compressed.mat', matrices, { compress: true })
  await withArrays('v73.mat', nested, { format: 'mat73' })
  await withArrays('compressed-v73.mat', { x }, { format: 'mat73', compress: true })

  const attrs = { title: 'é', on: true, when: new Date(0), half: hinted.half, names: ['a', 'b'], count: 3n }
  await withArrays('hints.h5', { ...nested, ...hinted, empty: {} }, { attrs })
  await withArrays('compressed.h5', { x, half: hinted.half }, { compress: true, chunks: [1, 2] })
  await withRows('appended.h5', table, { chunks: [3] })
  await ndfile.convert(fixture('mat/octave-7.mat'), at('struct-array.h5'), { ...quiet, var: 's' })
  samples['struct-array.h5'] = { options: {}, appends: 'arrays' }

  const field = ndfile.array(x.toArray(), { dims: ['y', 'x'], attrs: { units: 'm' } })
  await withArrays('axes.h5', { field })
  await withArrays('axes.nc', { field, counts })
  for (const format of ['zarr2', 'zarr3']) await saved(`${format}.zarr.zip`, { ...nested, field }, { format })

  const image = ndfile.array([[1, 65535]], { dtype: 'uint16', attrs: { OBJECT: 'M31', EXPTIME: 1.5 } })
  await withArrays('units.fits', { image, x, table })

  await withArrays('records.unf', { x, counts })
  await withArrays('big-8.unf', x, { outByteOrder: 'big', outMarker: 8 })
  const spec = 'real*8 x(2,3); integer*2 counts(2,3); write(1) x, counts'
  await saved('spec.unf', { x, counts }, { spec }, { spec })

  await withRows('rows.raw', x, {}, { dtype: 'float64', shape: [-1, 3] })
  await withRows('numbers.csv', x)
  await withRows(
    'table.tsv',
    ndfile.array(
      [
        { n: 1.5, word: 'a "b"' },
        { n: -2, word: 'é,' },
      ],
      { dtype: 'n:f8,word:U5' },
    ),
  )

  // The append after these stray bytes moves them to torn.npy.torn.
  await ndfile.appendRows(at('torn.npy'), x)
  appendFileSync(at('torn.npy'), 'cut')
  await withRows('torn.npy', x)

  // For JSON_RUNS alone: a variable that cannot be read, and a damaged file.
  copyFileSync(fixture('npz/with-pickle.npz'), at('foreign.npz'))
  const damaged = Buffer.from(await ndfile.encode(x, { format: 'npz' }))
  damaged[damaged.indexOf(new Uint8Array(x.data.buffer))] ^= 1
  writeFileSync(at('damaged.npz'), damaged)
  return samples
}
