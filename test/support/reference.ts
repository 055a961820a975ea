import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { ROOT } from './files'

/** Runs a reference tool. One that is missing fails the test, and says how to install it. */
export function tool(command: string, args: string[], debianPackage = command, options = {}) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  })
  if (error)
    throw new Error(
      `cannot run ${command} (${error.message}). Install it with: apt-get install ${debianPackage}`,
    )
  if (status !== 0)
    throw new Error(`${command} ${args[0]} exited with ${status}:\n${stderr}${stdout.slice(-2000)}`)
  return stdout
}

export const octave = (code) =>
  tool('octave-cli', ['--quiet', '--norc', '--no-history', '--eval', code], 'octave').trim()

export const python = (script: string, args: string[]) =>
  tool(join(ROOT, 'scripts/python'), [join(ROOT, 'scripts', script), ...args], 'bash')

/** What a reference library finds in each of the files, by path. */
export const readWith = (reader: string, paths: string[]) => JSON.parse(python(`readers/${reader}.py`, paths))
