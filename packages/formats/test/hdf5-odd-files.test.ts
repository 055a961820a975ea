import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { encode, load, loadArray, open } from 'ndfile'
import { expect, test } from 'vitest'
import { CLI, ndfileAsync } from '../../../test/support/cli'
import { failure } from '../../../test/support/expected'
import { fixture, listener, quiet } from '../../../test/support/files'
import { Scope } from '../src/base/scope'
import { bytesSource } from '../src/base/source'
import { MemoryStore } from '../src/base/store'
import { Connection } from '../src/format/hdf5/wasm/connection'
import { Library, Stall } from '../src/format/hdf5/wasm/library'

const h5 = (name) => fixture('hdf5-reading', `${name}.h5`)

test('a file that a SWMR writer holds is read, with a warning', async () => {
  for (const input of [h5('swmr'), new Blob([readFileSync(h5('swmr'))])]) {
    const { warnings, onWarning } = listener()
    expect((await loadArray(input, { onWarning })).toArray()).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9])
    expect(warnings).toEqual([expect.stringMatching(/may still be growing/)])
  }
})

test('a copy of one that lacks its end gives no zeros', async () => {
  await expect(loadArray(readFileSync(h5('swmr')).subarray(0, -20), quiet)).rejects.toThrow(
    failure('truncated', /cut short/),
  )
})

test('a reference to an object that no link names is unsupported', async () => {
  const { warnings, onWarning } = listener()
  const { kept, references } = await load(h5('unlinked'), { onWarning })
  expect([references.reason, kept.attrs]).toEqual([expect.stringMatching(/no link names/), {}])
  expect(warnings).toContainEqual(expect.stringMatching(/"other" of \/kept is left out: .*no link names/))
})

test('a ragged attribute is records of a length and values', async () => {
  const file = await open(h5('ragged'))
  expect(file.root.attrs.rows.toArray()).toEqual([
    { length: 3, values: [1, 2, 3] },
    { length: 0, values: [0, 0, 0] },
    { length: 1, values: [4, 0, 0] },
  ])
  await file.close()
})

test.each(['zlib', 'snappy'])('%s inside Blosc, as PyTables writes it', async (name) => {
  expect((await loadArray(h5('blosc'), { name })).toArray()).toEqual([...Array(1000).keys()])
})

test('an inner codec that the library lacks is named', async () => {
  await expect(loadArray(h5('blosc'), { name: 'virtual' })).rejects.toThrow(
    failure('unsupported', /lacks Snappy inside Blosc/),
  )
})

test('a vast shape without elements is not written as blank lines', async () => {
  const x = await loadArray(h5('vast'), { name: 'no-columns' })
  await expect(encode(x, { format: 'csv' })).rejects.toThrow(failure('unsupported', /blank lines/))
})

test('too little address space is named as the cause', () => {
  const command = ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, CLI, 'info', h5('ragged')]
  expect(spawnSync('sh', command).stderr.toString()).toMatch(/cannot reserve its memory.*ulimit -v/)
})

test('a crash while one file is read leaves another to be written', async () => {
  const store = new MemoryStore()
  await Scope.run(quiet, async (scope) => {
    const writing = scope.own(new Connection({ source: store, store }, 'create'))
    await writing.use(({ call }) => call((module, id) => module.create_group(id, '/before', true)))
    const reading = await Library.get('read')
    expect(() => reading.call((module) => module._strlen(2 ** 31 - 1))).toThrow(/library stopped/)
    await writing.use(({ call }) => call((module, id) => module.create_group(id, '/after', true)))
  })
  expect(await load(store.toBytes())).toEqual({ before: {}, after: {} })
})

test.concurrent('a file on which the library loops ends the command with an error', async () => {
  const { status, stderr } = await ndfileAsync(['show', h5('endless')])
  expect([status, stderr]).toEqual([1, expect.stringMatching(/came to no end.*damaged/)])
}, 60_000)

test.each([
  ['first', 0],
  ['after many', 1000],
])('a call that loops is stopped: %s', async (_, calls) => {
  const library = await Library.get()
  for (let i = 0; i < calls; i++) library.within(60, () => {})
  if (calls > 0) await new Promise((resume) => setTimeout(resume, 500))
  const connection = new Connection({ source: bytesSource(readFileSync(h5('endless'))) }, 'read')
  const handle = await connection.use((opened) => opened)
  const loop = () =>
    handle.call((module, id) => module.get_attribute_data(id, '/x', 'unit', BigInt(module._malloc(8))))
  expect(() => library.within(0.5, loop)).toThrow(Stall)
  await connection.close()
  expect(await Library.get()).not.toBe(library)
})
