// Each of our WebAssembly modules, and its translation to JavaScript, against the same expected values.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { crc32, deflateSync, inflateSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { fixture, ROOT } from '../../../test/support/files'

const bytes = Uint8Array.from({ length: 4004 }, (_, i) => (i % 700 < 300 ? i % 7 : (i * i) % 251))
const hex = (data) => Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('hex')
const run = async (coding, input) => (await import('../src/storage/codecs/registry')).runCoding(coding, input)
const load = async (...args) => (await import('ndfile')).loadArray(...args)

async function expectGrid(...names) {
  const { data } = await load(fixture('chunks/grid.npy'))
  for (const name of names)
    expect(hex((await load(fixture('chunks/sound.h5'), { name })).data)).toBe(hex(data))
}

const CHECKS = {
  blosc: () => expectGrid('blosc-bits', 'blosc-blosclz', 'blosc-lz4', 'blosc-snappy'),
  lz4: () => expectGrid('lz4'),
  lzf: () => expectGrid('lzf'),
  async weave() {
    const { array, encode } = await import('ndfile')
    const x = array(bytes, { shape: [77, 52] })
    expect(hex((await load(await encode(x, { format: 'hdf5', chunks: [7, 13] }))).data)).toBe(hex(bytes))
  },
  async text() {
    const cells = Array.from(bytes, (byte, i) => ((byte - 99) * 1.1 ** (i % 500)).toPrecision(1 + (i % 19)))
    const csv = Buffer.from(cells.map((cell, i) => cell + (i % 4 === 3 ? '\n' : ',')).join(''))
    expect(hex((await load(csv, { format: 'csv' })).data)).toBe(hex(Float64Array.from(cells, Number)))
  },
  async crc32() {
    const folded = (await import('../src/base/crc32')).folding(crc32)
    const data = Uint8Array.from({ length: 200_000 }, (_, i) => Math.imul(i * i, 0x9e3779b1) >>> 24)
    // Around the ends of a word, of the remainder and of a piece.
    for (const length of [65_536, 65_537, 70_335, 70_336, 70_352, 72_001, 135_872, 199_999])
      for (const previous of [0, 0x8badf00d]) {
        const part = data.subarray(1, 1 + length)
        expect(folded(part, previous)).toBe(crc32(part, previous))
      }
  },
  async crc32c() {
    expect(hex(await run({ steps: [{ name: 'crc32c' }] }, Buffer.from('123456789'))).slice(-8)).toBe(
      '839206e3',
    )
  },
  async deflate() {
    const stream = await run({ steps: [{ name: 'zlib', wrapper: 'zlib', level: 2 }] }, bytes)
    expect(hex(inflateSync(stream))).toBe(hex(bytes))
  },
  async inflate() {
    const ofZlib = vi.spyOn((await import('../src/platform/node/platform')).platform, 'inflateWhole')
    const coding = { steps: [{ name: 'zlib', wrapper: 'zlib' }], size: bytes.length }
    expect(hex(await run(coding, deflateSync(bytes)))).toBe(hex(bytes))
    expect(ofZlib).not.toHaveBeenCalled()
  },
  async shuffle() {
    const steps = [{ name: 'shuffle', itemSize: 4 }]
    const planes = bytes.map((_, i) => bytes[4 * (i % 1001) + Math.floor(i / 1001)])
    expect(hex(await run({ steps }, bytes))).toBe(hex(planes))
    expect(hex(await run({ steps, size: bytes.length }, planes))).toBe(hex(bytes))
  },
  async words() {
    const swapped = bytes.slice()
    ;(await import('../src/base/words')).swap4(swapped)
    expect(hex(swapped)).toBe(hex(Buffer.from(bytes).swap32()))
  },
  async narrow() {
    const { array } = await import('ndfile')
    const doubles = Float64Array.from({ length: 2 ** 15 }, (_, i) => bytes[i % bytes.length])
    expect(hex(array(doubles).astype('uint8').data)).toBe(hex(Uint8Array.from(doubles)))
  },
  async reduce() {
    const [{ min, max, mean }] = await (await import('ndfile')).stats(fixture('chunks/grid.npy'))
    const { data } = await load(fixture('chunks/grid.npy'))
    expect([min, max]).toEqual([Math.min(...data), Math.max(...data)])
    expect(mean).toBeCloseTo(data.reduce((sum, value) => sum + value, 0) / data.length, 10)
  },
  async rice() {
    const { describeFile } = await import('../../../test/support/expected')
    for (const path of ['u1', 'u2', 'i4'].map((type) => fixture(`fits/tiles-rice-${type}.fits`)))
      expect(await describeFile(path)).toEqual(JSON.parse(readFileSync(`${path}.json`, 'utf8')).variables)
  },
}

test('every module has a check here', () => {
  const source = join(ROOT, 'packages/formats/src')
  const imported = readdirSync(source, { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => [...readFileSync(join(source, path), 'utf8').matchAll(/from 'wasm:(.*)'/g)])
    .map(([, name]) => name)
  // Zstandard's is a library's, and has no translation.
  expect(new Set(imported)).toEqual(new Set([...Object.keys(CHECKS), 'zstd']))
})

describe.each(['WebAssembly', 'JavaScript'])('in %s', (language) => {
  const asked = new Set()
  beforeAll(() => {
    vi.resetModules()
    vi.doMock('../src/base/wasm', async (importOriginal) => {
      const original = await importOriginal()
      const wasm = (code) => {
        const workspace = original.wasm(language === 'JavaScript' ? { ...code, base64: '' } : code)
        return (size) => asked.add(code.base64) && workspace(size)
      }
      return { ...original, wasm }
    })
  })
  afterAll(() => vi.doUnmock('../src/base/wasm'))

  test.each(Object.keys(CHECKS))('%s', async (name) => {
    asked.clear()
    await CHECKS[name]()
    const { default: code } = await import(`wasm:${name}`)
    expect(asked.has(code.base64)).toBe(true)
  })
})
