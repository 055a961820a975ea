import fs, { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { array, encode, loadArray, open, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { fixture, ROOT, scratchFolder } from '../../../test/support/files'
import { start } from '../../../test/support/processes'
import { bytesSource } from '../src/base/source'
import { runCoding } from '../src/storage/codecs/registry'
import { readSpans } from '../src/storage/spans'

async function namesIn(path) {
  const file = await open(path)
  return (await file.list().finally(file.close)).map(({ name }) => name)
}

const [sound, damaged] = [fixture('chunks/sound.h5'), fixture('chunks/damaged.h5')]
const grid = await loadArray(fixture('chunks/grid.npy'))

test.each((await namesIn(sound)).filter((name) => name !== 'filled'))(
  '%s chunks, whole and sliced',
  async (name) => {
    for (const slice of [':', '3:68:7, 90:', '60, 110'])
      expect((await loadArray(sound, { name, slice })).toArray()).toEqual(grid.slice(slice).toArray())
  },
)

test('a chunk that was never written is the fill value', async () => {
  expect((await loadArray(sound, { name: 'filled', slice: '::60, ::110' })).toArray()).toEqual([
    [1, -7],
    [-7, -7],
  ])
})

test.each(await namesIn(damaged))('%s chunks are an error, even just after sound ones', async (name) => {
  await loadArray(sound, { name: name.replace(/-[a-z]+$/, '') })
  await expect(loadArray(damaged, { name })).rejects.toEqual(
    failure(expect.stringMatching(/corrupt|truncated/), /./),
  )
})

test('encoding is undone by decoding, for elements of any size', async () => {
  const bytes = Uint8Array.from({ length: 1001 }, (_, i) => (i * i) % 251)
  for (const itemSize of [1, 2, 3, 4, 8, 12, 2000]) {
    const steps = [
      { name: 'shuffle', itemSize },
      { name: 'zlib', wrapper: 'gzip' },
    ]
    const encoded = await runCoding({ steps }, bytes)
    expect(gunzipSync(encoded)[1]).toBe(bytes[itemSize < 2000 ? itemSize : 1])
    expect(await runCoding({ steps, size: bytes.length }, encoded)).toEqual(bytes)
  }
})

test('neighbouring spans are read as one', async () => {
  const inner = bytesSource(Uint8Array.from({ length: 100_000 }, (_, i) => i % 256))
  const starts = []
  const source = { size: inner.size, read: (offset, into) => starts.push(offset) && inner.read(offset, into) }
  const spans = await readSpans([90_000, 10, 12, 500].map((offset) => ({ source, offset, length: 2 })))
  expect([starts, spans.map((bytes) => [...bytes])]).toEqual([
    [10, 90_000],
    [
      [144, 145],
      [10, 11],
      [12, 13],
      [244, 245],
    ],
  ])
})

describe('worker threads', () => {
  /** Reads until the threads have had time to start, and prints how many did, and how many jobs they answered. */
  async function readIn(dist, length) {
    const at = scratchFolder()
    const x = array(Int32Array.from({ length }, (_, i) => i >> 4))
    await save(at('x.h5'), { x }, { compress: true, chunks: [4096] })
    fs.writeFileSync(at('x.npy'), await encode(x, { format: 'npy' }))
    const program = `
      import { loadArray } from '${dist}/index.js'
      const seen = { started: 0, ended: 0, answers: 0 }
      process.on('worker', (worker) => {
        seen.started++
        worker.on('message', ({ parcel }) => parcel && seen.answers++).on('exit', () => seen.ended++)
      })
      const expected = Buffer.from((await loadArray('${at('x.npy')}')).data.buffer)
      do {
        if (!expected.equals(Buffer.from((await loadArray('${at('x.h5')}')).data.buffer))) throw new Error('differs')
        await new Promise((resume) => setTimeout(resume, 10))
      } while (seen.started > seen.ended && seen.answers === 0)
      console.log(JSON.stringify(seen))`
    const { status, stdout, stderr } = await start(process.execPath, ['--input-type=module', '-e', program])
      .ended
    expect([status, stderr]).toEqual([0, ''])
    return JSON.parse(stdout)
  }

  test('do not start for a small job', async () => {
    expect((await readIn(join(ROOT, 'dist'), 2 ** 18)).started).toBe(0)
  })

  test('share a large one, and let the process end', async () => {
    expect((await readIn(join(ROOT, 'dist'), 2 ** 22)).answers).toBeGreaterThan(0)
  })

  test('are done without where their program is missing', async () => {
    const at = scratchFolder()
    fs.cpSync(join(ROOT, 'dist'), at('dist'), {
      recursive: true,
      filter: (path) => !/browser|codec-thread/.test(path),
    })
    fs.writeFileSync(at('package.json'), readFileSync(join(ROOT, 'package.json')))
    fs.symlinkSync(join(ROOT, 'node_modules'), at('node_modules'))
    const { started, answers } = await readIn(at('dist'), 2 ** 22)
    expect([started > 0, answers]).toEqual([true, 0])
  })
})
