import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { appendRows, array, convert, load, loadArray, save } from 'ndfile'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { CountingBlob } from '../support/counting'
import { listener, quiet } from '../support/files'
import { python, readWith } from '../support/reference'

const folder = mkdtempSync(join(tmpdir(), 'ndfile-'))
const at = (name) => join(folder, name)
const read = (reader, name) => readWith(reader, [at(name)])[at(name)]

beforeAll(() => void python('h5py_conventions.py', [folder]))
afterAll(() => rmSync(folder, { recursive: true }))

async function converted(name, options = {}) {
  const { warnings, onWarning } = listener()
  await convert(at(name), at('out.h5'), { ...options, force: true, onWarning })
  return { found: read('hdf5_anatomy', 'out.h5'), warnings: warnings.join('\n') }
}

test('an image keeps its scales in a copy', async () => {
  const { found } = await converted('image.h5')
  expect(found['/image']).toEqual(read('hdf5_anatomy', 'image.h5')['/image'])
  expect(found['/axes/row'].attrs.REFERENCE_LIST[1]).toEqual([['/image', 0]])
})

test('a slice keeps scales from other groups and fill values, and reports what it loses', async () => {
  const { found, warnings } = await converted('image.h5', { slice: '1:' })
  expect(found['/image'].attrs.DIMENSION_LIST[1]).toEqual([['/axes/row'], []])
  expect([found['/axes/row'].values, found['/image'].fill]).toEqual([[20, 30], expect.stringContaining('-9')])
  expect(warnings).toMatch(/written little-endian: \/image/)
  expect(warnings).toMatch(/fill value is left out.*: \/words/)
})

test('a change of type alone stops stored bytes from being copied', async () => {
  expect((await converted('a.nc', { var: 'unsigned', unpack: true })).found['/unsigned'].values).toEqual([
    1, 65534,
  ])
  expect((await converted('image.h5', { var: 'image', as: 'int16' })).found['/image'].type).toBe('<i2')
})

test('bytes are masked where those of the source were, and nowhere else', async () => {
  for (const name of ['a.nc', 'b.nc']) await convert(at(name), at(`copy-${name}`), quiet)
  await save(at('new.nc'), { byte: array([1, -127], { dtype: 'int8' }) })
  const found = readWith('netcdf', ['a.nc', 'copy-a.nc', 'b.nc', 'copy-b.nc', 'new.nc'].map(at))
  expect(Object.keys(found).map((path) => found[path].byte.mask?.[1] === true)).toEqual([
    true,
    true,
    true,
    true,
    false,
  ])
})

test('numbers that stand for different things are neither appended nor joined', async () => {
  for (const [first, second, name, cause] of [
    ['on.h5', 'off.h5', 'state', /different enumerations/],
    ['a.nc', 'b.nc', 'packed', /different scale_factor/],
  ] as const) {
    const rows = await loadArray(at(second), { name, ...quiet })
    await expect(appendRows(at(first), rows, { name, ...quiet })).rejects.toThrow(cause)
    const joining = { var: name, concat: true, ...quiet }
    await expect(convert([at(first), at(second)], at('joined.h5'), joining)).rejects.toThrow(cause)
  }
})

test('one dataset among many, with its scale, costs a small part of the file', async () => {
  const bytes = readFileSync(at('many.h5'))
  for (const get of [
    (blob) => loadArray(blob, { name: 'd77' }),
    async (blob) => (await load(blob, { var: 'd77' })).d77,
  ]) {
    const blob = new CountingBlob([bytes])
    const { data, dims } = await get(blob)
    expect([data[1], dims]).toEqual([78, ['x']])
    expect(blob.bytesRead).toBeLessThan(bytes.length / 4)
  }
})
