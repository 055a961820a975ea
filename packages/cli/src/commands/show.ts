import {
  at,
  columnNames,
  isGroup,
  type OpenedInput,
  type Placed,
  prepareInput,
  type ReadOptions,
  Scope,
  type TransformOptions,
  type UnsupportedNode,
  type VariableNode,
  walk,
  warnOfLongDoubles,
  withoutSecrets,
} from '@ndfile/formats'
import type { Command } from 'commander'
import { inputFlags, transformFlags } from '../flags'
import { printContents } from '../render/contents'
import { factsOf } from '../render/facts'
import { toJson } from '../render/json'
import { print, warn } from '../render/messages'
import { printJsonValues } from '../render/values'

interface ShowFlags extends ReadOptions, TransformOptions {
  json?: boolean
  all?: boolean
}

type Leaf = Placed<VariableNode | UnsupportedNode>

const EXAMPLES = `
Examples:
  ndfile show run.npz x --slice '0:5, ::2'
  ndfile show log.csv time volts
  ndfile show counts.npy --json | jq '.variables[0].data'`

export function addShow(program: Command): void {
  const command = program
    .command('show')
    .description('print values: a table as a grid, an array as NumPy does')
    .argument('<file>', 'a file of any format; - is standard input')
    .argument('[names...]', 'variables or columns to print, as with --var')
    .option('--all', 'print every value of a large array')
    .option('--json', 'print every value exactly, as JSON')
  transformFlags(inputFlags(command)).addHelpText('after', EXAMPLES).action(show)
}

function show(file: string, names: string[], flags: ShowFlags): Promise<void> {
  return Scope.run({ onWarning: warn }, async (scope) => {
    const options = { ...flags, var: [...names, ...[flags.var ?? []].flat()] }
    const input = await prepareInput(file, options, scope, {
      notesSparse: !flags.json,
    })
    await at(input.label, () =>
      flags.json
        ? showJson(withoutSecrets(file), input)
        : printContents(input.root, flags.all === true, input.scope),
    )
  })
}

async function showJson(file: string, { root, format, scope }: OpenedInput): Promise<void> {
  const leaves: Leaf[] = []
  for await (const { path, node } of walk(root)) {
    if (!isGroup(node)) leaves.push({ path, node })
    if (node.kind === 'array') warnOfLongDoubles(node.type, (message) => scope.warn(`${path}: ${message}`))
  }
  await print(`{"file":${toJson(file)},"format":${toJson(format.name)},"variables":[`)
  for (const [index, { path, node }] of leaves.entries()) {
    const columns = node.kind === 'array' ? columnNames(node) : undefined
    const unclosed = toJson({ ...factsOf(path, node), columns }).slice(0, -1)
    await print(`${index > 0 ? ',' : ''}${unclosed}${node.kind === 'array' ? ',"data":' : ''}`)
    if (node.kind === 'array') await printJsonValues(node, scope)
    await print('}')
  }
  await print(']}\n')
}
