/** Requests through `node:http`, which unlike `fetch` tells a body that was cut from one that ended. */
import http from 'node:http'
import https from 'node:https'
import { pipeline, type Transform } from 'node:stream'
import zlib from 'node:zlib'
import { NdfileError } from '@ndfile/core'
import { transport as throughFetch } from '../fetch'
import { encodingsOf, type Reply, type Transport } from '../transport'

const DEFAULT_HEADERS = { accept: '*/*', 'accept-encoding': 'identity', 'user-agent': 'ndfile' }

type Decoder = (firstByte: number) => Transform

function refuseEncoding(): never {
  throw new NdfileError(
    'unsupported',
    'the server applies a content encoding other than gzip, deflate or br. Download the file instead.',
  )
}

/** Other names, such as `utf-8` and `aws-chunked`, are left on stored files by mistake, and mean nothing. */
const DECODERS = new Map<string, Decoder>([
  ['gzip', () => zlib.createGunzip()],
  ['x-gzip', () => zlib.createGunzip()],
  // Some servers leave out zlib's header, whose low four bits are 8.
  ['deflate', (firstByte) => ((firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw())],
  ['br', () => zlib.createBrotliDecompress()],
  ['zstd', refuseEncoding],
  ['compress', refuseEncoding],
])

async function* decoded(pieces: AsyncIterable<Uint8Array>, decoder: Decoder): AsyncGenerator<Uint8Array> {
  const rest = pieces[Symbol.asyncIterator]()
  const first = await rest.next()
  if (first.done) throw new Error('the compressed body is empty')
  async function* all(): AsyncGenerator<Uint8Array> {
    yield first.value
    yield* { [Symbol.asyncIterator]: () => rest }
  }
  yield* pipeline(all(), decoder(first.value[0]), () => {})
}

function replyOf(url: URL, response: http.IncomingMessage): Reply {
  const status = response.statusCode ?? 0
  const header: Reply['header'] = (name) => response.headers[name]?.toString()
  const length = header('content-length')
  const decoders = length === '0' ? [] : encodingsOf(header).flatMap((name) => DECODERS.get(name) ?? [])
  return {
    status,
    statusText: http.STATUS_CODES[status] ?? '',
    url,
    header,
    showsCuts:
      length !== undefined || /chunked/i.test(header('transfer-encoding') ?? '') || decoders.length > 0,
    body: response,
    decode: (pieces) => decoders.reduceRight(decoded, pieces),
    // A connection whose reply has all come can be used again.
    discard: () => void (response.complete ? response.resume() : response.destroy()),
  }
}

/** Whether the program has wrapped `fetch`, or sent it through a proxy or a mock, which a direct request would go around. */
function isFetchRouted(): boolean {
  const dispatcher: object | undefined = Reflect.get(globalThis, Symbol.for('undici.globalDispatcher.1'))
  // Node's own `fetch` is a few lines that load undici.
  const isWrapped = 'fetch' in globalThis && !/undici/i.test(String(fetch))
  return isWrapped || /proxy|mock/i.test(dispatcher?.constructor.name ?? '')
}

export const transport: Transport = (url, headers, signal) => {
  if (isFetchRouted()) return throughFetch(url, headers, signal)
  return new Promise((answer, fail) => {
    const { get } = url.protocol === 'https:' ? https : http
    const request = get(url, { headers: { ...DEFAULT_HEADERS, ...headers }, signal }, (response) => {
      // A reset would otherwise pass for the end of a body that has no stated length.
      request.on('error', (error) => response.complete || response.destroy(error))
      answer(replyOf(url, response))
    })
    request.on('error', fail)
  })
}
