import { appendFileSync, copyFileSync, readFileSync } from 'node:fs'
import * as ndfile from 'ndfile'
import { describe, expect, test } from 'vitest'
import { contentsOf } from '../../scripts/release/contents.mjs'
import { quiet, scratchFolder } from '../support/files'
import { RELEASES } from './releases'

describe.each(RELEASES)('of release $version', ({ at, recorded }) => {
  const samples = Object.entries(recorded('files')).map(([name, sample]) => ({ name, ...sample }))
  const taking = (what) => samples.filter(({ appends }) => appends === what)

  function copyOf(name, inScratch = scratchFolder()) {
    copyFileSync(at('files', name), inScratch(name))
    return inScratch(name)
  }

  test.each(samples)('$name opens whole', async ({ name, options, format, nodes, warnings }) => {
    const present = await contentsOf(ndfile, copyOf(name), options)
    expect(present).toMatchObject({ format, nodes })
    expect(present.warnings).toBeLessThanOrEqual(warnings)
  })

  test.each(taking('rows'))('$name takes more rows', async ({ name, options, nodes: [root, old] }) => {
    const path = copyOf(name)
    await ndfile.appendRows(path, await ndfile.loadArray(path, options), quiet)
    const { type, attrs, values } = old
    const grown = { name: old.name, type, attrs, values: [...values, ...values] }
    expect((await contentsOf(ndfile, path, options)).nodes).toMatchObject([root, grown])
  })

  test.each(taking('arrays'))('$name takes another array', async ({ name, options, nodes }) => {
    const path = copyOf(name)
    const values = [[1.5, -2]]
    await ndfile.appendArray(path, values, { ...quiet, name: 'ADDED' })
    const present = (await contentsOf(ndfile, path, options)).nodes
    const isOld = (node) => nodes.some((old) => old.name === node.name)
    expect(present.filter(isOld)).toMatchObject(nodes)
    // A Fortran record has no type, and is read as bytes.
    const asRecord = name.endsWith('.unf') && { shape: [16] }
    expect(present.filter((node) => !isOld(node))).toMatchObject([asRecord || { values }])
  })

  test('a torn tail that it set aside is kept beside the next', async () => {
    const inScratch = scratchFolder()
    const [path, side] = [copyOf('torn.npy', inScratch), copyOf('torn.npy.torn', inScratch)]
    const rows = await ndfile.loadArray(path)
    appendFileSync(path, 'again')
    await ndfile.appendRows(path, rows, quiet)
    expect([readFileSync(side, 'utf8'), readFileSync(`${side}2`, 'utf8')]).toEqual(['cut', 'again'])
    expect((await ndfile.loadArray(path)).toArray()).toEqual([...rows.toArray(), ...rows.toArray()])
  })
})

test("between them, the releases' files have every kind of hint", () => {
  const paths = RELEASES.flatMap(({ at }) => ['hints.h5', 'struct-array.h5'].map((name) => at('files', name)))
  const stored = paths.map((path) => readFileSync(path, 'latin1')).join()
  const dtypes = ['bool', 'float16', 'opaque', 'complex', 'record', 'datetime64', 'timedelta64']
  const keys = [
    '"attrs":{',
    '"labels":{',
    '"fields":{',
    '"fields":[',
    '{"shape":[',
    '"kind":"list',
    '"kind":"sparse',
  ]
  expect(
    [...keys, ...dtypes.map((dtype) => `"dtype":"${dtype}`)].filter((hint) => !stored.includes(hint)),
  ).toEqual([])
})
