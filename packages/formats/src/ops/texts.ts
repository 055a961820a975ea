import { refuseLoss, VARIABLE_STRING } from '@ndfile/core'
import type { Scope } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import { blocksOf } from './blocks'
import { cast } from './cast'

/** The strings of an array of text, a block at a time. */
export async function* textsOf(variable: VariableNode, scope: Scope): AsyncGenerator<readonly string[]> {
  for await (const { stored } of blocksOf(cast(variable, VARIABLE_STRING, { onLoss: refuseLoss }))) {
    scope.checkAborted()
    if (Array.isArray(stored)) yield stored
  }
}

export async function someText(
  variable: VariableNode,
  scope: Scope,
  test: (text: string) => boolean,
): Promise<boolean> {
  for await (const texts of textsOf(variable, scope)) if (texts.some(test)) return true
  return false
}
