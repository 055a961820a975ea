// What a built package offers at run time. The same code takes the record and, later, what is compared with it.
import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const manifestOf = (root) => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const programOf = (root) => join(root, manifestOf(root).bin.ndfile)

/** The names that each entry point exports, in Node and in browsers. */
export async function exportsOf(root) {
  const names = {}
  for (const [entry, files] of Object.entries(manifestOf(root).exports)) {
    for (const condition of ['default', 'browser'].filter((name) => files[name]))
      names[`ndfile${entry.slice(1)} (${condition})`] = Object.keys(
        await import(pathToFileURL(join(root, files[condition])).href),
      )
  }
  return names
}

export function commandsOf(root) {
  const printer = new URL('print-commands.mjs', import.meta.url).href
  return JSON.parse(
    execFileSync(process.execPath, ['--import', printer, programOf(root)], { encoding: 'utf8' }),
  )
}

/** The exit status of a command, and each path in its JSON with the type found there: `.variables[].name: string`. */
export function jsonOutputOf(root, args, cwd) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [programOf(root), ...args, '--json'], {
    cwd,
    encoding: 'utf8',
  })
  if (!stdout) throw new Error(`ndfile ${args.join(' ')} printed no JSON: ${stderr}`)
  const keys = stdout
    .trimEnd()
    .split('\n')
    .flatMap((line) => keysOf(JSON.parse(line), ''))
  return { status, keys: [...new Set(keys)].sort() }
}

function keysOf(value, path) {
  if (typeof value !== 'object' || value === null)
    return [`${path}: ${value === null ? 'null' : typeof value}`]
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => keysOf(item, `${path}[]`))]
  return [
    `${path}: object`,
    ...Object.entries(value).flatMap(([key, item]) => keysOf(item, `${path}.${key}`)),
  ]
}
