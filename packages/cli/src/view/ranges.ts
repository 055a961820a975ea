import type { IncomingMessage, ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import { type ByteSource, readBytes } from '@ndfile/formats'

const PIECE_BYTES = 2 ** 20

/** The start and end of the one range that a header asks for. Any other header asks for all. */
function rangeIn(header: string | undefined, size: number): [start: number, end: number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? []
  if (!first) return last ? [Math.max(size - Number(last), 0), size] : undefined
  return [Number(first), last ? Math.min(Number(last) + 1, size) : size]
}

export async function sendSource(
  source: ByteSource,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { size } = source
  const range = size > 0 ? rangeIn(request.headers.range, size) : undefined
  const [start, end] = range ?? [0, size]
  if (range && start >= end) return void response.writeHead(416, { 'content-range': `bytes */${size}` }).end()
  const pieceAt = (at: number): Promise<Uint8Array> => readBytes(source, at, Math.min(PIECE_BYTES, end - at))
  // A file that has changed is mostly found out here, while the reason can still be sent.
  const first = await pieceAt(start)
  response.writeHead(range ? 206 : 200, {
    'content-type': 'application/octet-stream',
    'content-length': end - start,
    'accept-ranges': 'bytes',
    ...(range && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
  })
  if (request.method === 'HEAD') return void response.end()
  await pipeline(async function* (): AsyncGenerator<Uint8Array> {
    yield first
    for (let at = start + PIECE_BYTES; at < end; at += PIECE_BYTES) yield await pieceAt(at)
  }, response)
}
