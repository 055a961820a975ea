/**
 * Serves the page and the named files, read-only, under a path that cannot be guessed:
 *
 *   SECRET/               the page, and beside it its scripts
 *   SECRET/files.json     the names of the files, and the options to read them with
 *   SECRET/files/3        a file, in ranges
 *   SECRET/files/3/a/0.0  a file of a store. With a slash at the end, what a folder of it holds
 */
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import { messageOf, NdfileError } from '@ndfile/core'
import { type ByteSource, type Folder, isFolder, isPlainName } from '@ndfile/formats'
import { warn } from '../render/messages'
import { sendSource } from './ranges'

export interface ServedFile {
  readonly name: string
  readonly kind: 'file' | 'store' | 'unlisted store'
  open(): Promise<ByteSource | Folder>
}

const HOST = '127.0.0.1'
const SECRET_BYTES = 18

const PAGE_FILES = new Map([
  ['page.js', 'text/javascript'],
  ['worker.js', 'text/javascript'],
  ['worker-hdf5.js', 'text/javascript'],
  ['page.css', 'text/css'],
])

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
}

function send(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  type = 'text/plain',
): void {
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(body)
}

function sendJson(response: ServerResponse, value: unknown): void {
  send(response, 200, JSON.stringify(value), 'application/json')
}

function pageFile(name: string): Promise<string> {
  return readFile(new URL(`./viewer/${name}`, import.meta.url), 'utf8')
}

/** A page of another site can reach this port under its own name, but not under these. The port may be a tunnel's. */
function isOwnHost({ headers }: IncomingMessage): boolean {
  return /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? '')
}

/** The names in a path that follow the secret; `undefined` without it. */
function namesAfter(secret: string, url = ''): string[] | undefined {
  const [, first = '', ...names] = url.split('?')[0].split('/')
  const [given, wanted] = [Buffer.from(first), Buffer.from(secret)]
  try {
    return given.length === wanted.length && timingSafeEqual(given, wanted)
      ? names.map(decodeURIComponent)
      : undefined
  } catch {
    return undefined
  }
}

/** Gives whether there is such a thing. */
async function sendFile(
  file: ServedFile,
  names: string[],
  request: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const opened = await file.open()
  const isListing = names.at(-1) === ''
  const keys = isListing ? names.slice(0, -1) : names
  if (!keys.every(isPlainName)) return false
  if (isListing) {
    const listed = isFolder(opened) && (await opened.list?.(keys.join('/')))
    if (listed) sendJson(response, listed)
    return Boolean(listed)
  }
  const source = isFolder(opened)
    ? keys.length > 0 && (await opened.file(keys.join('/')))
    : keys.length === 0 && opened
  if (source) await sendSource(source, request, response)
  return Boolean(source)
}

export async function serve(
  files: readonly ServedFile[],
  options: object,
  port: number,
): Promise<{ server: Server; address: string }> {
  const secret = randomBytes(SECRET_BYTES).toString('hex')

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value)
    if (!isOwnHost(request)) return send(response, 403, `Use the address on ${HOST} that ndfile printed.`)
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return send(response.setHeader('allow', 'GET, HEAD'), 405, 'Nothing can be changed here.')
    const [first, ...rest] = namesAfter(secret, request.url) ?? []
    const path = [first, ...rest].join('/')
    const type = PAGE_FILES.get(path)
    if (type) return send(response, 200, await pageFile(path), type)
    if (first === '' && rest.length === 0) {
      const page = (await pageFile('index.html')).replace(
        '</head>',
        '<link rel="ndfile-files" href="files.json" /></head>',
      )
      return send(response, 200, page, 'text/html')
    }
    if (path === 'files.json')
      return sendJson(response, { options, files: files.map(({ name, kind }) => ({ name, kind })) })
    const file = first === 'files' && /^\d+$/.test(rest[0]) ? files[Number(rest[0])] : undefined
    if (!file || !(await sendFile(file, rest.slice(1), request, response)))
      send(response, 404, 'There is nothing here.')
  }

  const server = createServer((request, response) =>
    answer(request, response).catch((error: unknown) => {
      if (response.destroyed) return
      warn(messageOf(error))
      if (response.headersSent) response.destroy()
      else send(response, 409, messageOf(error))
    }),
  )
  await once(server.listen(port, HOST), 'listening').catch((cause: unknown) => {
    throw new NdfileError(
      'io',
      `cannot listen on port ${port} (${messageOf(cause)}). Choose another --port, or none.`,
      { cause },
    )
  })
  const bound = server.address()
  return { server, address: `http://${HOST}:${typeof bound === 'object' ? bound?.port : port}/${secret}/` }
}
