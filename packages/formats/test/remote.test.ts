import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { array, encode, load, loadArray } from 'ndfile'
import { expect, test, vi } from 'vitest'
import { ndfileAsync } from '../../../test/support/cli'
import { describeFile, failure } from '../../../test/support/expected'
import { casesIn, fixture } from '../../../test/support/files'
import { sendRange, serve, serveBytes } from '../../../test/support/server'

const x = array(
  Float64Array.from({ length: 2 ** 21 }, (_, i) => i),
  { shape: [2048, 1024] },
)
const npy = await encode(x, { format: 'npy' })
const lastValue = async (url) => (await loadArray(url, { slice: '-1, -1' })).get()

test.each(['npy', 'npz', 'fits', 'mat5'])(
  'a slice of a remote %s file fetches a small part of it',
  async (format) => {
    const bytes = await encode(x, { format })
    const server = await serveBytes(bytes)
    const slice = format === 'mat5' ? ':, 500:504' : '1000:1008'
    expect((await loadArray(server.url('x'), { slice })).toArray()).toEqual(x.slice(slice).toArray())
    expect(server.bytesSent()).toBeLessThan(bytes.length / 60)
    expect(server.paths.length).toBeLessThan(8)
  },
)

test('near reads are merged, and far ones are not', async () => {
  const [near, far] = [await serveBytes(npy), await serveBytes(npy)]
  expect((await loadArray(near.url('x'), { slice: ':, 7' })).toArray()).toEqual(x.slice(':, 7').toArray())
  expect(near.paths.length).toBeLessThan(20)
  expect((await loadArray(far.url('x'), { slice: '::256, 7' })).toArray()).toEqual(
    x.slice('::256, 7').toArray(),
  )
  expect(far.bytesSent()).toBeLessThan(npy.length / 100)
})

test.each(['npz', 'mat', 'hdf5', 'text'])(
  '%s files read the same, by the name before the query, in short ranges',
  async (folder) => {
    for (const { name, path, options, variables } of casesIn(fixture(folder)).filter(
      ({ options }) => !options.followExternal,
    )) {
      const server = await serveBytes(readFileSync(path), { most: 3000 })
      expect(await describeFile(new URL(server.url(`${name}?key=a.npy`)), options), name).toEqual(variables)
    }
  },
)

test('a server that ignores ranges is asked once', async () => {
  const server = await serve((_, response) => response.end(npy))
  expect((await loadArray(server.url('x'), { slice: '1, 1', onWarning() {} })).get()).toBe(1025)
  expect(server.paths.length).toBe(1)
})

test('a range that is sent as 200 is not taken for the file', async () => {
  const server = await serve((request, response) => {
    const writeHead = response.writeHead.bind(response)
    response.writeHead = (_, headers) => writeHead(200, headers)
    sendRange(request, response, Buffer.from('12\n'.repeat(10_000)))
  })
  expect((await loadArray(server.url('x.csv'))).size).toBe(10_000)
})

test('ranges of a content encoding are not taken for the file', async () => {
  const server = await serveBytes(gzipSync(readFileSync(fixture('examples/run.mat'))), {
    headers: { 'content-encoding': 'gzip' },
    most: 500,
  })
  expect((await load(server.url('run.mat'))).signal.shape).toEqual([500, 3])
})

test('passing failures are tried again', async () => {
  const server = await serve((request, response, count) => {
    if (count === 1) return response.writeHead(503).end()
    if (count === 2) return request.socket.destroy()
    if (count === 4)
      response.end = (bytes) => response.write(bytes.subarray(0, 3), () => request.socket.destroy())
    sendRange(request, response, npy)
  })
  expect(await lastValue(server.url('x'))).toBe(2 ** 21 - 1)
  expect(server.paths.length).toBe(5)
})

test.each([
  [500, 'io', /after 4 tries.*500/, 4],
  [404, 'not-found', /404/, 1],
  [403, 'io', /403/, 1],
])('a lasting %i is an error', async (status, code, message, requests) => {
  const server = await serve((_, response) => response.writeHead(status).end())
  await expect(lastValue(server.url('x'))).rejects.toEqual(failure(code, message))
  expect(server.paths.length).toBe(requests)
})

test('a signal stops a request that hangs', async () => {
  const controller = new AbortController()
  const server = await serve(() => controller.abort())
  await expect(load(server.url('x'), { signal: controller.signal })).rejects.toMatchObject({
    name: 'AbortError',
  })
})

test('the command line takes a URL', async () => {
  const server = await serveBytes(npy)
  const { stdout } = await ndfileAsync(['show', server.url('x.npy'), '--slice', '1, :2'])
  expect(stdout).toContain('[1024. 1025.]')
})

test("a program's own fetch is used", async () => {
  const server = await serve((request, response) =>
    request.headers.key ? sendRange(request, response, npy) : response.writeHead(403).end(),
  )
  const native = fetch
  vi.stubGlobal('fetch', (url, init) => native(url, { ...init, headers: { ...init.headers, key: 'k' } }))
  expect(await lastValue(server.url('x')).finally(vi.unstubAllGlobals)).toBe(2 ** 21 - 1)
})
