// Times a build beside Python and its JavaScript peers; see --help, and docs/performance.md for the method.
// Inputs and peers are kept in the temporary folder between runs.
import { mkdirSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { Option, program } from 'commander'
import { DASK } from './dask.mjs'
import { FLOORS } from './floors.mjs'
import { APPEND, JOBS } from './node-jobs.mjs'
import { installPeers, PEERS } from './peers.mjs'
import { HEADING, median, rounded, row, summary } from './report.mjs'
import { floorSide, loadingH5wasm, ndfileSide, peerSide, python, pythonSides, run } from './sides.mjs'

const SUITES = [...new Set(JOBS.map(({ suite }) => suite))]

program
  .name('pnpm bench')
  .argument('[pattern]', 'only the jobs whose names match')
  .addOption(new Option('--suite <name>', 'only the jobs of one suite').choices(SUITES))
  .option('--turns <count>', 'of each side at each job; 0 only makes the inputs', Number, 3)
  .option('--scale <factor>', 'of the size of the data, from 0.01', Number, 1)
  .option('--dist <folder>', 'the build to time', join(import.meta.dirname, '../../dist'))
  .option('--no-peers', 'leave out the other JavaScript libraries')
  .parse()
const flags = program.opts()
if (!(Number.isInteger(flags.turns) && flags.turns >= 0)) program.error('--turns must be a whole number.')
if (!(flags.scale >= 0.01)) program.error('--scale must be a number from 0.01.')

const dist = resolve(flags.dist)
const folder = join(tmpdir(), 'ndfile-bench', `scale-${flags.scale}`)
const pattern = new RegExp(program.args[0] ?? '')
const isChosen = ({ name, suite }) => pattern.test(name) && (flags.suite ?? suite) === suite
const peersAt = ({ name }) => (flags.peers ? Object.keys(PEERS).filter((peer) => PEERS[peer].jobs[name]) : [])

function prepare(jobs) {
  mkdirSync(folder, { recursive: true })
  if (jobs.some((job) => peersAt(job).length > 0)) installPeers()
  const facts = python('inputs.py', folder, flags.scale, ...jobs.map(({ name, input }) => `${name}=${input}`))
  return jobs.map((job) => ({
    ...job,
    ...facts[job.name],
    path: join(folder, job.input),
    outputs: job.output ? [join(folder, `out.${job.output}`)] : [],
  }))
}

function figures(timings, wholes = []) {
  const all = (figure) => timings.flatMap((timing) => timing[figure])
  const [warm, first, peak] = ['warm', 'first', 'peak'].map((figure) => median(all(figure)))
  return { warm, first, peak, size: timings[0].size, whole: median(wholes) }
}

/** The other jobs in HDF5 do without it. */
const LOADS_H5WASM = /^to-hdf5/

const leastBy = (items, measure) => items.reduce((a, b) => (measure(b) < measure(a) ? b : a))

/** The first turn tries every Python. The fastest at calls, and the fastest as a process, take the others. */
function compare(task) {
  const ndfile = ndfileSide(task, dist)
  const ours = { timings: [ndfile.time()], wholes: [ndfile.whole()] }
  const tried = pythonSides(task).flatMap((side) => {
    const timing = side.time()
    return timing ? { side, timings: [timing], wholes: [side.whole()] } : []
  })
  if (tried.length === 0) throw new Error('no Python has the libraries for it')
  const atCalls = leastBy(tried, ({ timings }) => median(timings[0].warm))
  const asProcess = leastBy(tried, ({ wholes }) => wholes[0])
  for (let turn = 1; turn < flags.turns; turn++) {
    ours.timings.push(ndfile.time())
    atCalls.timings.push(atCalls.side.time())
    ours.wholes.push(ndfile.whole())
    asProcess.wholes.push(asProcess.side.whole())
  }
  const turns = (measure) => Array.from({ length: flags.turns }, measure)
  return {
    ...task,
    floor: FLOORS[task.name] && figures(turns(floorSide(task).time)),
    allowance: LOADS_H5WASM.test(task.name) ? median(turns(loadingH5wasm)) : 0,
    ours: figures(ours.timings, ours.wholes),
    theirs: figures(atCalls.timings, asProcess.wholes),
    peers: peersAt(task).map((who) => ({
      who,
      setsGoal: PEERS[who].setsGoal,
      ...figures([peerSide(task, who).time()]),
    })),
  }
}

function appending(task) {
  const { warm } = figures(Array.from({ length: flags.turns }, ndfileSide(task, dist).time))
  const rows = Math.round(20_000 * flags.scale)
  return `Appending one row at a time to .npy: ${rounded((1000 * rows) / warm)} rows a second.`
}

function starting({ path }) {
  const commands = [
    [process.execPath, '-e', '0'],
    [process.execPath, '--input-type=module', '-e', 'import "node:fs"; console.log()'],
    [process.execPath, join(dist, 'cli.js'), 'info', path],
  ]
  const turns = Array.from({ length: 11 * flags.turns }, () => commands.map((command) => run(command).ms))
  const [bare, floor, info] = commands.map((_, index) => median(turns.map((turn) => turn[index])))
  const times = (ms) => `${rounded(ms)} ms, ${(ms / bare).toFixed(2)} times`
  return `\`ndfile info\` on a .npy: ${times(info)} \`node -e 0\` (${rounded(bare)} ms). A module that prints a line: ${times(floor)}.`
}

/** A failure or a wrong result is shown and fails the run, but does not cost the figures of the other jobs. */
function attempt(task, work) {
  try {
    return [work(task)]
  } catch (error) {
    console.error(`${task.name}: ${error.message}`)
    failed.push(task.name)
    return []
  }
}

const START = { suite: 'everyday', name: 'start', input: 'walk.npy' }
const chosen = [
  ...JOBS,
  { ...APPEND, tell: appending },
  { ...START, tell: starting },
  { ...DASK, tell: (task) => DASK.tell(task, dist, flags.turns) },
].filter(isChosen)
if (chosen.length === 0) program.error(`No job matches. They are: ${JOBS.map(({ name }) => name).join(' ')}`)
const tasks = prepare(chosen)
if (flags.turns === 0) process.exit()

const [results, failed] = [[], []]
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`)
console.log(`Scale: ${flags.scale}. Turns: ${flags.turns}.\n\n${HEADING}`)
for (const task of tasks.filter(({ tell }) => !tell))
  for (const result of attempt(task, compare)) {
    results.push(result)
    console.log(row(result))
  }
for (const task of tasks.filter(({ tell }) => tell))
  for (const sentence of attempt(task, task.tell)) console.log(`\n${sentence}`)
if (results.length > 0) console.log(`\n${summary(results)}`)
if (failed.length > 0) program.error(`\nFailed, and left out of the means: ${failed.join(' ')}`)
