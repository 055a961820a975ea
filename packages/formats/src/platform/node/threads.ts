/** Worker threads that turn bytes into bytes. They are a help, never a need: the caller can do any job itself. */
import { availableParallelism } from 'node:os'
import { setImmediate } from 'node:timers'
import type * as Threads from 'node:worker_threads'
import { concatBytes } from '@ndfile/core'
import { joined } from '../../base/joined'
import type { ThreadPool } from '../platform'
import { ownUrls, requireAtRunTime } from './location'
import { release } from './release'

/** Each thread takes some 18 MiB, and a conversion must fit in 256. */
const MOST_CORES = 4
/** Starting the threads costs about as much as doing this much without them. */
const WORTH_STARTING_BYTES = 2 ** 23
/** Enough to keep a thread busy while this one does a job of its own. */
const BACKLOG_BYTES = 3 * 2 ** 20
/** Little that a job makes outlasts it, and left alone the young generation grows to 48 MiB. */
const HEAP = { maxYoungGenerationSizeMb: 3 }
const IDLE_MS = 2000

export function cores(): number {
  return Math.min(availableParallelism(), MOST_CORES)
}

const workerThreads = (): typeof Threads | undefined => requireAtRunTime('node:worker_threads')

/** Pieces in one buffer of their own, which can be handed over without a copy. */
interface Parcel {
  readonly bytes: Uint8Array
  readonly lengths: readonly number[]
}

type Request<Task> = { readonly id: number; readonly tasks: readonly Task[]; readonly parcel: Parcel }
/** Without a parcel where the job failed. The first reply, with the id 0, says that the thread is ready. */
type Reply = { readonly id: number; readonly parcel?: Parcel }

function pack(pieces: readonly Uint8Array[], join = concatBytes): Parcel {
  return { bytes: join(pieces), lengths: pieces.map(({ length }) => length) }
}

function unpack({ bytes, lengths }: Parcel): Uint8Array[] {
  let end = 0
  return lengths.map((length) => {
    end += length
    return bytes.subarray(end - length, end)
  })
}

function send(port: Pick<Threads.MessagePort, 'postMessage'>, message: Request<unknown> | Reply): void {
  const buffer = message.parcel?.bytes.buffer
  port.postMessage(message, buffer instanceof ArrayBuffer ? [buffer] : [])
}

/** `perform` gives away its results, with the whole of their buffers. */
export function serveBatches<Task>(
  perform: (tasks: readonly Task[], inputs: Uint8Array[]) => Promise<Uint8Array[]>,
): void {
  const port = workerThreads()?.parentPort
  if (!port) return
  port.on('message', async ({ id, tasks, parcel }: Request<Task>) => {
    try {
      const results = await perform(tasks, unpack(parcel))
      send(port, { id, parcel: pack(results, joined) })
      release([parcel.bytes, ...results])
    } catch {
      // The caller does the job again, and so meets the error itself.
      send(port, { id })
    }
  })
  send(port, { id: 0 })
}

class Thread {
  isReady = false
  /** The work that it has been given and has not finished. */
  backlog = 0
  readonly waiting = new Map<number, (result: Parcel | undefined) => void>()
  readonly #worker: Threads.Worker
  #lastId = 0

  constructor(worker: Threads.Worker) {
    this.#worker = worker
    this.#worker.on('message', ({ id, parcel }: Reply) => {
      this.isReady ||= id === 0
      this.#settle(id, parcel)
    })
    const fail = (): void => {
      this.isReady = false
      for (const id of [...this.waiting.keys()]) this.#settle(id, undefined)
    }
    this.#worker.on('error', fail).on('exit', fail).unref()
  }

  async run(tasks: readonly unknown[], parcel: Parcel, work: number): Promise<Parcel | undefined> {
    this.backlog += work
    const result = await new Promise<Parcel | undefined>((done) => {
      this.waiting.set(++this.#lastId, done)
      this.#worker.ref()
      send(this.#worker, { id: this.#lastId, tasks, parcel })
    })
    this.backlog -= work
    return result
  }

  #settle(id: number, parcel: Parcel | undefined): void {
    this.waiting.get(id)?.(parcel)
    this.waiting.delete(id)
    if (this.waiting.size === 0) this.#worker.unref()
  }

  stop(): void {
    void this.#worker.terminate()
  }
}

/** A thread for each core but one, which is the caller's. `program` lies beside this module, unless a bundler has left it behind. */
function createPool(program: string): ThreadPool<unknown> {
  let threads: Thread[] | undefined
  let recentWork = 0
  let idle: NodeJS.Timeout | undefined
  let lastTurn: Promise<unknown> = Promise.resolve()

  function start(): Thread[] {
    const started: Thread[] = []
    const Worker = workerThreads()?.Worker
    try {
      const url = new URL(program, ownUrls()[0])
      // The host's own flags, such as --input-type, may not suit a thread.
      while (Worker && started.length < cores() - 1)
        started.push(new Thread(new Worker(url, { execArgv: [], resourceLimits: HEAP })))
    } catch {
      // Those that did start will do.
    }
    return started
  }

  function leastBusy(): Thread | undefined {
    const free = threads?.filter(({ isReady, backlog }) => isReady && backlog < BACKLOG_BYTES)
    return free?.sort((a, b) => a.backlog - b.backlog)[0]
  }

  /** Each caller gets its own turn of the event loop, so that replies come in between the jobs that are done here. */
  function nextTurn(): Promise<unknown> {
    lastTurn = lastTurn.then(() => new Promise((resume) => setImmediate(resume)))
    return lastTurn
  }

  function stopIfIdle(): void {
    if (threads?.some(({ waiting }) => waiting.size > 0)) return void idle?.refresh()
    for (const thread of threads ?? []) thread.stop()
    ;[threads, recentWork, idle] = [undefined, 0, undefined]
  }

  return {
    async run(tasks, inputs, work) {
      idle = idle?.refresh() ?? setTimeout(stopIfIdle, IDLE_MS).unref()
      recentWork += work
      if (recentWork > WORTH_STARTING_BYTES) threads ??= start()
      if (threads?.length && !leastBusy()) await nextTurn()
      const result = await leastBusy()?.run(tasks, pack(inputs), work)
      return result && unpack(result)
    },
  }
}

const pools = new Map<string, ThreadPool<unknown>>()

/** All who name one program share its threads, which bounds their memory. */
export function threadPool<Task>(program: string): ThreadPool<Task> {
  const pool = pools.get(program) ?? createPool(program)
  pools.set(program, pool)
  return pool
}
