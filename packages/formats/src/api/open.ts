import { NdfileError } from '@ndfile/core'
import { at, placeOf } from '../base/locate'
import { Scope } from '../base/scope'
import type { Input } from '../io/options'
import { findNamed } from '../ops/find'
import type { FormatName, ReadOptions } from '../ops/options'
import { soleNode } from '../ops/select'
import { indexed } from '../tree/indexed'
import { listNames } from '../tree/names'
import { joinPath } from '../tree/nodes'
import { walk, withDamageListed } from '../tree/paths'
import type { Unsupported } from '../tree/values'
import { type Group, groupHandle, handleOf, placeholder, type Variable, variableHandle } from './handles'
import { type OpenedInput, openInput } from './input'

/** An open file. Close it, or declare it with `await using`. */
export interface ArrayFile extends AsyncDisposable {
  readonly format: FormatName
  readonly root: Group
  /** Every array at any depth, and everything that cannot be read. */
  list(): Promise<(Variable | Unsupported)[]>
  /** An array. Its name is needed only where the file holds several. */
  variable(name?: string): Promise<Variable>
  /** Whatever has this name. */
  get(name: string): Promise<Variable | Group | Unsupported>
  close(): Promise<void>
}

/** Opens a file of any format, reading only its header. */
export async function open(input: Input, options: ReadOptions = {}): Promise<ArrayFile> {
  const given = await Scope.open(options, (scope) => openInput(input, options, scope))
  const opened = { ...given, root: indexed(given.root) }
  const { label, root } = opened
  const close = (): Promise<void> => opened.scope.close()
  return {
    format: opened.format.name,
    root: groupHandle(root, '', opened),
    list: () => at(label, () => listLeaves(opened)),
    variable: (name) => findVariable(opened, name),
    get: (name) => at(label, async () => handleOf(await findNamed(root, name, opened.scope), opened)),
    close,
    [Symbol.asyncDispose]: close,
  }
}

async function listLeaves(input: OpenedInput): Promise<(Variable | Unsupported)[]> {
  const leaves = []
  for await (const { path, node } of walk(withDamageListed(input.root))) {
    if (node.kind === 'array') leaves.push(variableHandle(node, path, input))
    else if (node.kind === 'unsupported') leaves.push(placeholder(node, path))
  }
  return leaves
}

export async function findVariable(input: OpenedInput, name: string | undefined): Promise<Variable> {
  const { label, root } = input
  const { path, node } = await at(label, () =>
    name === undefined
      ? soleNode(root, 'array', 'Choose one by its name.')
      : findNamed(root, name, input.scope),
  )
  if (node.kind === 'array') return variableHandle(node, path, input)
  return at(placeOf(label, path), async () => {
    if (node.kind === 'unsupported')
      throw new NdfileError('unsupported', `${node.className} cannot be read: ${node.reason}`)
    if (node.kind === 'sparse')
      throw new NdfileError('usage', 'this is a sparse matrix. Read it with loadSparse.')
    const inside = (await node.entries()).map((entry) => joinPath(path, entry.name))
    throw new NdfileError(
      'usage',
      `this is a ${node.kind}, not an array. It holds: ${listNames(inside) || 'nothing'}.`,
    )
  })
}
