/** Data goes to standard output; warnings and errors go to standard error. */

import { escapeUnprintable, messageOf, NdfileError } from '@ndfile/core'
import { expandPatterns } from '../patterns'
import { CLEAR_LINE } from './progress'
import { painterFor } from './style'

export const EXIT = { success: 0, data: 1, usage: 2 }

/** Waits for the text to be taken, so that a slow reader holds back a large output. */
export function print(text: string): Promise<void> {
  return new Promise((done, fail) => {
    process.stdout.write(text, (error) => {
      // A closed pipe ends the process from its own listener.
      if (!error || ('code' in error && error.code === 'EPIPE')) done()
      else fail(new NdfileError('io', `cannot write to standard output: ${error.message}.`))
    })
  })
}

export function printLines(lines: readonly string[]): Promise<void> {
  return print(`${lines.join('\n')}\n`)
}

export function note(message: string, label = ''): void {
  // On a terminal, first wipe any progress bar from the line.
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${label}${escapeUnprintable(message)}\n`)
}

function tell(kind: 'warning' | 'error', message: string): void {
  note(message, `${painterFor(process.stderr)(kind === 'error' ? 'red' : 'yellow', `${kind}:`)} `)
}

export function warn(message: string): void {
  tell('warning', message)
}

/** Prints an error, and gives the exit status that it calls for. */
export function reportError(error: unknown): number {
  const expected = error instanceof NdfileError
  tell(
    'error',
    expected ? error.message : `${messageOf(error)}. This is a fault in ndfile; --debug shows where.`,
  )
  if (process.argv.includes('--debug')) {
    for (let cause = error; cause instanceof Error; cause = cause.cause) {
      process.stderr.write(`${(cause.stack ?? '').split('\n').map(escapeUnprintable).join('\n')}\n`)
    }
  }
  return expected && error.code === 'usage' ? EXIT.usage : EXIT.data
}

/** Goes through the files, patterns expanded, even if some fail, and leaves the worst exit status. */
export async function forEachFile(
  names: readonly string[],
  work: (file: string) => Promise<void>,
): Promise<void> {
  const fail = (error: unknown): [] => {
    process.exitCode = Math.max(Number(process.exitCode ?? 0), reportError(error))
    return []
  }
  for (const name of names)
    for (const file of await expandPatterns([name]).catch(fail)) await work(file).catch(fail)
}
