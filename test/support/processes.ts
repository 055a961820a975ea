import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { onTestFinished } from 'vitest'
import { ROOT } from './files'

export const WITH_AND_WITHOUT_KOFFI = [
  ['with koffi', { NDFILE_NO_NATIVE: '' }],
  ['without koffi', { NDFILE_NO_NATIVE: '1' }],
]

/** A process that lasts no longer than the test. `ended` gives its status, or its signal, and what it printed. */
export function start(command: string, args: string[], env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env } })
  onTestFinished(() => void child.kill('SIGKILL'))
  const printed = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      printed[name] += text
    })
  }
  const ended = once(child, 'close').then(([status, signal]) => ({ status: status ?? signal, ...printed }))
  const says = (text: string) => until(() => printed.stdout.includes(text))
  return { child, ended, says }
}

/** Runs a module that has the built library as `ndfile`. */
export function startProgram(code: string, env = {}) {
  const program = `import * as ndfile from ${JSON.stringify(join(ROOT, 'dist/index.js'))}\n${code}`
  return start(process.execPath, ['--input-type=module', '-e', program], env)
}

export async function until(condition: () => unknown) {
  while (!condition()) await sleep(5)
}
