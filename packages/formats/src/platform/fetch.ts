/** Requests through `fetch`. It adds no header of its own, so only the caller's can cause a CORS preflight. */
import { NdfileError } from '@ndfile/core'
import { encodingsOf, type Reply, type Transport } from './transport'

/** `fetch` drops `Authorization` on the way to another origin, and would pass on any other key. */
const SAFE_TO_FOLLOW = ['range', 'authorization']

export const transport: Transport = async (url, headers, signal) => {
  const follows = Object.keys(headers).every((name) => SAFE_TO_FOLLOW.includes(name))
  const response = await fetch(url, { headers, signal, redirect: follows ? 'follow' : 'manual' })
  if (response.type === 'opaqueredirect')
    throw new NdfileError(
      'io',
      'the server redirects, and a browser does not tell where, so the headers could reach another origin. Give the final address.',
    )
  const header: Reply['header'] = (name) => response.headers.get(name) ?? undefined
  const reader = response.body?.getReader()
  async function* body(): AsyncGenerator<Uint8Array> {
    for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) yield next.value
  }
  return {
    status: response.status,
    statusText: response.statusText,
    url: new URL(response.url || url),
    header,
    showsCuts: !url.protocol.startsWith('http') || showsCuts(header),
    body: body(),
    discard: () => void reader?.cancel().catch(() => {}),
  }
}

/** `fetch` accepts a compressed stream with no end, and in Node, chunks that stop when the connection closes. */
function showsCuts(header: Reply['header']): boolean {
  if (encodingsOf(header).length > 0) return false
  if (header('content-length') !== undefined) return true
  return /chunked/i.test(header('transfer-encoding') ?? '') && !/close/i.test(header('connection') ?? '')
}
