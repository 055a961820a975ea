import { createServer, type IncomingHttpHeaders } from 'node:http'
import { onTestFinished } from 'vitest'

/** Answers as a file server with ranges does. `most` caps the length of a range. */
export function sendRange(request, response, bytes, { headers = {}, most = bytes.length } = {}) {
  const range = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range)?.slice(1).map(Number)
  if (!range) return response.writeHead(200, headers).end(bytes)
  const [start, end] = [range[0], Math.min(range[1] + 1, range[0] + most, bytes.length)]
  if (start >= bytes.length) return response.writeHead(416).end()
  response.writeHead(206, {
    'content-range': `bytes ${start}-${end - 1}/${bytes.length}`,
    'content-length': end - start,
    ...headers,
  })
  response.end(bytes.subarray(start, end))
}

/**
 * A server on loopback that lasts as long as the test. It counts its traffic, and refuses all but GET,
 * and a preflight where it has headers for one.
 */
export async function serve(handle, { preflight = undefined } = {}) {
  const sockets = new Set()
  const paths: string[] = []
  const headers: IncomingHttpHeaders[] = []
  const server = createServer((request, response) => {
    headers.push(request.headers)
    if (preflight && request.method === 'OPTIONS') return response.writeHead(204, preflight).end()
    if (request.method !== 'GET') return response.writeHead(405).end()
    sockets.add(request.socket)
    handle(request, response, paths.push(request.url))
  })
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening))
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return {
    url: (path: string) => `http://127.0.0.1:${server.address().port}/${path}`,
    paths,
    headers,
    bytesSent: () => [...sockets].reduce((sum, socket) => sum + socket.bytesWritten, 0),
  }
}

export const serveBytes = (bytes, options?) =>
  serve((request, response) => sendRange(request, response, bytes, options))

/** `target` is given the count of requests so far. */
export const serveRedirect = (target) =>
  serve((_, response, count) => response.writeHead(302, { location: target(count) }).end())

/** Answers 200 with exactly these header lines and bytes, and hangs up. */
export function sendRaw(request, lines: string[], body) {
  request.socket.write(['HTTP/1.1 200 OK', ...lines, '', ''].join('\r\n'))
  request.socket.end(body)
}

/** Sends `fetch` by way of a stand-in for a program's proxy, for one test. Gives the paths that it carried. */
export function routeFetch() {
  const key = Symbol.for('undici.globalDispatcher.1')
  // Node makes its dispatcher on the first use of any part of fetch.
  new Headers()
  const direct = globalThis[key]
  const paths: string[] = []
  class ProxyAgent {
    dispatch(request, handler) {
      paths.push(request.path)
      return direct.dispatch(request, handler)
    }
  }
  globalThis[key] = new ProxyAgent()
  onTestFinished(() => {
    globalThis[key] = direct
  })
  return paths
}
