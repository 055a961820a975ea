// Reads damaged copies of the fixtures with the built library: node scripts/fuzz.mjs [seconds] [seed] [folder]
// Reports any exception but an NdfileError, any slow read and any large allocation, and keeps those inputs.
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { encode, load, NdfileError, struct } from '../dist/index.js'
import { mutate, randomSource } from '../test/support/mutate.mjs'

const [seconds = 300, seed = 1] = process.argv.slice(2).map(Number)
const only = process.argv[4]
const SLOW_MS = 3000
// A loop in the HDF5 library is given two tries of four seconds.
const STALLED_MS = 12_000
const LARGE_BYTES = 2 ** 29

const data = (...path) => join(import.meta.dirname, '../test-data', ...path)
const quiet = { onWarning() {} }
const random = randomSource(seed)
const pick = (items) => items[random(items.length)]

const FOLDERS = ['npy', 'npz', 'mat', 'fits', 'fortran', 'text', 'hdf5']
const folders = (only ? [only] : FOLDERS).map((folder) =>
  readdirSync(data(folder))
    .filter((name) => name.endsWith('.json'))
    .map((name) => ({
      name: name.slice(0, -5),
      ...JSON.parse(readFileSync(data(folder, name))),
      bytes: readFileSync(data(folder, name.slice(0, -5))),
    })),
)
const { prelude, cases: structs } = JSON.parse(readFileSync(data('toolkit/c-structs.json')))
const mutateText = (text) => mutate(Buffer.from(text), random).toString()

function nextTrial() {
  if (!only && random(10) === 0) {
    const input = mutateText(prelude + pick(structs).source)
    return { name: 'struct.h', input, run: () => struct.fromC(input) }
  }
  const { name, bytes, options } = pick(pick(folders))
  if (options.spec && random(2)) {
    const input = mutateText(options.spec)
    return { name: `${name}.spec`, input, run: () => load(bytes, { ...options, ...quiet, spec: input }) }
  }
  // HDF5 has its structures all over, and nearly any damage to its first bytes ends the reading there.
  const spared = bytes.includes('\x89HDF', 'latin1') && random(4) > 0 ? random(bytes.length) : 0
  const input = Buffer.concat([bytes.subarray(0, spared), mutate(bytes.subarray(spared), random)])
  // A Blob has to be waited for, as a remote file has.
  const source = random(4) === 0 ? new Blob([input]) : input
  const format = pick(['npz', 'mat', 'fits', 'csv'])
  return {
    name,
    input,
    run: async () =>
      encode(await load(source, { ...options, ...quiet }), { format, skipUnsupported: true, ...quiet }),
  }
}

const kept = mkdtempSync(join(tmpdir(), 'ndfile-fuzz-'))
const faults = new Set()
let runs = 0
for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; runs++) {
  const { name, input, run } = nextTrial()
  // If the process dies or hangs, this is what did it.
  writeFileSync(join(kept, 'latest'), input)
  const [start, memory] = [Date.now(), process.memoryUsage.rss()]
  let allowed = SLOW_MS
  let fault = await Promise.resolve()
    .then(run)
    .then(
      () => {},
      (error) => {
        if (/came to no end/.test(error.message)) allowed = STALLED_MS
        return error instanceof NdfileError ? undefined : error.stack.split('\n', 2).join()
      },
    )
  if (Date.now() - start > allowed) fault ??= `slow: ${name}`
  if (process.memoryUsage.rss() - memory > LARGE_BYTES) fault ??= `large allocation: ${name}`
  if (!fault || faults.has(fault)) continue
  faults.add(fault)
  writeFileSync(join(kept, `${runs}-${name}`), input)
  console.log(`${join(kept, `${runs}-${name}`)}: ${fault}`)
}
console.log(`${runs} runs, ${faults.size} faults`)
process.exitCode = faults.size > 0 ? 1 : 0
