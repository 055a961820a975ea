import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { loadArray } from 'ndfile'
import { type Browser, chromium } from 'playwright-core'
import { build } from 'vite'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { describeFile } from '../support/expected'
import { casesIn, FORMAT_FOLDERS, fixture, ROOT, readJson } from '../support/files'
import { sendRange, serve } from '../support/server'

const CHROMIUM = '/usr/bin/chromium'
const site = mkdtempSync(join(tmpdir(), 'ndfile-site-'))
const bundlerWarnings: string[] = []
let browser: Browser

// As a user's bundler would: from the package's own exports, with no shims.
beforeAll(async () => {
  if (!existsSync(CHROMIUM)) throw new Error('Chromium is missing. Install it with: apt-get install chromium')
  await build({
    configFile: false,
    root: ROOT,
    customLogger: {
      info() {},
      warn: (text) => bundlerWarnings.push(text),
      warnOnce: (text) => bundlerWarnings.push(text),
      error: console.error,
    },
    build: {
      outDir: site,
      emptyOutDir: true,
      chunkSizeWarningLimit: 10_000,
      rollupOptions: { input: 'test/browser/page.mjs', output: { entryFileNames: 'page.js' } },
    },
  })
  browser = await chromium.launch({ executablePath: CHROMIUM })
})

afterAll(async () => {
  await browser?.close()
  rmSync(site, { recursive: true })
})

/** Only HDF5 is allowed to compile WebAssembly, and nothing to use eval. */
async function openPage(withHdf5 = true) {
  const policy = `default-src 'self'; connect-src http://127.0.0.1:*; script-src 'self'${withHdf5 ? " 'wasm-unsafe-eval'" : ''}`
  const server = await serve((request, response) => {
    const { url } = request
    if (url === '/')
      return response
        .writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy })
        .end('<script type="module" src="/page.js"></script>')
    if (url.startsWith('/?to=')) return response.writeHead(302, { location: url.slice(5) }).end()
    if (url.endsWith('.js'))
      return response.writeHead(200, { 'content-type': 'text/javascript' }).end(readFileSync(join(site, url)))
    const path = fixture(decodeURI(url))
    return existsSync(path) ? sendRange(request, response, readFileSync(path)) : response.writeHead(404).end()
  })
  const page = await browser.newPage()
  onTestFinished(() => page.close())
  await page.goto(server.url(''))
  const read = async (...args) => JSON.parse(await page.evaluate((given) => globalThis.read(given), args))
  return { page, server, read }
}

test('it bundles without Node, and the policy is in force', async () => {
  expect(bundlerWarnings).toEqual([])
  expect(await (await openPage()).page.evaluate(() => globalThis.evalRefusal)).toBe('EvalError')
})

test.each(FORMAT_FOLDERS)('%s files, from a URL and from a File', async (folder) => {
  const { read } = await openPage(['hdf5', 'mat'].includes(folder))
  for (const { name, options, variables } of casesIn(fixture(folder)).filter(
    ({ options }) => !options.followExternal,
  )) {
    for (const kind of ['url', 'file'])
      expect(await read(`${folder}/${name}`, kind, options), name).toEqual(variables)
  }
})

test.each(['hdf5', 'mat73'])('a frame of a 30 MB Blob of %s is read in place', async (format) => {
  const { page } = await openPage()
  const { values, bytesRead } = await page.evaluate((name) => globalThis.readFrame(name), format)
  expect(values).toEqual([41])
  expect(bytesRead).toBeLessThan(2e6)
})

test('every codec decodes', async () => {
  const found = await (await openPage()).read('chunks/sound.h5', 'file')
  expect(found).toEqual(await describeFile(fixture('chunks/sound.h5')))
})

test.each(['v7.mat', 'v73.mat'])("MATLAB's classes in %s, from bytes", async (name) => {
  expect(await (await openPage()).read(`objects/${name}`, 'bytes')).toEqual(
    readJson(fixture('objects/expected.json')),
  )
})

test('encode writes every format, and save says why it cannot', async () => {
  const { page } = await openPage()
  const layouts = { raw: 'C', fortran: 'F' }
  for (const format of [
    'npy',
    'npz',
    'mat4',
    'mat5',
    'mat73',
    'hdf5',
    'fits',
    'fortran',
    'raw',
    'csv',
    'tsv',
  ]) {
    const bytes = Uint8Array.from(
      await page.evaluate((options) => globalThis.write(options), { format, compress: true }),
    )
    const described = format in layouts && { dtype: 'f8', shape: [2, 3], layout: layouts[format] }
    expect((await loadArray(bytes, { from: format, ...described })).toArray(), format).toEqual([
      [1.5, 2, 3],
      [4, 5, 6],
    ])
  }
  expect(await page.evaluate(() => globalThis.save())).toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('encode'),
  })
})

test('a page that reads .npy downloads little, and no HDF5', async () => {
  const { server, read } = await openPage(false)
  expect((await read('npy/cube.npy', 'url')).arr_0.shape).toEqual([4, 5, 6])
  const scripts = Buffer.concat(
    server.paths.filter((path) => path.endsWith('.js')).map((path) => readFileSync(join(site, path))),
  )
  console.info(`.npy takes ${scripts.length} bytes of script, ${gzipSync(scripts).length} with gzip`)
  expect(scripts.includes('H5F_ACC')).toBe(false)
  expect(gzipSync(scripts).length).toBeLessThan(80_000)
})

/** Another origin, which lets any page read it, with any header. */
function serveAbroad() {
  const headers = {
    'access-control-allow-origin': '*',
    'access-control-allow-headers': 'authorization, x-api-key, range',
    'access-control-expose-headers': 'content-range',
  }
  const bytes = readFileSync(fixture('npy/cube.npy'))
  return serve((request, response) => sendRange(request, response, bytes, { headers }), {
    preflight: headers,
  })
}

test('only headers that were asked for cause a preflight', async () => {
  const [{ read }, abroad] = [await openPage(false), await serveAbroad()]
  const preflights = () => abroad.headers.filter((sent) => 'access-control-request-method' in sent).length
  expect((await read(abroad.url('x.npy'), 'url')).arr_0.shape).toEqual([4, 5, 6])
  expect(preflights()).toBe(0)
  await read(abroad.url('x.npy'), 'url', { headers: { 'X-Api-Key': 'hush' } })
  expect(preflights()).toBe(1)
  expect(abroad.headers.at(-1)['x-api-key']).toBe('hush')
})

test('a redirect is followed only where no header can go with it', async () => {
  const [{ read }, abroad] = [await openPage(false), await serveAbroad()]
  const url = `/?to=${abroad.url('x.npy')}`
  for (const headers of [{}, { Authorization: 'Bearer hush' }])
    expect((await read(url, 'url', { headers })).arr_0.shape).toEqual([4, 5, 6])
  expect(await read(url, 'url', { headers: { 'X-Api-Key': 'hush' } })).toMatchObject({
    code: 'io',
    message: expect.stringContaining('final address'),
  })
  expect(JSON.stringify(abroad.headers)).not.toContain('hush')
})

test('a silent server times out', async () => {
  const [{ read }, silent] = [await openPage(false), await serve(() => {})]
  expect((await read(silent.url('x.npy'), 'url', { timeout: 100 })).message).toMatch(/timed out/)
})
