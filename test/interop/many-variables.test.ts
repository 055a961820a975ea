import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { convert } from 'ndfile'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { quiet } from '../support/files'
import { python } from '../support/reference'

const folder = mkdtempSync(join(tmpdir(), 'ndfile-'))
const at = (name) => join(folder, name)
const read = (name) => JSON.parse(python('many_variables.py', ['read', at(name)]))

beforeAll(() => void python('many_variables.py', ['make', folder]))
afterAll(() => rmSync(folder, { recursive: true }))

test.each([
  ['flat.npz', 'out.nc', {}],
  ['flat.npz', 'out.zarr', { to: 'zarr2' }],
  ['flat.mat', 'out.csv', {}],
  ['nested.h5', 'out.h5', {}],
  ['nested.h5', 'out.mat', {}],
  ['nested.h5', 'out.npz', { var: 'group*/*', skipUnsupported: true }],
  ['ragged.h5', 'cells.npz', {}],
])('%s keeps every array as %s', async (input, output, options) => {
  await convert(at(input), at(output), { ...quiet, ...options })
  const wanted = read(input)
  expect(Object.keys(wanted).length).toBeGreaterThan(200)
  expect(JSON.stringify(Object.entries(read(output)).sort())).toBe(
    JSON.stringify(Object.entries(wanted).sort()),
  )
})

test('FITS keeps every array, in order', async () => {
  await convert(at('flat.npz'), at('out.fits'), quiet)
  expect(Object.values(read('out.fits'))).toEqual(Object.values(read('flat.npz')))
})

test('a stack has every array, in order', async () => {
  await convert(at('flat.mat'), at('stack.npz'), { stack: true })
  expect(read('stack.npz').arr_0).toEqual(Object.values(read('flat.mat')).flat())
})

test('JSON nests a matrix of sequences by rows', async () => {
  await convert(at('ragged.h5'), at('cells.json'))
  const cells = Object.values(read('ragged.h5'))
  const rows = [0, 1, 2].map((row) => cells.filter((_, index) => index % 3 === row))
  expect(readFileSync(at('cells.json'), 'utf8').replace(/\s/g, '')).toBe(JSON.stringify({ r: rows }))
})
