import { copyFileSync, readFileSync } from 'node:fs'
import { appendRows, array, convert, encode, load, loadArray } from 'ndfile'
import { expect, test } from 'vitest'
import { describeFile, failure } from '../../../test/support/expected'
import { casesIn, fixture, quiet, scratchFolder } from '../../../test/support/files'

const cases = casesIn(fixture('hdf5')).filter(({ name }) =>
  /bit-layouts|compounds|filters|numbers/.test(name),
)

test.each(cases.flatMap((one) => [{}, { level: 1 }].map((options) => ({ ...one, options }))))(
  'a copy of $name holds what h5py found in it: $options',
  async ({ path, variables, options }) => {
    const copy = scratchFolder()('copy.h5')
    await convert(path, copy, { ...options, ...quiet, skipUnsupported: true })
    // The datasets with filters that we lack are left out.
    const { unknown, zfp, ...readable } = variables
    expect(await describeFile(copy)).toEqual(readable)
  },
)

test('a copy tells its progress, and can be stopped', async () => {
  const at = scratchFolder()
  const steps = []
  await convert(fixture('hdf5/compounds.h5'), at('a.h5'), {
    ...quiet,
    onProgress: (step) => steps.push(step),
  })
  expect(steps.at(-1).done).toBe(steps[0].total)
  const stop = new AbortController()
  const options = { ...quiet, signal: stop.signal, onProgress: () => stop.abort() }
  await expect(convert(fixture('hdf5/compounds.h5'), at('b.h5'), options)).rejects.toThrow(/abort/)
})

test('a copy gives the stand-ins of the first release their true types', async () => {
  const [old, copy] = [fixture('releases/0.1.0.h5'), scratchFolder()('copy.h5')]
  await convert(old, copy)
  expect(await describeFile(copy)).toEqual(await describeFile(old))
  const hintsAtBool = (path) => readFileSync(path, 'latin1').includes('"dtype":"bool"')
  expect([hintsAtBool(old), hintsAtBool(copy)]).toEqual([true, false])
})

test.each(['flags', 'half', 'blob', 'records'])(
  'rows go into %s with a hint of the first release',
  async (name) => {
    const path = scratchFolder()('log.h5')
    copyFileSync(fixture('appending/hinted.h5'), path)
    const rows = await loadArray(path, { name })
    await appendRows(path, rows, { name })
    expect((await loadArray(path, { name })).toArray()).toEqual([...rows.toArray(), ...rows.toArray()])
  },
)

test('an array field may be long, and a type too long for HDF5 is refused', async () => {
  const spectra = array([{ counts: new Array(5000).fill(3) }], { dtype: 'counts:5000u2' })
  expect((await load(await encode({ spectra }, { format: 'hdf5' }))).spectra.type).toEqual(spectra.type)
  const names = Array.from({ length: 4000 }, (_, i) => `field_${i}`)
  const wide = array([Object.fromEntries(names.map((name) => [name, 1]))], {
    dtype: names.map((name) => `${name}:f8`).join(),
  })
  await expect(encode(wide, { format: 'hdf5' })).rejects.toThrow(failure('unsupported', /room for 64 KiB/))
})
