// Times a job's calls, or does it once as a script would: node-run.mjs time|once JOB TOOL INPUT [OUTPUT]
// The tool is the path of a build's index.js, the name of a peer, or `floor`.
import { rmSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { APPEND, JOBS } from './node-jobs.mjs'

// The same in python_run.py.
const [MOST_CALLS, ENOUGH_MS] = [4, 4000]

const [mode, name, tool, path, output] = process.argv.slice(2)
async function loadTool() {
  if (isAbsolute(tool))
    return [await import(pathToFileURL(tool)), [...JOBS, APPEND].find((job) => job.name === name)]
  if (tool === 'floor') return [undefined, (await import('./floors.mjs')).FLOORS[name]]
  return (await import('./peers.mjs')).loadPeer(tool, name)
}

const [library, job] = await loadTool()
const given = job.given ? await job.given(library, path) : path

const nowhere = new MessageChannel().port1
nowhere.close()

function buffersOf(result) {
  if (ArrayBuffer.isView(result)) return [result.buffer]
  return typeof result === 'object' ? Object.values(result ?? {}).flatMap(buffersOf) : []
}

/**
 * Python frees its last result at once, and so does handing its buffers to a closed port. A forced collection would
 * also discard optimised code, which an ordinary one does not, so that no call would be warm.
 */
function free(result) {
  nowhere.postMessage(
    undefined,
    [...new Set(buffersOf(result))].filter(({ byteLength }) => byteLength >= 2 ** 16),
  )
}

async function measure() {
  const times = []
  let result
  let peak
  while (times.length < MOST_CALLS && times.reduce((a, b) => a + b, 0) < ENOUGH_MS) {
    free(result)
    result = undefined
    await sleep(50)
    if (output) rmSync(output, { force: true, recursive: true })
    const start = performance.now()
    result = await job.work(library, given, output)
    times.push(performance.now() - start)
    peak ??= process.resourceUsage().maxRSS / 1024
  }
  const { fingerprint } = await import('./fingerprint.mjs')
  return {
    times,
    peak,
    fingerprint: output || tool === 'floor' ? undefined : fingerprint(job.values?.(result) ?? result),
  }
}

if (mode === 'once') await job.work(library, given, output)
else console.log(JSON.stringify(await measure()))
