/** What people type out of habit from other tools. */
import { existsSync } from 'node:fs'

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
export function withCommand(
  args: readonly string[],
  commands: readonly string[],
  refuse: (message: string) => never,
): readonly string[] {
  const first = args.find((arg) => arg === '-' || !arg.startsWith('-'))
  if (first === undefined || first === 'help' || commands.includes(first)) return args
  const ours = OTHER_NAMES.get(first)
  if (ours && !existsSync(first)) refuse(`error: unknown command '${first}'. Use: ndfile ${ours} FILE`)
  return looksLikeInput(first) ? ['info', ...args] : args
}
