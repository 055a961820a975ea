/** Shares jobs among worker processes, and leaves none of them behind. */
import { setTimeout as sleep } from 'node:timers/promises'
import type { Job } from './plan'
import { Worker } from './worker'

/** About what a process costs to start and warm up. Work that is over by then needs no second one. */
const HEAD_START_MS = 200
/** Inputs of this size together are sure to take longer. */
const MUCH_WORK_BYTES = 2 ** 24

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Calls `work` for each job, with a worker that is free; at most `limit` run at once. */
export function shareOut(
  jobs: readonly Job[],
  limit: number,
  work: (job: Job, worker: Worker, stopped: AbortSignal) => Promise<void>,
): Promise<void> {
  // The largest go first, so that none of them is left to run alone at the end.
  const waiting = jobs.toReversed().sort((a, b) => (a.size ?? 0) - (b.size ?? 0))
  const isMuchWork = jobs.reduce((sum, { size = 0 }) => sum + size, 0) >= MUCH_WORK_BYTES
  const workers = new Set<Worker>()
  const stopper = new AbortController()
  let unfinished = jobs.length

  async function stop(): Promise<void> {
    waiting.length = 0
    stopper.abort()
    await Promise.all([...workers].map((worker) => worker.stop()))
  }

  async function hire(): Promise<Worker> {
    const worker = new Worker()
    workers.add(worker)
    await worker.ready
    return worker
  }

  async function lane(first?: Worker): Promise<void> {
    let worker = first
    while (waiting.length > 0) {
      if (!worker?.isAlive) worker = await hire()
      const job = waiting.pop()
      if (!job) break
      await work(job, worker, stopper.signal)
      if (--unfinished === 0) await stop()
    }
    await worker?.stop()
  }

  async function run(): Promise<void> {
    const others = Math.min(limit, jobs.length) - 1
    const first = hire()
    const headStart = isMuchWork
      ? Promise.resolve()
      : first.then(() => sleep(HEAD_START_MS, undefined, { signal: stopper.signal })).catch(() => {})
    await Promise.all([
      first.then(lane),
      ...Array.from({ length: others }, () => headStart.then(() => lane())),
    ])
  }

  return jobs.length === 0 ? Promise.resolve() : holdingSignals(stop, () => run().finally(stop))
}

/** The program's handlers end it at once, so they hear of a signal only after `stop` has ended `work`. */
async function holdingSignals(stop: () => Promise<void>, work: () => Promise<void>): Promise<void> {
  let heard: NodeJS.Signals | undefined
  const hear = (signal: NodeJS.Signals): void => {
    heard ??= signal
    void stop()
  }
  const held = SIGNALS.map((signal) => ({ signal, handlers: process.listeners(signal) }))
  for (const { signal, handlers } of held) {
    process.on(signal, hear)
    for (const handler of handlers) process.off(signal, handler)
  }
  try {
    await work()
  } finally {
    for (const { signal, handlers } of held) {
      for (const handler of handlers) process.on(signal, handler)
      process.off(signal, hear)
    }
    if (heard) process.emit(heard, heard)
  }
}
