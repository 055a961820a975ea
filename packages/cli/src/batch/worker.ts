import { type ChildProcess, fork } from 'node:child_process'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import type { Failure, Reply, Request } from './worker-main'

/** Enough of what a dying process prints to tell why. */
const LAST_WORDS = 2 ** 13

export interface Listener {
  onWarning(message: string): void
  onProgress(fraction: number): void
}

/** A process, not a thread: whatever a file does to it, a crash or the kernel's killer included, ends there. */
export class Worker {
  /** Settles once it can take a file, or has died. */
  readonly ready: Promise<unknown>
  readonly #child: ChildProcess
  /** Settles once the process is gone, and its unfinished file with it. */
  readonly #ended: Promise<Failure>
  #isAlive = true
  #output: string | undefined
  #onReply: (reply: Reply) => void = () => {}
  #onEnd: (failure: Failure) => void = () => {}

  constructor() {
    const child = fork(new URL('./convert-worker.js', import.meta.url), {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    let lastWords = ''
    child.stderr?.on('data', (text) => {
      lastWords = (lastWords + text).slice(-LAST_WORDS)
    })
    child.on('message', (reply: Reply) => this.#onReply(reply))
    this.#child = child
    this.#ended = new Promise<Failure>((end) => {
      child.on('close', (status, signal) => end(deathOf(signal ?? `status ${status}`, lastWords)))
      child.on('error', ({ message }) => {
        if (child.pid === undefined)
          end({ code: 'limit', message: `cannot start a process (${message}). Try fewer --jobs.` })
      })
    }).then((failure) => {
      this.#isAlive = false
      if (this.#output) removeUnfinished(this.#output, child.pid)
      this.#onEnd(failure)
      return failure
    })
    this.ready = Promise.race([this.#ended, new Promise((ready) => child.once('message', ready))])
  }

  get isAlive(): boolean {
    return this.#isAlive
  }

  convert(request: Request, listener: Listener): Promise<Failure | undefined> {
    if (!this.#isAlive) return this.#ended
    this.#output = request.output
    return new Promise((finish) => {
      this.#onEnd = finish
      this.#onReply = (reply) => {
        if (reply.kind === 'warning') listener.onWarning(reply.message)
        if (reply.kind === 'progress') listener.onProgress(reply.fraction)
        if (reply.kind !== 'done') return
        this.#output = undefined
        finish(reply.failure)
      }
      this.#child.send(request)
    })
  }

  /** A process that is deep in a parser hears no gentler signal. */
  async stop(): Promise<void> {
    this.#child.kill('SIGKILL')
    await this.#ended
  }
}

function deathOf(how: string, lastWords: string): Failure {
  const cause = /out of memory|bad_alloc/i.test(lastWords)
    ? 'ran out of memory. Try fewer --jobs, or NODE_OPTIONS=--max-old-space-size=MEGABYTES.'
    : how === 'SIGKILL'
      ? 'was killed, perhaps for want of memory. Try fewer --jobs.'
      : `ended with ${how}; --debug shows what it printed.`
  return { code: 'limit', message: `the process that was converting it ${cause}`, stack: lastWords }
}

/** A temporary file has the id of its process in its name, and lies beside the file that it is to become. */
function removeUnfinished(output: string, pid: number | undefined): void {
  try {
    const folder = dirname(fs.existsSync(output) ? fs.realpathSync(output) : output)
    for (const name of fs.readdirSync(folder))
      if (name.startsWith(`.ndfile-${pid}-`)) fs.rmSync(join(folder, name), { force: true })
  } catch {
    // The folder is gone or closed to us, and the other files can still be converted.
  }
}
