import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import { loadArray } from 'ndfile'
import { expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { listener } from '../../../test/support/files'
import { routeFetch, sendRaw, serve } from '../../../test/support/server'

const ROWS = 20_000
const csv = Buffer.from(Array.from({ length: ROWS }, (_, i) => `${(i * 7919) % 10_007}\n`).join(''))
const half = (bytes) => bytes.subarray(0, bytes.length >> 1)
const chunk = (bytes) => `${bytes.length.toString(16)}\r\n${bytes}\r\n`
const CHUNKED = ['connection: close', 'transfer-encoding: chunked']
const CUT = failure('io', /cut short/)
const WHOLE = { rows: ROWS, warnings: [] }
const DOUBT = [expect.stringContaining('may be cut short')]

async function read(handle) {
  const server = await serve(handle)
  const { warnings, onWarning } = listener()
  return { rows: (await loadArray(server.url('x.csv'), { onWarning })).size, warnings }
}
const readRaw = (lines, body) => read((request) => sendRaw(request, lines, body))

test('chunks must reach their last, even where the connection is to close', async () => {
  expect(await readRaw(CHUNKED, chunk(csv) + chunk(''))).toEqual(WHOLE)
  await expect(readRaw(CHUNKED, chunk(half(csv)))).rejects.toEqual(CUT)
})

test('a body must reach its length', async () => {
  await expect(readRaw(['connection: close', `content-length: ${csv.length}`], half(csv))).rejects.toEqual(
    CUT,
  )
})

test.each([
  ['gzip', gzipSync(csv)],
  ['deflate', deflateSync(csv)],
  ['deflate', deflateRawSync(csv)],
  ['br', brotliCompressSync(csv)],
  ['gzip, br', brotliCompressSync(gzipSync(csv))],
])('a body in %s must reach its end', async (name, bytes) => {
  const encoding = `content-encoding: ${name}`
  expect(await readRaw([encoding], bytes)).toEqual(WHOLE)
  const cuts = [
    readRaw([encoding, `content-length: ${half(bytes).length}`], half(bytes)),
    readRaw([encoding], bytes.subarray(0, -1)),
    readRaw([encoding], ''),
  ]
  await Promise.all(cuts.map((cut) => expect(cut).rejects.toEqual(CUT)))
})

test('an encoding that cannot be undone is refused, and a name that is no encoding is passed over', async () => {
  const readAs = (name) => read((_, response) => response.setHeader('content-encoding', name).end(csv))
  await expect(readAs('zstd')).rejects.toEqual(failure('unsupported', /content encoding/))
  expect(await readAs('UTF-8')).toEqual(WHOLE)
})

test('a body that only stops gets a warning', async () => {
  expect(await readRaw([], csv)).toEqual({ rows: ROWS, warnings: DOUBT })
})

test('a body that stops with a reset is cut', async () => {
  const reset = ({ socket }) => {
    socket.write('HTTP/1.1 200 OK\r\n\r\n1\n2\n')
    setTimeout(() => socket.resetAndDestroy(), 100)
  }
  await expect(read(reset)).rejects.toEqual(CUT)
})

test("through a program's proxy, what fetch cannot tell gets a warning", async () => {
  const carried = routeFetch()
  expect(await read((_, response) => response.end(csv))).toEqual(WHOLE)
  expect((await readRaw(CHUNKED, chunk(half(csv)))).warnings).toEqual(DOUBT)
  expect((await readRaw(['content-encoding: gzip'], half(gzipSync(csv)))).warnings).toEqual(DOUBT)
  expect(carried.length).toBe(3)
})

test.each([201, 202, 203, 204, 300, 302, 304])('the body of a %i is not the file', async (status) => {
  await expect(read((_, response) => response.writeHead(status).end('1\n2\n'))).rejects.toEqual(
    failure('io', new RegExp(`answered ${status}.*not the file`)),
  )
})

test.each([
  [206, {}],
  [206, { 'content-range': 'bytes 0-3/*' }],
  [200, { 'content-range': 'bytes 0-3/100' }],
])('a part sent as %i with %j, whatever is asked, is not the file', async (status, headers) => {
  await expect(read((_, response) => response.writeHead(status, headers).end('1\n2\n'))).rejects.toEqual(
    failure('io', /sends a part/),
  )
})

test('a range that nothing marks as one is not the file', async () => {
  const unmarked = ({ headers: { range } }, response) =>
    response.end(range ? csv.subarray(0, Number(range.split('-')[1]) + 1) : csv)
  expect(await read(unmarked)).toEqual(WHOLE)
})
