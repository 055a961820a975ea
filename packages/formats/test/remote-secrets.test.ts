import { existsSync, readFileSync } from 'node:fs'
import { inspect } from 'node:util'
import {
  appendRows,
  convert,
  createFortran,
  diff,
  load,
  loadArray,
  memmap,
  open,
  openFortran,
  save,
  stats,
} from 'ndfile'
import { describe, expect, test } from 'vitest'
import { ndfileAsync } from '../../../test/support/cli'
import { describeFile, failure } from '../../../test/support/expected'
import { fixture, readJson, scratchFolder } from '../../../test/support/files'
import { routeFetch, sendRange, serve, serveBytes, serveRedirect } from '../../../test/support/server'

const SECRET = 'hush'
const headers = { Authorization: `Bearer ${SECRET}`, 'X-Api-Key': SECRET, Cookie: `id=${SECRET}` }
const flags = Object.entries(headers).flatMap(([name, value]) => ['--http-header', `${name}: ${value}`])
const cube = readFileSync(fixture('npy/cube.npy'))
const redirect = (response, location) => response.writeHead(307, { location }).end()
const sawSecret = (server) => JSON.stringify(server.headers).includes(SECRET)

function sendFixture(request, response) {
  const path = fixture(request.url.replace(/\?.*/, ''))
  return existsSync(path) ? sendRange(request, response, readFileSync(path)) : response.writeHead(404).end()
}

const serveGuarded = (handle = sendFixture) =>
  serve((request, response) =>
    Object.entries(headers).every(([name, value]) => request.headers[name.toLowerCase()] === value)
      ? handle(request, response)
      : response.writeHead(401).end(),
  )

/** All that logging the error of `work` would show. */
const shownBy = (work) =>
  work.then(
    () => expect.unreachable(),
    (error) => inspect(error, { depth: null, showHidden: true }),
  )

test('headers reach every reader', async () => {
  const server = await serveGuarded()
  const url = server.url('npy/cube.npy')
  await expect(load(url)).rejects.toEqual(failure('io', /401.*credentials/))
  expect((await load(url, { headers })).arr_0.shape).toEqual([4, 5, 6])
  expect((await loadArray(url, { headers: new Headers(headers) })).size).toBe(120)
  expect((await stats(url, { headers }))[0].count).toBe(120)
  expect((await diff(url, fixture('npy/cube.npy'), { headers })).equal).toBe(true)
  await convert([url, url], scratchFolder()('x.npy'), { headers, stack: true })
  await (await openFortran(server.url('fortran/basic.dat'), { headers })).close()
})

test('--http-header reaches every command, and none shows it or the query', async () => {
  const url = (await serveGuarded()).url(`npy/cube.npy?key=${SECRET}`)
  const path = scratchFolder()
  const reports = [
    ['info', url],
    ['show', url],
    ['stats', url],
    ['check', url],
    ['diff', url, url],
  ]
  for (const args of [
    ...reports,
    ...reports.map((report) => [...report, '--json']),
    ['plot', url, '--slice', '0'],
    ['convert', url, path('x.npz')],
    ['append', path('y.npy'), url, '--rows'],
  ]) {
    const { status, stdout, stderr } = await ndfileAsync([...args, ...flags])
    expect([status, stderr], args[0]).toEqual([0, ''])
    expect(stdout).not.toContain(SECRET)
  }
})

describe.each(['directly', 'through fetch'])('%s', (way) => {
  const route = () => way === 'directly' || routeFetch()

  test('headers follow a redirect within their origin, and no further', async () => {
    route()
    const store = await serveBytes(cube, { most: 300 })
    const front = await serveGuarded((request, response) =>
      redirect(response, request.url === '/a' ? '/b' : store.url('x')),
    )
    expect((await loadArray(front.url('a'), { headers })).size).toBe(120)
    expect(sawSecret(store)).toBe(false)
  })

  test('another origin cannot lead them back', async () => {
    route()
    const other = await serveRedirect(() => front.url('private'))
    const front = await serveGuarded((_, response) => redirect(response, other.url('x')))
    await expect(load(front.url('a'), { headers })).rejects.toEqual(failure('io', /401.*not sent on/))
  })

  test('no failure shows a key', async () => {
    route()
    const server = await serve((request, response) => {
      const answers = {
        '/loop': () => redirect(response, request.url),
        '/malformed': () => redirect(response, `http://127.0.0.1:99999/?key=${SECRET}`),
        '/login': () => redirect(response, server.url('x').replace('//', `//me:${SECRET}@`)),
        '/garbled': () => request.socket.end(`HTTP/1.1 302 Found\r\nlocation: \0/?key=${SECRET}\r\n\r\n`),
        '/denied': () => response.writeHead(403).end(),
      }
      answers[request.url.split('?')[0]]()
    })
    for (const name of ['loop', 'malformed', 'login', 'garbled', 'denied'])
      expect(await shownBy(load(server.url(`${name}?key=${SECRET}`), { headers })), name).not.toContain(
        SECRET,
      )
  })
})

