import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'

const CLI = join(import.meta.dirname, '../dist/cli.js')

/** Runs the built `ndfile convert` under GNU time. `peak` is in MiB. */
export function timeConversion(args) {
  const { status, stderr } = spawnSync(
    '/usr/bin/time',
    ['-f', '%e %M', process.execPath, CLI, 'convert', ...args],
    {
      encoding: 'utf8',
    },
  )
  assert.equal(status, 0, stderr)
  const [seconds, kibibytes] = stderr.trim().split('\n').at(-1).split(' ').map(Number)
  return { seconds, peak: Math.round(kibibytes / 1024) }
}
