import { NdfileError } from '@ndfile/core'
import {
  at,
  type ConvertOptions,
  type GroupNode,
  gatherInputs,
  Scope,
  soleNode,
  type VariableNode,
} from '@ndfile/formats'
import type { Command } from 'commander'
import { inputFlags, outputFlags, parseNumber, transformFlags } from '../flags'
import { expandPatterns } from '../patterns'
import { warn } from '../render/messages'

interface AppendFlags extends ConvertOptions {
  rows?: boolean
  lockTimeout?: number
}

const EXAMPLES = `
Examples:
  ndfile append frames.npz frame.fits --name frame_17
  ndfile append log.npy today.csv --rows`

export function addAppend(program: Command): void {
  const command = program
    .command('append')
    .description('add arrays to a file, or rows to its array; a missing file is created')
    .argument('<target>', 'the file that grows')
    .argument('<inputs...>', 'files of any format; - is standard input')
    .option('--rows', 'grow one array along its first axis')
    .option('--lock-timeout <seconds>', 'how long to wait for another writer; default 15', parseNumber)
  outputFlags(transformFlags(inputFlags(command)))
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(target: string, patterns: string[], flags: AppendFlags): Promise<void> {
  const inputs = await expandPatterns(patterns)
  // These describe the inputs here, and the target in the library.
  const {
    dtype,
    shape,
    offset,
    byteOrder,
    marker,
    delimiter,
    decimal,
    thousands,
    widths,
    dates,
    header,
    skipRows,
    skipFooter,
    encoding,
    quotes,
    spec,
    access,
    recl,
    rows,
    lockTimeout,
    to,
    ...output
  } = flags
  const options = { ...output, format: to, lockTimeout: lockTimeout && 1000 * lockTimeout, onWarning: warn }
  const { appendOnce } = await import('@ndfile/formats/append')
  // One transaction for all inputs, so that a command that fails can simply be run again.
  await appendOnce(target, options, (appender) =>
    appender.change(async (addition) => {
      for (const input of inputs) {
        await Scope.run({ onWarning: warn }, async (scope) => {
          const contents = await gatherInputs(
            [input],
            { ...flags, name: rows ? undefined : flags.name },
            scope,
          )
          if (!rows) return addition.addArrays(contents)
          // Numbers in text have no dtype of their own, like plain values in the library.
          const untyped = contents.isText === true && flags.as === undefined && dtype === undefined
          await addition.addRows({
            variable: await at(contents.label, () => soleArray(contents.root)),
            untyped,
          })
        })
      }
    }),
  )
}

async function soleArray(root: GroupNode): Promise<VariableNode> {
  const { path, node } = await soleNode(root, 'array', 'Choose one with --var.')
  if (node.kind === 'array') return node
  throw new NdfileError('unsupported', `"${path}" is not an array that can be read.`)
}
