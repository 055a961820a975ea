import { array, convert, encode, loadArray, open } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfileAsync } from '../../../test/support/cli'
import { failure } from '../../../test/support/expected'
import { scratchFolder } from '../../../test/support/files'
import { sendRange, sendRaw, serve, serveBytes, serveRedirect } from '../../../test/support/server'

const filledWith = (value, length = 20_000) =>
  encode(array(new Float64Array(length).fill(value)), { format: 'npy' })
const [ones, twos] = [await filledWith(1), await filledWith(2)]
const valuesAt = async (url) => [...new Set((await loadArray(url)).toArray())]
const CHANGED = failure('io', /changed on the server/)
const [MONDAY, TUESDAY] = ['Mon, 01 Jan 2024 00:00:00 GMT', 'Tue, 02 Jan 2024 00:00:00 GMT']

test.each([
  [{ etag: '"1"' }, { etag: '"2"' }],
  [{ etag: 'W/"1"' }, { etag: 'W/"2"' }],
  [{ etag: '"1"' }, {}],
  [{ 'last-modified': MONDAY }, { 'last-modified': TUESDAY }],
  [
    { etag: 'W/"1"', 'last-modified': MONDAY },
    { etag: 'W/"1"', 'last-modified': TUESDAY },
  ],
])('a file that goes from %j to %j is refused', async (before, after) => {
  const server = await serve((request, response, count) =>
    sendRange(request, response, count === 1 ? ones : twos, { headers: count === 1 ? before : after }),
  )
  await expect(valuesAt(server.url('x'))).rejects.toEqual(CHANGED)
})

test.each([100, 30_000])('a file that changes to %i values under one ETag is refused', async (length) => {
  let bytes = ones
  const server = await serve((request, response) =>
    sendRange(request, response, bytes, { headers: { etag: '"1"' } }),
  )
  const file = await open(server.url('x'))
  bytes = await filledWith(2, length)
  await expect((await file.variable()).read()).rejects.toEqual(CHANGED)
  await file.close()
})

test.each([{}, { etag: 'W/"1"', 'last-modified': MONDAY }])(
  'a redirect to another file is refused, with %j',
  async (headers) => {
    const store = await serve((request, response) =>
      sendRange(request, response, request.url === '/1' ? ones : twos, { headers }),
    )
    const front = await serveRedirect((count) => store.url(`${count}`))
    await expect(valuesAt(front.url('latest'))).rejects.toEqual(CHANGED)
  },
)

test('a redirect may be signed afresh each time', async () => {
  const store = await serveBytes(ones, { headers: { 'last-modified': MONDAY } })
  const front = await serveRedirect((count) => store.url(`x?signature=${count}`))
  expect(await valuesAt(front.url('x'))).toEqual([1])
  expect(store.paths).toEqual(['/x?signature=1', '/x?signature=2'])
})

test('mirrors with one strong ETag are one file', async () => {
  const mirrors = await Promise.all(
    [MONDAY, TUESDAY].map((date) => serveBytes(ones, { headers: { etag: '"1"', 'last-modified': date } })),
  )
  const front = await serveRedirect((count) => mirrors[count % 2].url(`${count}/x`))
  expect(await valuesAt(front.url('x'))).toEqual([1])
  expect(mirrors.map(({ paths }) => paths.length)).toEqual([1, 1])
})

test('a range that is tried again does not take a new version', async () => {
  const server = await serve((request, response, count) => {
    if (count === 2)
      response.end = (bytes) => response.write(bytes.subarray(0, 800), () => request.socket.destroy())
    sendRange(request, response, count < 3 ? ones : twos, { headers: { etag: `"${count < 3}"` } })
  })
  await expect(valuesAt(server.url('x'))).rejects.toEqual(CHANGED)
})

test('a download that is tried again keeps nothing of the old version', async () => {
  const server = await serve((request, _, count) =>
    sendRaw(request, [`content-length: ${ones.length}`], count === 1 ? ones.subarray(0, 50_000) : twos),
  )
  expect(await valuesAt(server.url('x'))).toEqual([2])
})

test('of many inputs, one that is opened again must be the same version', async () => {
  let headers = { etag: '"1"' }
  const server = await serve((request, response) => {
    sendRange(request, response, ones, { headers: request.url === '/0' ? headers : {} })
    headers = request.url === '/8' ? { etag: '"2"' } : headers
  })
  const inputs = Array.from({ length: 9 }, (_, index) => server.url(`${index}`))
  const output = scratchFolder()('all.npy')
  await expect(convert(inputs, output, { stack: true })).rejects.toEqual(failure('io', /has changed/))
  await convert(inputs, output, { stack: true })
  expect((await loadArray(output)).shape).toEqual([9, 20_000])
})

test('check does not call a file damaged because it changed', async () => {
  const server = await serve((request, response, count) =>
    sendRange(request, response, ones, { headers: { etag: `"${count}"` } }),
  )
  expect(await ndfileAsync(['check', server.url('x')])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('changed on the server'),
  })
})
