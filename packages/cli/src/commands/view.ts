import { type Command, InvalidArgumentError } from 'commander'
import { inputFlags } from '../flags'
import type { ViewFlags } from '../view/view'

const EXAMPLES = `
Examples:
  ndfile view run.mat ocean.zarr
  ndfile view frames.bin --dtype uint16 --shape -1,480,640

The first line of output has the address. It is on 127.0.0.1, and serves only the files named. Ctrl-C ends it.`

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text)
  throw new InvalidArgumentError('Expected a port from 1 to 65535, or 0 for any.')
}

export function addView(program: Command): void {
  const command = program
    .command('view')
    .description('look at files in the browser')
    .argument('[files...]', 'of any format; more can be dropped on the page')
    .option('--port <number>', 'to listen on; default: any that is free', parsePort)
    .option('--no-open', 'print the address without opening a browser')
  inputFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: ViewFlags) => (await import('../view/view')).view(files, flags))
}
