/**
 * Streams on what is not a regular file. A named pipe is never waited for in the pool of threads: nothing can
 * stop such a wait, and the process cannot exit during it.
 */
import fs from 'node:fs'
import type { Readable, Writable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { ioError, systemCode } from './errors'

const { O_NONBLOCK, O_RDONLY, O_WRONLY } = fs.constants
const RETRY_MS = 20

/** Elsewhere, the end of a named pipe does not wake the event loop. */
function canPoll(stats: fs.Stats): boolean {
  return stats.isFIFO() && process.platform === 'linux'
}

export async function readableAt(path: string | URL, stats: fs.Stats): Promise<Readable> {
  if (!canPoll(stats)) return fs.createReadStream(path, { highWaterMark: 2 ** 20 })
  const { Socket } = await import('node:net')
  return new Socket({ fd: fs.openSync(path, O_RDONLY | O_NONBLOCK), writable: false })
}

export async function writableAt(
  path: string | URL,
  stats: fs.Stats,
  signal?: AbortSignal,
): Promise<Writable> {
  if (!canPoll(stats)) return fs.createWriteStream(path)
  const { Socket } = await import('node:net')
  for (; ; await sleep(RETRY_MS)) {
    signal?.throwIfAborted()
    try {
      return new Socket({ fd: fs.openSync(path, O_WRONLY | O_NONBLOCK), readable: false })
    } catch (error) {
      // That one means that it has no reader yet.
      if (systemCode(error) !== 'ENXIO') throw ioError(error, 'write')
    }
  }
}
