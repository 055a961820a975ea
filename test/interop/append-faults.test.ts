import { appendFileSync, copyFileSync, readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { appendRows, load, save } from 'ndfile'
import { expect, test } from 'vitest'
import { fixture, quiet, ROOT, scratchFolder } from '../support/files'
import { readWith, tool } from '../support/reference'

const rows = (count, from = 0) => Array.from({ length: count }, (_, i) => [from + i, Math.sin(i)])
const grown = (options?) => (path) => appendRows(path, rows(700), options)
const saved = (options?) => (path) => save(path, { old: rows(700) }, { ...quiet, ...options })
const copied = (name) => (path) => copyFileSync(fixture(name), path)
async function torn(path) {
  await grown()(path)
  appendFileSync(path, 'torn')
}

const GROW = { method: 'appendRows', value: rows(900, 700) }
const ADD = { method: 'appendArray', value: { added: rows(900) } }
const NESTED = { method: 'appendArray', value: { added: { x: rows(900), cell: ['a', [1]] } } }

const CASES = [
  ['rows.npy', 'npy', grown(), GROW],
  ['torn.npy', undefined, torn, GROW],
  ['fortran-order.npy', 'npy', saved({ outLayout: 'F' }), GROW],
  ['arrays.npy', undefined, saved(), ADD],
  ['arrays.npz', 'npy', saved(), ADD],
  ['rows.h5', 'hdf5', grown(), GROW],
  ['gzip-rows.h5', 'hdf5', grown({ compress: true, chunks: '256,2' }), GROW],
  ['arrays.h5', 'hdf5', saved(), NESTED],
  ['by-h5py.h5', 'hdf5', copied('appending/h5py.h5'), { ...GROW, options: { name: 'log' } }],
  ['latest.h5', 'hdf5', copied('appending/h5py-latest.h5'), { ...GROW, options: { name: 'log' } }],
  ['level4.mat', undefined, saved({ format: 'mat4' }), ADD],
  ['level5.mat', undefined, saved(), { ...NESTED, options: { compress: true } }],
  ['v73.mat', 'mat', saved({ format: 'mat73' }), NESTED],
  ['arrays.fits', undefined, saved(), ADD],
  ['records.unf', undefined, saved(), ADD],
  ['rows.csv', undefined, grown(), GROW],
  ['rows.raw', undefined, grown(), GROW],
]
const READERS = { npy: 'npy', npz: 'npy', h5: 'hdf5', mat: 'mat', fits: 'fits' }

/** `unmended` names the library that must read the file even before ndfile has seen its journal. */
test.each(CASES)(
  '%s is old or new, whichever write or sync goes wrong',
  async (name, unmended, make, job) => {
    const at = scratchFolder()
    await make(at(name))
    const options = { sync: true, ...job.options }
    const request = JSON.stringify({ ...job, options, file: at(name), folder: at('copies') })
    const [sound, ...copies] = JSON.parse(
      tool(process.execPath, [join(ROOT, 'test/support/faulty-append.mjs'), request]),
    )
    const before = readFileSync(at(name))
    const isOld = (path) => readFileSync(path).equals(before)
    const beside = (path) => readdirSync(dirname(path)).filter((other) => other !== basename(path))
    expect([sound.error, isOld(sound.path)]).toEqual([undefined, false])

    const ofKind = (kind) => copies.filter((copy) => copy.kind === kind)
    expect(ofKind('once').filter(({ error }) => error).length).toBeGreaterThan(2)
    for (const { path, error } of ofKind('once')) {
      if (error) expect([error, isOld(path), beside(path)], path).toEqual(['NdfileError io', true, []])
    }

    if (unmended) {
      // Outside the commit, a killed append has only added to the end.
      const outside = ofKind('killed').filter(({ path }) =>
        readFileSync(path).subarray(0, before.length).equals(before),
      )
      const found = readWith(unmended === 'npy' ? 'npy_first' : unmended, [
        at(name),
        ...outside.map(({ path }) => path),
      ])
      expect(outside.length).toBeGreaterThan(2)
      for (const { path } of outside) expect(found[path], path).toEqual(found[at(name)])
    }

    const readOptions = /\.(raw|unf)$/.test(name) ? { dtype: 'f8' } : {}
    const contents = async (path) => JSON.stringify(await load(path, { ...quiet, ...readOptions }))
    const [was, now] = [await contents(at(name)), await contents(sound.path)]
    const changed = []
    for (const { kind, path, error } of copies) {
      const found = await contents(path)
      // A tail that was set aside stays so, if nothing can be written any more.
      const isUntouched =
        isOld(path) || (name === 'torn.npy' && readFileSync(path).equals(before.subarray(0, -4)))
      if (kind !== 'killed' && !error) expect(isUntouched, path).toBe(false)
      expect(found, path).toEqual(isUntouched ? was : now)
      expect(beside(path).filter((other) => other.endsWith('journal'))).toEqual([])
      if (!isUntouched) changed.push(path)
    }

    const reader = READERS[name.split('.')[1]]
    const found = reader ? readWith(reader, [sound.path, ...changed]) : {}
    for (const path of changed) {
      if (reader) expect(found[path], path).toEqual(found[sound.path])
      else expect(readFileSync(path).equals(readFileSync(sound.path)), path).toBe(true)
    }
  },
)
