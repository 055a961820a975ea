import { once } from 'node:events'
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { fixture, scratchFolder } from '../../../test/support/files'
import { until } from '../../../test/support/processes'
import { serveBytes } from '../../../test/support/server'
import { unpack } from '../../../test/support/stores'
import { startViewer } from '../../../test/support/viewer'

const CUBE = fixture('npy/cube.npy')

/** Sends the path as it is, which `fetch` would tidy. */
async function ask(address, path, options = {}) {
  const { port, pathname } = new URL(address)
  const sent = request({
    host: '127.0.0.1',
    port,
    path: path.startsWith('/') ? path : pathname + path,
    ...options,
  })
  const [response] = await once(sent.end(), 'response')
  const body = Buffer.concat(await response.toArray())
  return { status: response.statusCode, headers: response.headers, body }
}

test('the address is on 127.0.0.1 and new each time, and Ctrl-C ends the server', async () => {
  const [first, second] = await Promise.all([startViewer([CUBE]), startViewer([])])
  expect(first.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{36}\/$/)
  expect(new URL(first.address).pathname).not.toBe(new URL(second.address).pathname)
  const port = Number(new URL(first.address).port).toString(16).toUpperCase().padStart(4, '0')
  expect(readFileSync('/proc/net/tcp', 'utf8')).toContain(`0100007F:${port} 00000000:0000 0A`)
  expect(ndfile(['view', '--no-open', '--port', new URL(first.address).port]).stderr).toMatch(
    /another --port/,
  )
  first.child.kill('SIGINT')
  expect((await first.ended).status).toBe(130)
})

test('a file comes whole or in ranges', async () => {
  const { address } = await startViewer([CUBE])
  const bytes = readFileSync(CUBE)
  expect((await ask(address, 'files/0')).body).toEqual(bytes)
  const ranged = (range) => ask(address, 'files/0', { headers: { range } })
  expect(await ranged('bytes=3-5')).toMatchObject({ status: 206, body: bytes.subarray(3, 6) })
  expect((await ranged('bytes=-4')).body).toEqual(bytes.subarray(-4))
  expect((await ranged('bytes=600-99999')).headers['content-range']).toBe(`bytes 600-607/608`)
  expect((await ranged('bytes=608-')).status).toBe(416)
})

test('nothing else is served, to no other host, and nothing is changed', async () => {
  const at = scratchFolder()
  const store = await unpack('zarr2/xarray.zarr.zip', at('x.zarr'))
  writeFileSync(at('private'), 'not for the page')
  symlinkSync(at('private'), at('x.zarr/link'))
  const { address } = await startViewer([CUBE, store])
  expect((await ask(address, 'files/1/x/.zarray')).status).toBe(200)
  const strays = [
    '/',
    '/files/0',
    '/page.js',
    '../cli.js',
    'files/2',
    'files/0/',
    'files/0/x',
    'files/length',
    '%',
  ]
  const escapes = ['../private', '..%2fprivate', '%2e%2e/private', '../', `/${at('private')}`].map(
    (key) => `files/1/${key}`,
  )
  for (const path of [...strays, ...escapes]) expect((await ask(address, path)).status, path).toBe(404)
  expect(String((await ask(address, 'files/1/link')).body)).toMatch(/leads outside the store/)
  for (const host of ['example.org', '127.0.0.1.example.org'])
    expect((await ask(address, 'files/0', { headers: { host } })).status).toBe(403)
  for (const method of ['PUT', 'POST', 'DELETE'])
    expect((await ask(address, 'files/0', { method })).status).toBe(405)
})

test('a missing file and a plain folder are refused at once', () => {
  const at = scratchFolder()
  mkdirSync(at('plain'))
  expect(ndfile(['view', '--no-open', at('none.npy')])).toMatchObject({ status: 1, stdout: '' })
  expect(ndfile(['view', '--no-open', at('plain')]).stderr).toMatch(/no Zarr store/)
})

test("a remote file's keys do not reach the page", async () => {
  const { url } = await serveBytes(readFileSync(CUBE))
  const { address } = await startViewer([
    url('x.npy?key=secret'),
    '--http-header',
    'X-Key: secret',
    '--unscaled',
  ])
  const manifest = String((await ask(address, 'files.json')).body)
  expect(manifest).not.toContain('secret')
  expect(JSON.parse(manifest).options).toEqual({ unscaled: true })
  expect((await ask(address, 'files/0')).body).toEqual(readFileSync(CUBE))
})

test('the browser is given the address', async () => {
  const at = scratchFolder()
  writeFileSync(at('browser'), `#!/bin/sh\necho "$@" >> ${at('asked')}\n`, { mode: 0o755 })
  writeFileSync(at('asked'), '')
  const { address } = await startViewer([CUBE], { BROWSER: at('browser') })
  await until(() => readFileSync(at('asked'), 'utf8'))
  expect(readFileSync(at('asked'), 'utf8')).toBe(`${address}\n`)
})
