/** Opens an input with its variables chosen and transformed: the first half of a conversion. */

import { at } from '../model/locate'
import type { Input, OpenOptions, ReadOptions, TransformOptions } from '../model/options'
import { findNode, type Placed, withDamageListed } from '../model/paths'
import type { Scope } from '../model/scope'
import { defaultName } from '../model/tree'
import { withCharCodes } from '../ops/char-codes'
import { select } from '../ops/select'
import { checkTransform, transformTree } from '../ops/transform'
import { type OpenedInput, openInput } from './input'

export interface PreparedInput extends OpenedInput {
  /** Set where `var` chose exactly one thing. */
  readonly chosen?: Placed
}

/**
 * `asStored` keeps the file's byte order, which a conversion makes little-endian for most formats.
 * `sparesNameless` passes over `var` for a file of one array without a name.
 */
export async function prepareInput(
  input: Input,
  options: ReadOptions &
    TransformOptions & { skipUnsupported?: boolean } & Pick<OpenOptions, 'widensForUndefined'>,
  scope: Scope,
  { asStored = false, sparesNameless = false } = {},
): Promise<PreparedInput> {
  checkTransform(options)
  const opened = await openInput(input, options, scope)
  return at(opened.label, async () => {
    const isNameless =
      sparesNameless && (await opened.root.entries()).every(({ name }) => name === defaultName(0))
    const names = isNameless ? [] : [options.var ?? []].flat()
    const whole = options.skipUnsupported ? withDamageListed(opened.root) : opened.root
    const selection = names.length > 0 ? await select(whole, names) : undefined
    const origin = { ...opened, keepsByteOrder: asStored || opened.format.keepsByteOrder === true }
    const root = await transformTree(withCharCodes(selection?.root ?? whole, options.as), options, origin)
    const chosen =
      selection?.matches.length === 1 ? await findNode(root, selection.matches[0].path) : undefined
    return { ...opened, root, chosen }
  })
}
