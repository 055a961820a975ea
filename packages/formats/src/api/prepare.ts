/** Opens an input with its variables chosen and transformed: the first half of a conversion. */

import { at } from '../base/locate'
import type { Scope } from '../base/scope'
import { withSparseMatrices } from '../format/npz/scipy-sparse'
import type { Input } from '../io/options'
import { withCharCodes } from '../ops/char-codes'
import type { OpenOptions, ReadOptions, TransformOptions } from '../ops/options'
import { select } from '../ops/select'
import { checkTransform, transformTree } from '../ops/transform'
import { defaultName } from '../tree/nodes'
import { findNode, type Placed, withDamageListed } from '../tree/paths'
import { type OpenedInput, openInput } from './input'

export interface PreparedInput extends OpenedInput {
  /** Set where `var` chose exactly one thing. */
  readonly chosen?: Placed
}

/**
 * `asStored` keeps the file's byte order, which a conversion makes little-endian for most formats.
 * `joinsSparse` presents the arrays that an .npz has for a sparse matrix as that matrix.
 * `sparesNameless` passes over `var` for a file of one array without a name.
 */
export async function prepareInput(
  input: Input,
  options: ReadOptions &
    TransformOptions & { skipUnsupported?: boolean } & Pick<OpenOptions, 'widensForUndefined'>,
  scope: Scope,
  { asStored = false, sparesNameless = false, joinsSparse = false } = {},
): Promise<PreparedInput> {
  checkTransform(options)
  const opened = await openInput(input, options, scope)
  return at(opened.label, async () => {
    const isNameless =
      sparesNameless && (await opened.root.entries()).every(({ name }) => name === defaultName(0))
    const names = isNameless ? [] : [options.var ?? []].flat()
    const stored = options.skipUnsupported ? withDamageListed(opened.root) : opened.root
    const whole =
      joinsSparse && opened.format.name === 'npz'
        ? await withSparseMatrices(stored, opened.scope.warn, { asParts: names.length > 0 })
        : stored
    const selection = names.length > 0 ? await select(whole, names) : undefined
    const origin = { ...opened, keepsByteOrder: asStored || opened.format.keepsByteOrder === true }
    const root = await transformTree(withCharCodes(selection?.root ?? whole, options.as), options, origin)
    const chosen =
      selection?.matches.length === 1 ? await findNode(root, selection.matches[0].path) : undefined
    return { ...opened, root, chosen }
  })
}
