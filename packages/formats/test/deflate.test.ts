// Our own deflate against Node's zlib, in both directions.
import zlib from 'node:zlib'
import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { platform } from '../src/platform/node/platform'
import { runCoding } from '../src/storage/codecs/registry'

const PEERS = {
  zlib: { encode: zlib.deflateSync, decode: zlib.inflateSync },
  gzip: { encode: zlib.gzipSync, decode: zlib.gunzipSync },
}

function randomFrom(seed) {
  let state = seed | 1
  return () => {
    state = Math.imul(state, 1664525) + 1013904223
    return (state >>> 0) / 2 ** 32
  }
}

/** Stretches of noise, of bytes that are each half as likely as the last, of one byte, and of earlier bytes. */
function mixture([length, seed, longestStretch]) {
  const [bytes, random] = [new Uint8Array(length), randomFrom(seed)]
  const below = (limit) => Math.floor(random() * limit)
  for (let at = 0; at < length; ) {
    const [kind, distance] = [below(4), 1 + below(Math.min(at, 2 ** below(17)))]
    for (const end = Math.min(at + 1 + below(longestStretch), length); at < end; at++)
      bytes[at] = [below(256), Math.clz32(below(2 ** 32)), distance, bytes[at - distance] ?? 0][kind]
  }
  return bytes
}

const inputs = (most) =>
  fc.tuple(fc.oneof(fc.nat(40), fc.nat(most)), fc.integer(), fc.constantFrom(8, 600, 70_000)).map(mixture)
const wrappers = fc.constantFrom('zlib', 'gzip')
const same = (a, b) => Buffer.compare(a, b) === 0
const decode = (wrapper, size, stream) => runCoding({ steps: [{ name: 'zlib', wrapper }], size }, stream)

afterEach(() => vi.restoreAllMocks())

test('zlib reads what we deflate, which is about as short as its own and owes nothing to earlier work', async () => {
  const ofZlib = vi.spyOn(platform, 'deflateWhole')
  await fc.assert(
    fc.asyncProperty(inputs(200_000), wrappers, fc.constantFrom(1, 2, 3), async (data, wrapper, level) => {
      const encode = (bytes) => runCoding({ steps: [{ name: 'zlib', wrapper, level }] }, bytes)
      const stream = await encode(data)
      await encode(data.toReversed())
      expect(stream.length).toBeLessThan(1.15 * PEERS[wrapper].encode(data, { level }).length + 16)
      return same(PEERS[wrapper].decode(stream), data) && same(await encode(data), stream)
    }),
    { seed: 1, numRuns: 60 },
  )
  expect(ofZlib).not.toHaveBeenCalled()
})

test('we inflate every kind of block that zlib makes', async () => {
  const ofZlib = vi.spyOn(platform, 'inflateWhole')
  const options = fc.record({ level: fc.nat(9), strategy: fc.nat(4), memLevel: fc.constantFrom(1, 8, 9) })
  await fc.assert(
    fc.asyncProperty(inputs(2 ** 16 - 1), wrappers, options, async (data, wrapper, chosen) =>
      same(await decode(wrapper, data.length, PEERS[wrapper].encode(data, chosen)), data),
    ),
    { seed: 1, numRuns: 150 },
  )
  expect(ofZlib).not.toHaveBeenCalled()
})

test('a stream with a changed bit, or cut short, is refused where zlib refuses it', async () => {
  await fc.assert(
    fc.asyncProperty(inputs(3000), wrappers, fc.nat(), fc.nat(8), async (data, wrapper, place, bit) => {
      const sound = PEERS[wrapper].encode(data)
      const at = place % Math.min(sound.length, place % 2 ? 60 : Number.POSITIVE_INFINITY)
      const stream = bit === 8 ? sound.subarray(0, at) : sound.with(at, sound[at] ^ (1 << bit))
      const [ours, theirs] = await Promise.allSettled([
        decode(wrapper, data.length, stream),
        platform.inflateWhole(stream, wrapper, data.length),
      ])
      expect(ours.status).toBe(theirs.status)
      return ours.value ? same(ours.value, data) : /corrupt|truncated/.test(ours.reason.code)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('several gzip members, and bytes after a stream, are left to zlib', async () => {
  const data = mixture([500, 1, 8])
  const members = Buffer.concat([zlib.gzipSync(data.subarray(0, 200)), zlib.gzipSync(data.subarray(200))])
  expect(same(await decode('gzip', 500, members), data)).toBe(true)
  expect(
    same(await decode('zlib', 500, Buffer.concat([zlib.deflateSync(data), Buffer.alloc(3)])), data),
  ).toBe(true)
})
