import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { parseType } from '../../packages/core/src'
import { scratchFolder } from '../support/files'
import { python } from '../support/reference'

function pythonCases() {
  const folder = mkdtempSync(join(tmpdir(), 'ndfile-'))
  const cases = JSON.parse(python('codec_peer.py', ['encode', folder]))
  const bytes = new Uint8Array(readFileSync(join(folder, 'bytes')))
  rmSync(folder, { recursive: true })
  return cases.map(({ label, step, places }) => {
    const [plain, encoded, given = plain] = places.map((place) => bytes.subarray(...place))
    const types = step.type && { type: parseType(step.type), stored: parseType(step.stored) }
    return { label, steps: [{ ...step, ...types }], plain, encoded, given }
  })
}

const cases = pythonCases()
const same = (a, b) => Buffer.compare(a, b) === 0

/** Refuses our own modules, which have no imports, and runs Zstandard's. */
const withoutOurModules = {
  Module: WebAssembly.Module,
  Instance: new Proxy(WebAssembly.Instance, {
    construct(Instance, [module, imports]) {
      if (!imports) throw new WebAssembly.CompileError('refused')
      return new Instance(module, imports)
    },
  }),
}

describe.each([
  ['with SIMD, and native Zstandard', false],
  ['in JavaScript, and Zstandard in WebAssembly', true],
])('%s', (_, fallsBack) => {
  let runCoding: typeof import('../../packages/formats/src/storage/codecs/registry').runCoding
  beforeAll(async () => {
    vi.resetModules()
    const { platform } = await import('../../packages/formats/src/platform/node/platform')
    if (fallsBack) {
      vi.stubGlobal('WebAssembly', withoutOurModules)
      platform.nativeZstd = undefined
    } else if (!platform.nativeZstd()) throw new Error('libzstd is missing: apt-get install libzstd1')
    runCoding = (await import('../../packages/formats/src/storage/codecs/registry')).runCoding
  })
  afterAll(() => vi.unstubAllGlobals())

  async function failing(some, passes) {
    expect(some.length).toBeGreaterThan(0)
    const labels = []
    for (const each of some) {
      const outcome = await passes(each).catch(String)
      if (outcome !== true) labels.push(`${each.label}: ${outcome}`)
    }
    return labels
  }

  test('we decode what Python encodes', async () => {
    const decodes = async ({ steps, plain, encoded }) =>
      same(await runCoding({ steps, size: plain.length }, encoded), plain)
    expect(await failing(cases, decodes)).toEqual([])
  })

  test('a bound on the size takes no memory', async () => {
    const some = cases.filter(({ label }) => !/^delta| by (?!4,)/.test(label))
    const wrong = await failing(some, async ({ steps, plain, encoded }) => {
      const bytes = await runCoding({ steps, size: 2 ** 30, mayBeShorter: true }, encoded)
      const taken = bytes.buffer === encoded.buffer ? 0 : bytes.buffer.byteLength
      return same(bytes, plain) && taken <= 4 * plain.length + 2 ** 17
    })
    expect(wrong).toEqual([])
  })

  test('delta and CRC-32C encode to the same bytes as in Python', async () => {
    const some = cases.filter(({ label }) => /^(delta|CRC)/.test(label))
    const encodes = async ({ steps, given, encoded }) => same(await runCoding({ steps }, given), encoded)
    expect(await failing(some, encodes)).toEqual([])
  })

  test('Python decodes what we compress', async () => {
    const at = scratchFolder()
    const steps = [
      ...[0, 1, 2, 3, 4, 8, 16, 17, 255, 256].map((itemSize) => ({ name: 'blosc', itemSize })),
      ...[0, 1, 9].map((level) => ({ name: 'blosc', itemSize: 4, level })),
      ...[undefined, -5, 1, 9].map((level) => ({ name: 'zstd', level })),
      { name: 'lz4-block' },
    ]
    const inputs = cases.filter(({ label }) => label.startsWith('LZ4'))
    for (const [i, { plain }] of inputs.entries()) {
      writeFileSync(at(`${i}.plain`), plain)
      for (const [j, step] of steps.entries()) {
        const encoded = await runCoding({ steps: [step] }, plain)
        if (plain.length > 10_000 && step.level !== 0) expect(encoded.length).toBeLessThan(plain.length)
        writeFileSync(at(`${i}-${j}.${step.name}`), encoded)
      }
    }
    const outcome = JSON.parse(python('codec_peer.py', ['decode', at('')]))
    expect(outcome).toEqual({ checked: inputs.length * steps.length, wrong: [] })
  })

  test('damage is an error, or else a result that owes nothing to earlier work', async () => {
    const some = cases.filter(({ label }) =>
      /^(Blosc.* by 4|LZ4|Zstandard|CRC-32C), (1024|5001)$/.test(label),
    )
    const wrong = await failing(some, async ({ steps, plain, encoded }) => {
      const coding = { steps, size: plain.length }
      const attempt = (bytes) =>
        runCoding(coding, bytes).catch((error) => error.code ?? Promise.reject(error))
      const other = await runCoding(
        { steps },
        plain.map((byte) => ~byte),
      )
      for (let at = 0; at < encoded.length; at += at < 32 ? 1 : 37) {
        if (typeof (await attempt(encoded.subarray(0, at))) !== 'string') return `cut at ${at}`
        const spoiled = encoded.with(at, encoded[at] ^ [0xff, 1, 0x10][at % 3])
        await runCoding(coding, encoded)
        const first = await attempt(spoiled)
        await runCoding(coding, other)
        const second = await attempt(spoiled)
        if (typeof first === 'string' ? first !== second : steps[0].name === 'crc32c' || !same(first, second))
          return `changed at ${at}`
      }
      return true
    })
    expect(wrong).toEqual([])
  })

  test.each([
    ['<i4', '<i1', Int32Array.of(0, 300), /300 into 44/],
    ['<f8', '<f8', Float64Array.of(1, Number.NaN, 2), /2 into NaN/],
    ['<f4', '<i2', Float32Array.of(0.5), /0.5 into 0/],
  ])('delta of %s as %s refuses to lose a value', async (type, stored, values, message) => {
    const steps = [{ name: 'delta', type: parseType(type), stored: parseType(stored) }]
    await expect(runCoding({ steps }, new Uint8Array(values.buffer))).rejects.toThrow(message)
  })
})
