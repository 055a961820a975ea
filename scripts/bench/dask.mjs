// Times the Dask driver on a local cluster. A part would use every core, so `taskset` gives one to each worker.
import { rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { median, rounded } from './report.mjs'
import { check, run } from './sides.mjs'

const ROOT = join(import.meta.dirname, '../..')
const [FEW_PARTS, MANY_PARTS] = [2, 8]
const IMAGINED = { workers: 100, parts: 400, gibibytes: 100 }

function drive(task, dist, { workers, parts, slice }) {
  const [output] = task.outputs
  rmSync(output, { force: true, recursive: true })
  const { ms } = run([
    ...[
      'taskset',
      '-c',
      `0-${workers - 1}`,
      join(ROOT, 'scripts/python'),
      join(ROOT, 'python/ndfile_dask.py'),
    ],
    ...['--ndfile', [process.execPath, join(dist, 'cli.js')].map((word) => JSON.stringify(word)).join(' ')],
    ...[`--workers=${workers}`, `--parts=${parts}`, task.path, output, '--codec=zstd'],
    ...(slice ? [`--slice=${slice}`] : []),
  ])
  if (!slice) check(task, 'the driver')
  return ms
}

function tell(task, dist, turns) {
  const runs = [
    { workers: 1, parts: 1, slice: ':1' },
    { workers: 1, parts: FEW_PARTS },
    { workers: 1, parts: MANY_PARTS },
    { workers: 2, parts: MANY_PARTS },
  ]
  const times = Array.from({ length: turns }, () => runs.map((how) => drive(task, dist, how)))
  const [idle, few, one, two] = runs.map((_, index) => median(times.map((turn) => turn[index])))
  const mebibytes = statSync(task.path).size / 2 ** 20
  const perPart = Math.max((one - few) / (MANY_PARTS - FEW_PARTS), 0)
  const once = idle - Math.min(perPart, idle)
  const perMebibyte = Math.max(one - once - MANY_PARTS * perPart, 0) / mebibytes
  const efficiency = Math.min((one - once) / (2 * (two - once)), 1)
  const { workers, parts, gibibytes } = IMAGINED
  const work = parts * perPart + gibibytes * 1024 * perMebibyte
  const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`
  return [
    `Dask, ${rounded(mebibytes)} MiB of .npy to Zstandard in ${MANY_PARTS} parts, a core for each worker: ${seconds(one)} with one worker, ${seconds(two)} with two.`,
    `Starting and finishing take ${seconds(once)}, each part a fixed ${rounded(perPart)} ms, and each GiB ${seconds(1024 * perMebibyte)}. Two workers are ${rounded(100 * efficiency)}% as efficient as one.`,
    `An estimate, not a measurement: ${workers} workers of that efficiency would convert ${gibibytes} GiB in ${parts} parts in ${seconds(once + work / workers / efficiency)}, if the storage keeps up.`,
  ].join('\n')
}

export const DASK = { suite: 'zarr', name: 'dask', input: 'large.npy', output: 'zarr', tell }
