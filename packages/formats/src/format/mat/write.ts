/** The target `mat`: level 5, which everything reads, unless a variable is too large for it. */

import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { withFixedText } from '../../ops/cast'
import type { EncodeOptions } from '../../ops/options'
import type { FittedGroup, FittedNode } from '../../ops/writer'
import { planVariables, sizeProblem, writeVariables } from './v5/write'

export { capacity, seeks } from './v5/write'

/** v7.3 has no UTF-32, which text may have been given for level 5. */
async function withUtf16(group: FittedGroup, scope: Scope): Promise<FittedGroup> {
  const children = new Map<string, FittedNode>()
  for (const [name, node] of group.children)
    children.set(
      name,
      await (node.kind === 'array' ? withFixedText(node, ['utf-16'], scope) : withUtf16(node, scope)),
    )
  return { ...group, children }
}

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const variables = await planVariables(root, options, scope)
  const problem = sizeProblem(variables)
  if (!problem) return writeVariables(variables, sink, options)
  scope.warn(`${problem}, so the file is written as v7.3`)
  await (await import('./v73/write')).write(await withUtf16(root, scope), sink, options, scope)
}
