import { setTimeout as sleep } from 'node:timers/promises'
import { brotliCompressSync } from 'node:zlib'
import { array, encode, loadArray, open } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfileAsync } from '../../../test/support/cli'
import { failure } from '../../../test/support/expected'
import { routeFetch, sendRange, serve, serveBytes } from '../../../test/support/server'

const npy = await encode(array(Float64Array.from({ length: 4000 }, (_, i) => i)), { format: 'npy' })

const STALLS = {
  'before its headers': () => {},
  'within a body': (_, response) => response.write('1\n2\n'),
  'within a body of no stated length': ({ socket }) => socket.write('HTTP/1.1 200 OK\r\n\r\n1\n2\n'),
  'within a compressed body': (_, response) =>
    response.setHeader('content-encoding', 'gzip').write(Buffer.of(0x1f)),
  'at a later range': (request, response, count) => count === 1 && sendRange(request, response, npy),
}

test.each(Object.keys(STALLS))('a server that stalls %s times out', async (where) => {
  const timesOut = async () =>
    expect(loadArray((await serve(STALLS[where])).url('x'), { timeout: 150 })).rejects.toEqual(
      failure('io', /timed out.*0\.15 s/),
    )
  await timesOut()
  routeFetch()
  await timesOut()
})

test('one stall is tried again', async () => {
  const server = await serve((request, response, count) => count > 1 && sendRange(request, response, npy))
  expect((await loadArray(server.url('x'), { timeout: 500 })).size).toBe(4000)
})

test.each([
  ['identity', npy],
  ['br', brotliCompressSync(npy)],
])('a steady download in %s may take longer than the time-out', async (encoding, bytes) => {
  const server = await serve(async (_, response) => {
    response.setHeader('content-encoding', encoding)
    for (let step = Math.ceil(bytes.length / 30), at = 0; at < bytes.length; at += step) {
      response.write(bytes.subarray(at, at + step))
      await sleep(50)
    }
    response.end()
  })
  expect((await loadArray(server.url('x'), { timeout: 700 })).size).toBe(4000)
  expect(server.paths.length).toBe(1)
})

test.each([300, 0, Infinity])('with a time-out of %d, an open file may lie idle', async (timeout) => {
  const file = await open((await serveBytes(npy)).url('x'), { timeout })
  await sleep(400)
  expect((await (await file.variable()).read()).get(3999)).toBe(3999)
  await file.close()
})

test.each([-1, Number.NaN, '5'])('a time-out of %s is refused', async (timeout) => {
  await expect(open((await serveBytes(npy)).url('x'), { timeout })).rejects.toEqual(
    failure('usage', /timeout/),
  )
})

test('--timeout is in seconds', async () => {
  const { status, stderr } = await ndfileAsync(['info', (await serve(() => {})).url('x'), '--timeout', '0.2'])
  expect([status, stderr]).toEqual([1, expect.stringContaining('nothing for 0.2 s')])
})

test.each([
  { 'retry-after': '3' },
  { 'retry-after': 'Mon, 01 Jan 2024 00:00:03 GMT', date: 'Mon, 01 Jan 2024 00:00:00 GMT' },
])('a server that answers %j is left alone until then', async (headers) => {
  let ready: number
  const server = await serve((request, response) => {
    ready ??= Date.now() + 2900
    return Date.now() < ready ? response.writeHead(429, headers).end() : sendRange(request, response, npy)
  })
  await (await open(server.url('x'))).close()
  expect(server.paths.length).toBe(2)
})

const serveBusy = (wait) => serve((_, response) => response.writeHead(503, { 'retry-after': wait }).end())

test('a long wait is reported, not sat out', async () => {
  await expect(open((await serveBusy('3600')).url('x'))).rejects.toEqual(failure('io', /503.*wait of 3600 s/))
})

test.each(['soon', 'Mon, 01 Jan 2024 00:00:00 GMT'])(
  'a Retry-After of "%s" asks for no wait',
  async (wait) => {
    await expect(open((await serveBusy(wait)).url('x'))).rejects.toEqual(failure('io', /after 4 tries/))
  },
)

test('a wait is announced, and a signal ends it', { timeout: 20_000 }, async () => {
  const controller = new AbortController()
  const onWarning = (message) => controller.abort(new Error(message))
  await expect(
    open((await serveBusy('60')).url('x'), { signal: controller.signal, onWarning }),
  ).rejects.toThrow(/waiting 60 s/)
})
