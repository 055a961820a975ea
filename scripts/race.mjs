/**
 * Four writers append to one file while they are stopped and killed at random. No append that returned may be
 * lost, and none may be there in part. Usage: race.mjs [rounds] [koffi|plain|mixed] [seed]
 */
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readdirSync, rmSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { appendArray, appendRows, array, load, openAppender } from '../dist/index.js'
import { randomSource } from '../test/support/mutate.mjs'

const WIDTH = 16
const TARGETS = [
  ['log.npy', 'appendRows'],
  ['log.csv', 'appendRows'],
  ['log.h5', 'appendRows'],
  ['log.raw', 'appendRows'],
  ['frames.npy', 'appendArray'],
  ['frames.npz', 'appendArray'],
  ['frames.mat', 'appendArray'],
  ['frames.fits', 'appendArray'],
  ['frames.unf', 'appendArray'],
  ['frames.h5', 'appendArray'],
  ['frames.mat', 'appendArray', 'mat73'],
]
const quiet = { onWarning() {} }

/** Each append is filled with its own number, which also gives its length. */
const rowsIn = (id) => 1 + (id % 5) ** 4
const dataOf = (id) => array(new Float64Array(rowsIn(id) * WIDTH).fill(id), { shape: [rowsIn(id), WIDTH] })

async function write({ path, method, options, ids, holds }) {
  const appender = holds && (await openAppender(path, { ...quiet, ...options }))
  for (const id of ids) {
    await (appender
      ? appender[method](dataOf(id))
      : { appendRows, appendArray }[method](path, dataOf(id), { ...quiet, ...options }))
    writeSync(1, `${id}\n`)
  }
  if (appender) await appender.close()
  writeSync(1, 'done\n')
}

async function startWriter(usesKoffi) {
  // Without a PATH there is no flock command either, so the fallback stands alone.
  const env = { ...process.env, NDFILE_NO_NATIVE: usesKoffi ? '' : '1', PATH: '' }
  const child = fork(fileURLToPath(import.meta.url), ['writer'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  })
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  await once(child, 'message')
  return { child, lines }
}

/** Gives the appends that returned, once the writer is done or dead. */
async function acknowledged({ child, lines }, onEach) {
  const ids = []
  for (let line = await lines.next(); line.value !== 'done'; line = await lines.next()) {
    if (line.done && !child.isKilled) throw new Error('a writer failed')
    if (line.done) break
    ids.push(Number(line.value))
    onEach()
  }
  return ids
}

function lockHolder(path, writers) {
  try {
    const claims = readdirSync(`${path}.lock`).join()
    return writers.find(({ child }) => claims.includes(`.${child.pid}-`))
  } catch {
    return undefined
  }
}

async function storedIds(path) {
  const arrays = Object.values(
    await load(path, { ...quiet, ...(/(raw|unf)$/.test(path) && { dtype: 'f8' }) }),
  )
  const values = arrays.flatMap((x) => Array.from(x.data, Number))
  const ids = []
  for (let at = 0; at < values.length; at += rowsIn(values[at]) * WIDTH) {
    const run = values.slice(at, at + rowsIn(values[at]) * WIDTH)
    if (run.length !== rowsIn(run[0]) * WIDTH || run.some((value) => value !== run[0]))
      throw new Error(`${path}: the append at value ${at} is not whole`)
    ids.push(run[0])
  }
  return ids
}

async function playRound(path, [, method, format], writers, random, totals) {
  let progress
  const underWay = new Promise((resolve) => {
    progress = resolve
  })
  const plans = writers.map((_, w) => Array.from({ length: 6 }, (_, i) => 100 * (w + 1) + i))
  const results = Promise.all(
    writers.map((writer, w) => {
      const options = { format, sync: random(4) === 0, lockTimeout: 120_000 }
      writer.child.send({ path, method, options, ids: plans[w], holds: random(3) === 0 })
      return acknowledged(writer, progress)
    }),
  )
  await Promise.race([underWay, results])
  for (const action of [random(2), random(2), random(3)]) {
    await sleep(random(8))
    const { child } = lockHolder(path, writers) ?? writers[random(4)]
    child.isKilled ||= action === 0
    child.kill(action === 0 ? 'SIGKILL' : 'SIGSTOP')
    totals[action === 0 ? 'kills' : 'stops']++
    if (action !== 0) await sleep(random(80)).then(() => child.kill('SIGCONT'))
  }
  const acks = await results
  if (existsSync(`${path}.lock`) || existsSync(`${path}.ndfile-journal`)) totals.leftovers++

  // The next writer must get in, and leave nothing beside the file.
  await { appendRows, appendArray }[method](path, dataOf(1), quiet)
  const stored = await storedIds(path)
  acks.forEach((ids, w) => {
    const found = stored.filter((id) => plans[w].includes(id))
    // A writer may be killed between its commit and its acknowledgement.
    const allowed = [ids, writers[w].child.isKilled ? plans[w].slice(0, ids.length + 1) : plans[w]]
    if (!allowed.map(String).includes(String(found)))
      throw new Error(`${path}: ${ids} returned, and ${found} are there`)
    totals.appends += ids.length
  })
  const files = readdirSync(dirname(path))
  if (!stored.includes(1) || `${files}` !== basename(path))
    throw new Error(`${path}: the folder holds ${files}`)
}

async function race(rounds, mode, seed) {
  const random = randomSource(seed)
  const usesKoffi = (w) => ({ koffi: true, plain: false, mixed: w % 2 === 0 })[mode]
  if (mode === 'plain') process.env.NDFILE_NO_NATIVE = '1'
  const totals = { rounds, appends: 0, stops: 0, kills: 0, leftovers: 0 }
  let writers = [undefined, undefined, undefined, undefined]
  try {
    for (let round = 0; round < rounds; round++) {
      writers = await Promise.all(
        writers.map((old, w) => (old && !old.child.isKilled ? old : startWriter(usesKoffi(w)))),
      )
      const [folder, target] = [mkdtempSync(join(tmpdir(), 'ndfile-race-')), TARGETS[round % TARGETS.length]]
      await playRound(join(folder, target[0]), target, writers, random, totals)
      rmSync(folder, { recursive: true })
    }
  } finally {
    for (const writer of writers) writer?.child.kill('SIGKILL')
  }
  console.log(JSON.stringify(totals))
}

const [rounds = '1000', mode = 'koffi', seed = '1'] = process.argv.slice(2)
if (rounds === 'writer') process.on('message', write).send('ready')
else await race(Number(rounds), mode, Number(seed))
