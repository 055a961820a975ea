import { escapeUnprintable } from '@ndfile/core'
import {
  at,
  isGroup,
  type OpenedInput,
  plainAttributes,
  prepareInput,
  type ReadOptions,
  Scope,
  type TransformOptions,
  Unrecognised,
  walk,
  withoutSecrets,
} from '@ndfile/formats/listing'
import type { Command } from 'commander'
import { inputFlags, selectionFlag } from '../flags'
import { factsOf, originFacts } from '../render/facts'
import { toJson } from '../render/json'
import { forEachFile, printLines, warn } from '../render/messages'
import { humanSize, painterFor } from '../render/style'
import { renderTree, type TreeOptions } from '../render/tree'
import { describeUnknown } from '../render/unknown'

interface InfoFlags extends ReadOptions, Pick<TransformOptions, 'var'>, TreeOptions {
  json?: boolean
  schema?: boolean
}

const EXAMPLES = `
Examples:
  ndfile info run.npz
  ndfile info *.npy --json | jq '.variables[].shape'`

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .description('list what files hold: names, types, shapes and sizes')
    .argument('<files...>', 'files of any format; - is standard input')
    .option('--attrs', 'show attributes too')
    .option('--all', 'list every item of a long list')
    .option('--schema', "print a schema to paste into the library's load()")
    .option('--json', 'print a line of JSON for each file')
  inputFlags(selectionFlag(command)).addHelpText('after', EXAMPLES).action(info)
}

function info(files: string[], flags: InfoFlags): Promise<void> {
  let printed = 0
  return forEachFile(files, (file) => {
    const warnings: string[] = []
    const onWarning = flags.json ? (message: string): number => warnings.push(message) : warn
    return Scope.run({ onWarning }, async (scope) => {
      const input = await prepareInput(file, { ...flags, skipUnsupported: true }, scope, {
        asStored: true,
      }).catch(async (error: unknown) => {
        if (!flags.json && error instanceof Error && error.cause instanceof Unrecognised)
          await printLines(asUnknown(withoutSecrets(file), error.cause))
        throw error
      })
      const lines = await at(input.label, () =>
        flags.json ? asJson(withoutSecrets(file), input, flags, warnings) : asText(input, flags),
      )
      await printLines(printed++ > 0 && !flags.json ? ['', ...lines] : lines)
    })
  })
}

function asUnknown(file: string, { head, size }: Unrecognised): string[] {
  const paint = painterFor(process.stdout)
  const title = `${paint('bold', escapeUnprintable(file))}  ${paint('dim', `unknown format, ${humanSize(size)} (${size} bytes)`)}`
  return [title, ...describeUnknown(head, size, paint)]
}

async function asText(input: OpenedInput, flags: InfoFlags): Promise<string[]> {
  const { label, format, root, size, gzip } = input
  if (flags.schema) {
    const { schemaOf, schemaSource } = await import('../render/schema')
    return [schemaSource(await schemaOf(input))]
  }
  const paint = painterFor(process.stdout)
  const tree = await renderTree(root, flags, paint)
  const facts = [
    format.name,
    ...(root.note ? [root.note] : []),
    ...(gzip ? ['gzip'] : []),
    ...(size === undefined ? [] : [humanSize(size)]),
    ...(tree.length === 0 ? ['no variables'] : []),
  ]
  return [`${paint('bold', escapeUnprintable(label))}  ${paint('dim', facts.join(', '))}`, ...tree]
}

async function asJson(
  file: string,
  input: OpenedInput,
  flags: InfoFlags,
  warnings: string[],
): Promise<string[]> {
  const { format, root } = input
  const variables = []
  const groups = []
  for await (const { path, node } of walk(root)) {
    const attrs = flags.attrs ? plainAttributes(node.attrs) : undefined
    const stored = originFacts(await node.origin?.facts())
    if (isGroup(node)) groups.push({ name: path, kind: node.kind, shape: node.shape, ...stored, attrs })
    else variables.push({ ...factsOf(path, node), ...stored, attrs })
  }
  const described = flags.attrs && { attrs: plainAttributes(root.attrs), groups }
  const schema = flags.schema ? await (await import('../render/schema')).schemaOf(input) : undefined
  return [toJson({ file, format: format.name, variables, ...described, schema, warnings })]
}
