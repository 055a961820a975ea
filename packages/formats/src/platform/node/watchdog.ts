/**
 * Ends a loop in WebAssembly that would hold its thread for ever.
 *
 * The timeout of `node:vm` can, but it starts a thread for each call, which takes longer than most calls do.
 * So it serves only until calls prove many. One lasting thread then watches them through shared memory.
 */
import { randomUUID } from 'node:crypto'
import { createContext, Script } from 'node:vm'
import { Worker } from 'node:worker_threads'
import type { Watchdog } from '../platform'
import { isAllowed } from './deno'

/** These cost about as much as starting the watcher does. */
const CALLS_BEFORE_WATCHER = 200
const [READY, CALL, SECONDS] = [0, 1, 2]

/**
 * Only the inspector can run code in a thread that is busy. It is told to try every thread, of which one knows
 * the key. Seconds are counted, not read from a clock, so a process that was suspended is not taken for stuck.
 */
const WATCHER = `(async () => {
  const { workerData: { state, key } } = await import('node:worker_threads')
  const session = new (await import('node:inspector')).Session()
  const request = { method: 'Runtime.evaluate', params: { expression: 'globalThis[Symbol.for("' + key + '")]?.()' } }
  session.on('NodeWorker.attachedToWorker', ({ params: { sessionId } }) =>
    session.post('NodeWorker.sendMessageToWorker', { sessionId, message: JSON.stringify({ id: 1, ...request }) }))
  session.connectToMainThread()
  session.disconnect()
  let [call, seconds, isConnected] = [0, 0, false]
  setInterval(() => {
    if (isConnected) session.disconnect()
    const [latest, allowed] = [Atomics.load(state, ${CALL}), Atomics.load(state, ${SECONDS})]
    seconds = latest === call ? seconds + 0.25 : 0
    call = latest
    isConnected = allowed > 0 && seconds >= allowed && seconds % 1 === 0
    if (!isConnected) return
    session.connectToMainThread()
    session.post(request.method, request.params)
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false })
  }, 250)
  Atomics.store(state, ${READY}, 1)
})()`

const state = new Int32Array(new SharedArrayBuffer(12))
let calls = 0
let derailCurrent: (() => void) | undefined

function startWatcher(): void {
  const key = randomUUID()
  Object.defineProperty(globalThis, Symbol.for(key), { value: () => derailCurrent?.() })
  try {
    new Worker(WATCHER, { eval: true, execArgv: [], workerData: { state, key } })
      .on('error', () => {})
      .unref()
  } catch {
    // Where threads or the inspector are forbidden, it never becomes ready, and the timeout goes on serving.
  }
}

const script = new Script('work()')
const context = createContext()

export const watchdog: Watchdog = (work, seconds, derail) => {
  if (++calls === CALLS_BEFORE_WATCHER && isAllowed({ name: 'sys' })) startWatcher()
  if (Atomics.load(state, READY) === 0) return withTimeout(work, seconds, derail)
  derailCurrent = derail
  Atomics.add(state, CALL, 1)
  Atomics.store(state, SECONDS, Math.ceil(seconds))
  try {
    work()
  } finally {
    Atomics.store(state, SECONDS, 0)
    derailCurrent = undefined
  }
}

function withTimeout(work: () => void, seconds: number, derail: () => void): void {
  context.work = work
  try {
    script.runInContext(context, { timeout: Math.ceil(1000 * seconds), displayErrors: false })
  } catch (error) {
    if (Reflect.get(Object(error), 'code') !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    derail()
  } finally {
    context.work = undefined
  }
}
