import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { appendArray, appendRows, array, convert, load, save } from 'ndfile'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { listener, quiet } from '../support/files'
import { python, readWith, tool } from '../support/reference'

const folder = mkdtempSync(join(tmpdir(), 'ndfile-'))
const at = (name) => join(folder, name)
const anatomy = (name) => readWith('hdf5_anatomy', [at(name)])[at(name)]

beforeAll(() => void python('h5py_sources.py', [folder]))
afterAll(() => rmSync(folder, { recursive: true }))

async function copy(name, options = {}) {
  const { warnings, onWarning } = listener()
  await convert(at(name), at('copy.h5'), { ...options, force: true, onWarning })
  return warnings.join('\n')
}

test.each(['plain.h5', 'whole.h5', 'many.h5'])('h5py cannot tell a copy of %s from it', async (name) => {
  await copy(name)
  expect(anatomy('copy.h5')).toEqual(anatomy(name))
})

test('h5diff finds no difference in a copy, which h5py can grow', async () => {
  await copy('plain.h5')
  expect(tool('h5diff', ['-c', at('plain.h5'), at('copy.h5')], 'hdf5-tools')).toBe('')
  await appendRows(at('log.h5'), [[1, 2, 3]], { compress: true })
  await copy('log.h5')
  python('h5py_grows.py', [at('copy.h5')])
  expect(anatomy('copy.h5')['/arr_0'].shape).toEqual([2, 3])
})

test('pandas finds the same frames in a copy, and the pickles are noted', async () => {
  expect(await copy('frame.h5')).toMatch(/holds Python pickles/)
  expect(python('pandas_compares.py', [at('frame.h5'), at('copy.h5')])).toBe('/fixed /rows 1\n')
})

test('options change the storage and nothing else', async () => {
  const source = anatomy('whole.h5')
  const besideStored = ({ stored, ...facts }) => facts
  expect(await copy('whole.h5', { chunks: [5, 100] })).toMatch(/LZF cannot be written, so gzip .*: \/lzf/)
  const rechunked = anatomy('copy.h5')
  for (const name of ['/gzip', '/holes'])
    expect(rechunked[name]).toMatchObject({
      ...besideStored(source[name]),
      chunks: [5, name === '/gzip' ? 100 : 50],
    })
  expect(rechunked['/lzf']).toMatchObject({ compression: 'gzip', values: source['/lzf'].values })
  await copy('whole.h5', { compress: false })
  expect(anatomy('copy.h5')['/gzip']).toMatchObject({
    ...besideStored(source['/gzip']),
    compression: null,
    compression_opts: null,
    shuffle: false,
  })
})

test('what is chosen or changed keeps all that still holds', async () => {
  const source = anatomy('whole.h5')
  expect(await copy('whole.h5', { var: ['a_refs', 'scalar', 'group/soft'] })).toMatch(
    /are null in the copy: \/a_refs/,
  )
  expect(anatomy('copy.h5')).toMatchObject({
    '/a_refs': { values: ['/scalar', null, null] },
    '/group/soft': source['/lzf'],
  })
  await copy('whole.h5', { var: 'gzip', slice: '::-1' })
  expect(anatomy('copy.h5')['/gzip']).toMatchObject({
    values: source['/gzip'].values.toReversed(),
    chunks: [7, 64],
    compression_opts: 6,
    shuffle: true,
    fletcher32: true,
  })
})

test('values get true types, in datasets and in attributes, however many, also in an append', async () => {
  const { x, ...values } = await load(at('plain.h5'), quiet)
  // A long double reads as the nearest float64.
  const names = Object.keys(values).filter((name) => name !== 'wide')
  const many = Object.fromEntries(Array.from({ length: 600 }, (_, i) => [`flag ${i}`, i % 2 === 0]))
  const attrs = { ...values, ...many, large: array(new Array(70_000).fill(true)), none: null }
  await save(at('saved.h5'), values, { attrs, compress: true })
  await copy('whole.h5')
  await appendArray(at('copy.h5'), { ...values, marked: array([1], { attrs }) })

  const inLittleEndian = (facts) => JSON.parse(JSON.stringify(facts).replaceAll('">', '"<'))
  const source = inLittleEndian(anatomy('plain.h5'))
  for (const [file, holder] of [
    [anatomy('saved.h5'), '/'],
    [anatomy('copy.h5'), '/marked'],
  ]) {
    const found = file[holder].attrs
    for (const name of names) {
      const { type, values } = source[`/${name}`]
      expect(file[`/${name}`], name).toMatchObject({ type, values })
      expect(found[name], name).toEqual([type, values])
    }
    expect(Object.keys(many).map((name) => found[name])).toEqual(
      Object.values(many).map((flag) => ['|b1', flag ? 'True' : 'False']),
    )
    expect([found.large[0], found.large[1].length, found.none[1], found.ndfile]).toEqual([
      '|b1',
      70_000,
      "Empty(dtype=dtype('S1'))",
      undefined,
    ])
  }
})

test('rows are appended to datasets of true types', async () => {
  const values = await load(at('plain.h5'), quiet)
  const names = ['mask', 'state', 'half', 'blob', 'bytes', 'records']
  for (const name of [...names, ...names])
    await appendRows(at('rows.h5'), values[name], { name, compress: true })
  const [source, grown] = [anatomy('plain.h5'), anatomy('rows.h5')]
  for (const name of names) {
    const { values } = source[`/${name}`]
    expect(grown[`/${name}`].values, name).toEqual([...values, ...values])
  }
})

test.each(['hdf5', 'mat73'])('%s is shuffled where that helps, even after a run of zeros', async (format) => {
  const ramp = Float64Array.from({ length: 700_000 }, (_, i) => (i < 600_000 ? 0 : i))
  const few = Float64Array.from({ length: 9000 }, (_, i) =>
    Math.sqrt(Math.floor(1e4 * Math.sin(i) ** 2) % 17),
  )
  await save(at(`${format}.h5`), { ramp, few }, { format, compress: true })
  const found = anatomy(`${format}.h5`)
  expect([found['/ramp'].shuffle, found['/few'].shuffle]).toEqual([true, false])
  expect(Float64Array.from(found['/ramp'].values.flat()).every((value, i) => value === ramp[i])).toBe(true)
})

test('pandas finds its frames in a merge with another file', async () => {
  await convert([at('frame.h5'), at('plain.h5')], at('merged.h5'), quiet)
  expect(python('pandas_compares.py', [at('frame.h5'), at('merged.h5')])).toBe('/fixed /rows 1\n')
})
