// Records what a built release promises, in test-data/releases/VERSION, for test/promises to hold later ones to.
// Usage: node scripts/record-release.mjs [folder of the built release]
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import ts from 'typescript'
import { contentsOf } from './release/contents.mjs'
import { JSON_RUNS, writeSamples } from './release/samples.mjs'
import { commandsOf, exportsOf, jsonOutputOf } from './release/surface.mjs'

const release = resolve(process.argv[2] ?? '.')
const { version } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'))
const target = fileURLToPath(new URL(`../test-data/releases/${version}`, import.meta.url))
if (existsSync(target))
  throw new Error(`${version} is recorded, and a record is never rewritten. Raise the version.`)

const draft = mkdtempSync(join(tmpdir(), 'ndfile-release-'))
process.on('exit', () => rmSync(draft, { recursive: true }))
const [dist, files] = [join(release, 'dist'), join(draft, 'files')]
for (const folder of ['declarations', 'files']) mkdirSync(join(draft, folder))

/** JSON with a line for each item down to `depth`, so that a record reads as a list. */
function listed(value, depth, indent = '') {
  if (depth === 0 || typeof value !== 'object' || Object.keys(value).length === 0)
    return JSON.stringify(value)
  const isArray = Array.isArray(value)
  const lines = Object.entries(value).map(
    ([key, item]) =>
      `${indent}  ${isArray ? '' : `${JSON.stringify(key)}: `}${listed(item, depth - 1, `${indent}  `)}`,
  )
  return `${isArray ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isArray ? ']' : '}'}`
}
const record = (name, value, depth) => writeFileSync(join(draft, name), `${listed(value, depth)}\n`)

const declarations = readdirSync(dist).filter((name) => name.endsWith('.d.ts'))
if (declarations.length === 0) throw new Error(`${dist} has no declarations. Build it with \`pnpm build\`.`)
for (const name of declarations) {
  const source = ts.createSourceFile(name, readFileSync(join(dist, name), 'utf8'), ts.ScriptTarget.Latest)
  writeFileSync(
    join(draft, 'declarations', name),
    ts.createPrinter({ removeComments: true }).printFile(source),
  )
}

const ndfile = await import(pathToFileURL(join(dist, 'index.js')))
const samples = await writeSamples(ndfile, files)
for (const [name, sample] of Object.entries(samples))
  Object.assign(sample, await contentsOf(ndfile, join(files, name), sample.options))

record('files.json', samples, 3)
record('exports.json', await exportsOf(release), 1)
record('commands.json', commandsOf(release), 3)
record(
  'json-outputs.json',
  JSON_RUNS.map((args) => ({ args, ...jsonOutputOf(release, args, files) })),
  2,
)
cpSync(draft, target, { recursive: true })
console.log(`Recorded ${target}`)
