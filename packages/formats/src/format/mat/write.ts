/** The target `mat`: level 5, which everything reads, unless a variable is too large for it. */

import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { withFixedText } from '../../ops/cast'
import { type FittedGroup, mapFitted } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import { planVariables, sizeProblem, writeVariables } from './v5/write'

export { capacity, seeks } from './v5/write'

/** v7.3 has no UTF-32, which text may have been given for level 5. */
function withUtf16(root: FittedGroup, scope: Scope): FittedGroup {
  return mapFitted(root, { array: (variable) => withFixedText(variable, ['utf-16'], scope) })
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
  await (await import('./v73/write')).write(withUtf16(root, scope), sink, options, scope)
}
