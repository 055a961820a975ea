import { readFileSync } from 'node:fs'
import { appendRows, array, convert, encode, load, loadArray } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { casesIn, fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

const asJson = async (value, options = {}) =>
  new TextDecoder().decode(await encode(value, { format: 'json', ...options }))

test('every type is written as toJSON gives it', async () => {
  for (const { path, name, variables } of casesIn(fixture('npy'))) {
    if (!variables?.arr_0 || variables.arr_0.dtype === 'unsupported') continue
    const x = await loadArray(path, { name: 'arr_0', lossy: true, ...quiet })
    expect(JSON.parse(await asJson(x, quiet)), name).toEqual(x.toJSON())
  }
})

test('groups, lists and empty arrays', async () => {
  const grid = Object.assign(['a', 'c', 'b', 'd'], { shape: [2, 2] })
  const none = array([], { shape: [2, 0, 3] })
  expect(
    await asJson({ meta: { zero: -0, big: 2n ** 60n }, row: [1, 'x\u009b'], grid, none, empty: {} }),
  ).toBe(
    '{"meta":{"zero":-0.0,"big":"1152921504606846976"},"row":[1,"x\\u009b"],"grid":[["a","b"],["c","d"]],"none":[[],[]],"empty":{}}\n',
  )
})

test('rows stay whole across blocks, from either layout', async () => {
  const x = array(
    Float64Array.from({ length: 90_000 }, (_, i) => i),
    { shape: [2, 45_000, 1], layout: 'F' },
  )
  expect(await asJson(x)).toBe(`${JSON.stringify(x.toArray())}\n`)
})

test('attributes that are left out are reported', async () => {
  const { warnings, onWarning } = listener()
  await asJson(array([1], { attrs: { units: 'm' } }), { onWarning })
  expect(warnings).toEqual([expect.stringMatching(/cannot hold these attributes.*units/)])
})

test('the command line converts to JSON, again with --force, and does not read it', async () => {
  const [run, output] = [fixture('examples/run.mat'), scratchFolder()('run.json')]
  await convert(run, output)
  expect(ndfile(['convert', run, output, '--force']).status).toBe(0)
  const written = JSON.parse(readFileSync(output, 'utf8'))
  expect(written).toEqual(JSON.parse(JSON.stringify(await load(run))))
  const shown = JSON.parse(ndfile(['show', run, '--var', 'signal', '--json']).stdout)
  expect(shown.variables[0].data).toEqual(written.signal)
  await expect(load(output, { from: 'json' })).rejects.toThrow(/json is only written/)
  await expect(load(output)).rejects.toThrow(/JSON/)
  await expect(appendRows(`${output}.json`, [[1]])).rejects.toThrow(/only whole/)
})
