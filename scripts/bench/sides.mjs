// Runs a job in a fresh process of either side, and checks its result.
// A task is a job with the `path` of its input, the `outputs` that it writes, its `expected` fingerprint
// and the number of Python's `ways`.
import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fingerprint } from './fingerprint.mjs'

const here = (name) => join(import.meta.dirname, name)
const env = { ...process.env, PYTHONPATH: dirname(import.meta.dirname) }
/** The exit status of a Python that lacks the job's library. */
const UNABLE = 3

// Each is asked for its own path, since a shim such as pyenv's would add to the time of the whole process.
const ASK_PYTHONS = `for python in $(type -ap python3); do
  "$python" -c 'import numpy, os, sys; print(os.path.realpath(sys.prefix), sys.executable, sep="\\t")' || true
done 2>/dev/null`
const answers = execFileSync('bash', ['-c', ASK_PYTHONS], { encoding: 'utf8' }).split('\n').filter(Boolean)
const pythons = [...new Map(answers.map((line) => line.split('\t'))).values()]

export const python = (script, ...args) =>
  JSON.parse(
    execFileSync(here('../python'), [here(script), ...args], { stdio: ['ignore', 'pipe', 'inherit'] }),
  )

/** Gives `undefined` where a library is missing. */
export function run([command, ...args], { mayBeUnable = false } = {}) {
  const start = performance.now()
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', env })
  const ms = performance.now() - start
  if (mayBeUnable && status === UNABLE) return undefined
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`)
  return { ms, stdout }
}

function sizeOf(path) {
  const stats = statSync(path)
  return stats.isFile()
    ? stats.size
    : readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0)
}

/** Checks the file that the job wrote and gives its size, or else checks the `given` fingerprint. */
export function check({ outputs: [output], expected }, who, given) {
  const found = output ? python('python_run.py', 'verify', output) : given
  if (found !== expected) throw new Error(`${who} gave wrong values`)
  return output && sizeOf(output)
}

/** `time` measures calls inside one process, and `whole` a process that does the job once and ends. */
function side(task, who, { time, whole, printed, mayBeUnable, isChecked = true }) {
  function runAfresh(command) {
    for (const output of task.outputs) rmSync(output, { force: true, recursive: true })
    return run(command, { mayBeUnable })
  }
  return {
    who,
    time() {
      const ran = runAfresh(time)
      if (!ran) return undefined
      const { times, peak, fingerprint } = JSON.parse(ran.stdout)
      const warm = times.length > 1 ? times.slice(1) : times
      return { first: times[0], warm, peak, size: isChecked && check(task, who, fingerprint) }
    },
    whole() {
      const { ms, stdout } = runAfresh(whole)
      // A script that only loads leaves nothing to check; the same call is checked in `time`.
      if (printed || task.output) check(task, who, printed && fingerprint(printed(stdout)))
      return ms
    },
  }
}

const argumentsOf = (task, mode, tool) => [mode, task.name, tool, task.path, ...task.outputs]
const inNode = (task, mode, tool, flags = []) => [
  process.execPath,
  ...flags,
  here('node-run.mjs'),
  ...argumentsOf(task, mode, tool),
]
const timedInNode = (task, tool) => inNode(task, 'time', tool, ['--max-old-space-size=8192'])

export function ndfileSide(task, dist) {
  const index = join(dist, 'index.js')
  return side(task, 'ndfile', {
    time: timedInNode(task, index),
    whole: task.command
      ? [process.execPath, join(dist, 'cli.js'), ...task.command(task.path, ...task.outputs)]
      : inNode(task, 'once', index),
    printed: task.printed,
  })
}

export const peerSide = (task, peer) => side(task, peer, { time: timedInNode(task, peer) })

export const floorSide = (task) => side(task, 'floor', { time: timedInNode(task, 'floor'), isChecked: false })

/** What a fresh process takes to have h5wasm ready, in ms. */
export function loadingH5wasm() {
  const script = `const start = performance.now()
    await (await import('${import.meta.resolve('h5wasm')}')).ready
    console.log(performance.now() - start)`
  return Number(run([process.execPath, '--input-type=module', '-e', script]).stdout)
}

/** Every way of doing the job, in every Python. */
export const pythonSides = (task) =>
  pythons.flatMap((path) =>
    Array.from({ length: task.ways }, (_, way) => {
      const command = (mode) => [path, '-B', here('python_run.py'), ...argumentsOf(task, mode, `${way}`)]
      return side(task, path, { time: command('time'), whole: command('once'), mayBeUnable: true })
    }),
  )
