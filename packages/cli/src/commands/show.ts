import { escapeUnprintable } from '@ndfile/core'
import {
  at,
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
import { factsOf, typeLabel } from '../render/facts'
import { toJson } from '../render/json'
import { print, printLines, warn } from '../render/messages'
import { humanShape, painterFor } from '../render/style'
import { printJsonValues, renderValues } from '../render/values'

interface ShowFlags extends ReadOptions, TransformOptions {
  json?: boolean
  all?: boolean
}

type Leaf = Placed<VariableNode | UnsupportedNode>

const EXAMPLES = `
Examples:
  ndfile show run.npz --var x --slice '0:5, ::2'
  ndfile show counts.npy --json | jq '.variables[0].data'`

export function addShow(program: Command): void {
  const command = program
    .command('show')
    .description('print values, as NumPy does')
    .argument('<file>', 'a file of any format; - is standard input')
    .option('--all', 'print every value of a large array')
    .option('--json', 'print every value exactly, as JSON')
  transformFlags(inputFlags(command)).addHelpText('after', EXAMPLES).action(show)
}

function show(file: string, flags: ShowFlags): Promise<void> {
  return Scope.run({ onWarning: warn }, async (scope) => {
    const input = await prepareInput(file, flags, scope)
    await at(input.label, async () => {
      const leaves: Leaf[] = []
      for await (const { path, node } of walk(input.root)) {
        if (!isGroup(node)) leaves.push({ path, node })
        if (node.kind === 'array')
          warnOfLongDoubles(node.type, (message) => input.scope.warn(`${path}: ${message}`))
      }
      await (flags.json ? showJson(withoutSecrets(file), input, leaves) : showText(leaves, flags))
    })
  })
}

async function showText(leaves: readonly Leaf[], flags: ShowFlags): Promise<void> {
  const paint = painterFor(process.stdout)
  for (const [index, { path, node }] of leaves.entries()) {
    const name = paint('bold', escapeUnprintable(path))
    const lines =
      node.kind === 'array'
        ? [
            `${name}  ${paint('cyan', typeLabel(node))}  ${humanShape(node.shape)}`,
            await renderValues(node, flags.all === true),
          ]
        : [`${name}  ${paint('cyan', 'unsupported')}`, escapeUnprintable(`${node.className}: ${node.reason}`)]
    await printLines(index > 0 ? ['', ...lines] : lines)
  }
}

async function showJson(
  file: string,
  { format, scope }: OpenedInput,
  leaves: readonly Leaf[],
): Promise<void> {
  await print(`{"file":${toJson(file)},"format":${toJson(format.name)},"variables":[`)
  for (const [index, { path, node }] of leaves.entries()) {
    const unclosed = toJson(factsOf(path, node)).slice(0, -1)
    await print(`${index > 0 ? ',' : ''}${unclosed}${node.kind === 'array' ? ',"data":' : ''}`)
    if (node.kind === 'array') await printJsonValues(node, scope)
    await print('}')
  }
  await print(']}\n')
}
