import { Command, CommanderError } from 'commander'
import { description, version } from '../../../package.json'
import { addInfo } from './commands/info'
import { withCommand } from './habits'
import { withoutQuotedSecrets } from './remote'
import { EXIT, reportError } from './render/messages'

const EXAMPLES = `
Examples:
  ndfile run.npz                 the same as: ndfile info run.npz
  ndfile show run.npz x --slice '0:5, ::2'
  ndfile convert run.npz x.npy --var x --as float32

Exit status: 0 on success, 1 for a problem with the data, 2 for wrong usage.`

/** `info` is over so soon that parsing the other commands, and the writers that they need, would be much of its time. */
async function commandsFor([first = '']: readonly string[]): Promise<
  Map<string, (program: Command) => void>
> {
  const isInfo = first === 'info' || /^[^-].*\./.test(first)
  return isInfo ? new Map([['info', addInfo]]) : (await import('./commands/all')).COMMANDS
}

/** Runs one command line, and gives its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  const program = new Command('ndfile')
    .description(description)
    .version(version)
    .option('--debug', 'print a stack trace with an error')
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', EXAMPLES)
    .configureOutput({ outputError: (message, write) => write(withoutQuotedSecrets(message, args)) })
    .exitOverride()

  try {
    const commands = await commandsFor(args)
    const words = withCommand(args, [...commands.keys()], (message) => program.error(message))
    // Declaring flags takes time, and only help and errors need those of every command.
    const named = commands.get(words[0])
    for (const add of named ? [named] : commands.values()) add(program)
    await program.parseAsync(words, { from: 'user' })
    return Number(process.exitCode ?? EXIT.success)
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.usage
    return reportError(error)
  }
}