test('files beside a file get its headers, unless they lie on another origin', async () => {
  const { options, variables } = readJson(fixture('hdf5/outside.h5.json'))
  const store = await serve(sendFixture)
  const front = await serveGuarded((request, response) =>
    request.url.endsWith('.bin')
      ? redirect(response, store.url(request.url.slice(1)))
      : sendFixture(request, response),
  )
  expect(await describeFile(front.url('hdf5/outside.h5'), { ...options, headers })).toEqual(variables)
  expect([store.paths[0], sawSecret(store)]).toEqual(['/hdf5/outside.bin', false])
})

test('headers with inputs on two origins are refused before any request', async () => {
  const servers = [await serveBytes(cube), await serveBytes(cube)]
  const [a, b] = servers.map(({ url }) => url('x.npy'))
  const path = scratchFolder()
  await expect(diff(a, b, { headers })).rejects.toEqual(failure('usage', /one origin/))
  await expect(convert([a, b], path('x.npz'), { headers })).rejects.toEqual(failure('usage', /one origin/))
  for (const command of [['info'], ['stats'], ['check'], ['append', path('x.npy'), '--rows']])
    expect(await ndfileAsync([...command, a, b, ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('one origin'),
    })
  expect(servers.flatMap(({ paths }) => paths)).toEqual([])
  expect((await diff(a, b, { headers: {} })).equal).toBe(true)
})

test.each([
  { Authorization: `${SECRET}\nX: 1` },
  { Authorization: `${SECRET}€` },
  { Authorization: undefined },
  { [`Bearer ${SECRET}`]: '1' },
  { Range: 'bytes=0-1' },
  `Authorization: ${SECRET}`,
  [`Authorization: ${SECRET}`],
])('the headers %j are refused unseen', async (given) => {
  const shown = await shownBy(load((await serveBytes(cube)).url('x'), { headers: given }))
  expect(shown).toContain("code: 'usage'")
  expect(shown).not.toContain(SECRET)
})

test('no function shows the keys in a URL, whether or not it can use the URL', async () => {
  const plain = (await serve((_, response) => response.writeHead(404).end())).url('x.npy')
  const withLogin = (password) => plain.replace('//', `//me:${password}@`)
  const urls = [
    `${plain}?key=${SECRET}`,
    new URL(`${plain}#${SECRET}`),
    `${plain}z9?key=${SECRET}`,
    withLogin(SECRET),
    withLogin(`a/${SECRET}`),
    withLogin(SECRET).replace('http', 'ftp'),
    `${plain.replace('http', 's3')}?key=${SECRET.repeat(100)}`,
  ]
  const uses = [
    open,
    openFortran,
    createFortran,
    memmap,
    (url) => memmap(url, { mode: 'w+', dtype: 'f8', shape: [2] }),
    (url) => save(url, [1]),
    (url) => appendRows(url, [1]),
    (url) => convert(cube, url),
  ]
  for (const url of urls) for (const use of uses) expect(await shownBy(use(url))).not.toContain(SECRET)
  await expect(save(urls[0], [1])).rejects.toEqual(failure('usage', /x\.npy: a URL can only be read/))
})

test('no mistake on the command line shows a key', async () => {
  const url = (await serveBytes(Buffer.from([0, 1, 2, 255, 0, 7]))).url(`x?key=${SECRET}`)
  const file = fixture('npy/cube.npy')
  for (const args of [
    ['info', url],
    [url],
    ['info', file, '--offset', url],
    ['info', file, `--spec=@${url}`],
    ['info', file, '--http-header', `Bearer ${SECRET}`],
    ['info', url, '--http-header', `Key: ${SECRET}\nX: 1`],
    ['info', file, '--http-header', 'Authorization:', 'Bearer', SECRET],
    ['info', file, '--http-header', 'Authorization:Bearer', SECRET],
    ['info', file, `--http-headers=Key: ${SECRET}`],
    ['info', file, '--header', `Authorization: Bearer ${SECRET}.a.b`],
    ['show', file, '--header', `Key: ${SECRET}`],
    [`--http-header=Key: ${SECRET}`, 'info', file],
    ['convert', file, url],
    ['append', url, file],
    ['plot', file, '--slice', '0', '--out', `${url}.png`],
  ]) {
    const { status, stdout, stderr } = await ndfileAsync([...args, '--debug'])
    expect(status, args.join(' ')).toBeGreaterThan(0)
    expect(stdout + stderr).not.toContain(SECRET)
  }
})
