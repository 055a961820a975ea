// Converts files, and the same with ten times the rows, columns or variables: node scripts/growth.mjs
// Prints the time and peak memory of each. Needs a build, GNU time, and the Python libraries of the benchmark.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { timeConversion } from './time-conversion.mjs'

const TIMES = [1, 10]
const STEPS = [
  ['rows.csv', 'npy'],
  ['rows.csv', 'h5'],
  ['rows.fits', 'csv'],
  ['columns.csv', 'npy'],
  ['named-columns.csv', 'npy'],
  ['variables.npz', 'mat'],
  ['variables.mat', 'npz'],
  ['variables.npz', 'h5'],
  ['variables.h5', 'npz'],
  ['variables.h5', 'h5'],
  ['variables.h5', 'nc'],
  ['variables.h5', 'zarr'],
  ['variables.h5', 'csv'],
  ['cells.mat', 'mat'],
  ['cells.mat', 'h5'],
]

const folder = mkdtempSync(join(tmpdir(), 'ndfile-growth-'))
try {
  const [python, script] = ['python', 'growth_inputs.py'].map((name) => join(import.meta.dirname, name))
  for (const times of TIMES) {
    mkdirSync(join(folder, `${times}`))
    execFileSync(python, [script, join(folder, `${times}`), times])
  }
  console.log(
    '| step | seconds | at ten times | ratio | peak MiB | at ten times |\n|---|--:|--:|--:|--:|--:|',
  )
  for (const [input, extension] of STEPS) {
    const output = join(folder, `out.${extension}`)
    const [small, large] = TIMES.map((times) => {
      rmSync(output, { force: true, recursive: true })
      return timeConversion([join(folder, `${times}`, input), output])
    })
    const ratio = (large.seconds / small.seconds).toFixed(1)
    console.log(
      `| ${input} → .${extension} | ${small.seconds} | ${large.seconds} | ${ratio} | ${small.peak} | ${large.peak} |`,
    )
  }
} finally {
  rmSync(folder, { recursive: true })
}
