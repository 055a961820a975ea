#!/usr/bin/env node
import { constants } from 'node:os'
import { nameOptionsAsFlags } from '@ndfile/core'
import { run } from './program'

nameOptionsAsFlags()

// The reader has seen enough, as with `| head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(0)
})
// Nobody is left to tell.
process.stderr.on('error', () => {})

let status: number | undefined
// Unlike the default, `exit` runs the hooks that remove unfinished files and take back an unfinished append.
// Work that is already done keeps its status, so that a failure always means that nothing has changed.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(status ?? 128 + constants.signals[signal]))
}

status = await run(process.argv.slice(2))
process.exitCode = status
