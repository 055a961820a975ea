// Copies every HDF5 file under a folder, and holds each copy against its source with h5diff.
// Usage, after a build: node scripts/h5diff-copies.mjs FOLDER
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { convert, open } from '../dist/index.js'

const [folder] = process.argv.slice(2)
if (!folder) throw new Error('give the folder to look in: node scripts/h5diff-copies.mjs FOLDER')

async function isHdf5(path) {
  const file = await open(path, { onWarning: () => {} }).catch(() => undefined)
  await file?.close()
  return file ? file.format === 'hdf5' : /\.(h5|hdf5)$/.test(path)
}

/** What h5diff objects to. It exits with 0 over objects that it cannot compare, so its words count too. */
function differences(source, copy) {
  const { error, status, signal, stdout, stderr } = spawnSync('h5diff', ['-c', source, copy], {
    encoding: 'utf8',
    timeout: 60_000,
  })
  if (error?.code === 'ENOENT')
    throw new Error('h5diff is missing. Install it with: apt-get install hdf5-tools')
  if (status === 2) return ['h5diff cannot read them, which is what it does for a filter that it lacks']
  // It says this of an empty dataset even when it compares a file with itself.
  const lines = (stdout + stderr).split('\n').filter((line) => line && !/is an empty dataset$/.test(line))
  return status === 0 || lines.length > 0
    ? lines
    : [`h5diff ended with ${signal ?? status}: objects or attributes differ`]
}

const scratch = mkdtempSync(join(tmpdir(), 'h5diff-'))
const copy = join(scratch, 'copy.h5')
let [count, passed] = [0, 0]
for (const name of readdirSync(folder, { recursive: true }).sort()) {
  const source = join(folder, name)
  if (!(await isHdf5(source))) continue
  count++
  const warnings = []
  const problems = await convert(source, copy, {
    force: true,
    onWarning: (text) => warnings.push(text),
  }).then(
    () => differences(source, copy),
    (error) => [`not copied: ${error.message}`],
  )
  if (problems.length === 0) passed++
  else console.log([name, ...problems.slice(0, 3), ...warnings.slice(0, 3)].join('\n    '))
}
rmSync(scratch, { recursive: true })
console.log(`${passed} of ${count} copies pass h5diff`)
process.exitCode = passed === count ? 0 : 1
