// Converts large arrays with the built command line: node scripts/scale.mjs [--parts] [GiB …]
// Prints the time and peak memory of each step, and checks the values at the end of each road.
// --parts takes only the road to Zarr in parts.
// Needs GNU time, zarr-python, and free space in TMPDIR of four times the largest size.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { parseArgs } from 'node:util'
import { array, open, openAppender } from '../dist/index.js'
import { timeConversion } from './time-conversion.mjs'

const { values: chosen, positionals } = parseArgs({
  options: { parts: { type: 'boolean' } },
  allowPositionals: true,
})
const sizes = positionals.length > 0 ? positionals.map(Number) : [0.25, 2.5, 6]
const COLUMNS = 16384
const BATCH = 64
const PARTS = 4
const valueAt = (index) => index % 100_003

/** Each step reads what the one before it wrote. */
const ROADS = [
  [
    ['x.npz', '--compress'],
    ['f.npy', '--out-layout', 'F'],
    ['c.npy', '--out-layout', 'C'],
  ],
  [
    ['x.mat', '--compress'],
    ['c.npy', '--out-layout', 'C'],
  ],
  [['x.h5'], ['x.fits'], ['c.npy']],
]

async function make(path, rows) {
  const appender = await openAppender(path)
  const batch = new Float64Array(BATCH * COLUMNS)
  for (let row = 0; row < rows; row += BATCH) {
    for (let i = 0; i < batch.length; i++) batch[i] = valueAt(row * COLUMNS + i)
    await appender.appendRows(array(batch, { shape: [BATCH, COLUMNS] }))
  }
  await appender.close()
}

async function verify(path, rows) {
  const file = await open(path)
  let index = 0
  for await (const { data } of (await file.variable()).blocks()) {
    for (let i = 0; i < data.length; i++)
      if (data[i] !== valueAt(index++)) assert.fail(`element ${index - 1} is wrong`)
  }
  assert.equal(index, rows * COLUMNS)
  await file.close()
}

/** `share` is how much of the array the step converts. */
function measure(size, input, output, flags, share = 1) {
  const { seconds, peak } = timeConversion([input, output, ...flags])
  const step = [basename(input), '→', basename(output), ...flags].join(' ')
  console.log(`| ${size} | ${step} | ${seconds} | ${(seconds / size / share).toFixed(1)} | ${peak} |`)
}

function inParts(size, source, store) {
  for (let part = 1; part <= PARTS; part++)
    measure(size, source, store, ['--part', `${part}/${PARTS}`], 1 / PARTS)
  measure(size, source, store, ['--finish'])
  const [python, script] = ['python', 'zarr_equals.py'].map((name) => join(import.meta.dirname, name))
  assert.equal(Number(execFileSync(python, [script, store, source])), (size * 2 ** 30) / 8)
  rmSync(store, { recursive: true })
}

const folder = mkdtempSync(join(tmpdir(), 'ndfile-scale-'))
try {
  console.log('| GiB | step | seconds | seconds per GiB | peak MiB |\n|---|---|---|---|---|')
  for (const size of sizes) {
    const [source, rows] = [join(folder, 'source.npy'), (size * 2 ** 30) / (8 * COLUMNS)]
    await make(source, rows)
    for (const road of chosen.parts ? [] : ROADS) {
      let input = source
      for (const [name, ...flags] of road) {
        const output = join(folder, name)
        measure(size, input, output, flags)
        if (input !== source) rmSync(input)
        input = output
      }
      await verify(input, rows)
      rmSync(input)
    }
    inParts(size, source, join(folder, 'x.zarr'))
    rmSync(source)
  }
} finally {
  rmSync(folder, { recursive: true })
}
