/** What people type out of habit from other tools. */
import { existsSync } from 'node:fs'
import type { Command } from 'commander'

const OTHER_NAMES = new Map([
  ['ls', 'info'],
  ['list', 'info'],
  ['dump', 'show'],
  ['cat', 'show'],
  ['head', 'show'],
  ['describe', 'stats'],
  ['compare', 'diff'],
  ['cmp', 'diff'],
])

/** A bare word that names no file is more likely a slip for a command. */
function looksLikeInput(word: string): boolean {
  return word === '-' || /[./\\*?]/.test(word) || existsSync(word)
}

/** The arguments, with `info` before a file that comes with no command. Another tool's command is an error that names ours. */
export function withCommand(program: Command, args: readonly string[]): readonly string[] {
  const first = args.find((arg) => arg === '-' || !arg.startsWith('-'))
  if (first === undefined || first === 'help' || program.commands.some((command) => command.name() === first))
    return args
  const ours = OTHER_NAMES.get(first)
  if (ours && !existsSync(first)) program.error(`error: unknown command '${first}'. Use: ndfile ${ours} FILE`)
  return looksLikeInput(first) ? ['info', ...args] : args
}
