/** Opens an input with its variables chosen and transformed: the first half of a conversion. */

import { NdfileError } from '@ndfile/core'
import { at } from '../base/locate'
import type { Scope } from '../base/scope'
import { withSparseMatrices, withSparseNoted } from '../format/npz/scipy-sparse'
import type { Input } from '../io/options'
import { withCharCodes } from '../ops/char-codes'
import type { OpenOptions, ReadOptions, TransformOptions } from '../ops/options'
import { type Selection, select } from '../ops/select'
import { checkTransform, type Origin, transformTree } from '../ops/transform'
import { defaultName, entryOf, type GroupNode, groupOf, type TreeNode } from '../tree/nodes'
import { findNode, type Placed, withDamageListed } from '../tree/paths'
import { checkInPlace } from './in-place'
import { type OpenedInput, openInput } from './input'

export interface PreparedInput extends OpenedInput {
  /** The tree before anything was chosen or changed. */
  readonly whole: GroupNode
  /** Set where `var` chose exactly one thing. */
  readonly chosen?: Placed
}

/**
 * `asStored` keeps the file's byte order, which a conversion makes little-endian for most formats.
 * `joinsSparse` presents the arrays that an .npz has for a sparse matrix as that matrix.
 * `notesSparse` leaves such arrays, in any format, as they are, and gives their group the matrix as `asSparse`.
 * `sparesNameless` passes over `var` for a file of one array without a name, unless it names columns.
 */
export async function prepareInput(
  input: Input,
  options: ReadOptions &
    TransformOptions & { skipUnsupported?: boolean } & Pick<
      OpenOptions,
      'widensForUndefined' | 'staysInPlace'
    >,
  scope: Scope,
  { asStored = false, sparesNameless = false, joinsSparse = false, notesSparse = false } = {},
): Promise<PreparedInput> {
  checkTransform(options)
  const opened = await openInput(input, options, scope)
  return at(opened.label, async () => {
    if (options.staysInPlace) await checkInPlace(input, opened)
    const isNameless =
      sparesNameless && (await opened.root.entries()).every(({ name }) => name === defaultName(0))
    const names = [options.var ?? []].flat()
    const stored = options.skipUnsupported ? withDamageListed(opened.root) : opened.root
    const whole =
      joinsSparse && opened.format.name === 'npz'
        ? await withSparseMatrices(stored, opened.scope.warn, { asParts: names.length > 0 })
        : stored
    const selection = names.length > 0 ? await choose(whole, names, isNameless, opened.scope) : undefined
    const keepsByteOrder = asStored || options.staysInPlace === true || opened.format.keepsByteOrder === true
    const origin = { ...opened, keepsByteOrder }
    const selected = selection?.root ?? whole
    const transformed = await transformTree(withCharCodes(selected, options.as), options, origin)
    const root = notesSparse
      ? await withSparseNoted(
          transformed,
          selected,
          (matrix) => transformedAlone(matrix, options, origin),
          opened.scope.warn,
        )
      : transformed
    const chosen = selection?.matches.length === 1 ? await findNode(root, selection.matches[0]) : undefined
    return { ...opened, root, whole, chosen }
  })
}

function choose(
  root: GroupNode,
  names: string[],
  isOptional: boolean,
  scope: Scope,
): Promise<Selection | undefined> {
  return select(root, names, scope).catch((error: unknown) => {
    if (isOptional && error instanceof NdfileError && error.code === 'not-found') return undefined
    throw error
  })
}

async function transformedAlone(
  node: TreeNode,
  options: TransformOptions,
  origin: Origin,
): Promise<TreeNode> {
  const name = defaultName(0)
  return (await findNode(await transformTree(groupOf([entryOf(name, node)]), options, origin), name)).node
}
