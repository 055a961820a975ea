/** The layout of `scipy.sparse.save_npz`: the arrays `format`, `shape` and `data`, beside the indices. */
import { createArray, NdfileError, sparseFromTriplets } from '@ndfile/core'
import { numericSparse, partReader, toNumbers } from '../../ops/read'
import { attributeArray, plainAttributes } from '../../tree/attributes'
import { arrayVariable, valueNode } from '../../tree/from-values'
import { defaultName, entryOf, type GroupNode, groupOf, type TreeNode } from '../../tree/nodes'
import { findNode, mapTree } from '../../tree/paths'
import type { AnySparse } from '../../tree/values'
import { FORMS } from './sparse-forms'

type Warn = (message: string) => void

export async function asScipySparse(matrix: GroupNode): Promise<GroupNode> {
  const format = arrayVariable(createArray('csc', { dtype: 'S3' }))
  return groupOf([...(await matrix.entries()), entryOf('format', format)], matrix.attrs)
}

async function namesIn(group: GroupNode): Promise<Set<string>> {
  return new Set((await group.entries()).map((entry) => entry.name))
}

/** AnnData keeps the form and the shape in attributes. */
function annDataForm({ attrs }: GroupNode): string | undefined {
  return 'shape' in attrs
    ? /^(cs[rc])_matrix$/.exec(String(plainAttributes(attrs)['encoding-type']))?.[1]
    : undefined
}

/** Also true of a matrix that was flattened into an archive, which has no `format`, and of AnnData's. */
export async function isScipySparse(group: GroupNode): Promise<boolean> {
  const names = await namesIn(group)
  const isDescribed = names.has('shape') && (names.has('format') || names.has('indptr'))
  return names.has('data') && (isDescribed || annDataForm(group) !== undefined)
}

/** Without a stated form, the number of pointers tells rows from columns, except in a square matrix. */
function guessForm([rows, columns]: number[], pointers: number, warn: Warn): string {
  if (rows === columns)
    warn(
      'nothing says whether this square matrix is CSC or CSR; read as CSC, which would transpose the other',
    )
  return pointers === columns + 1 ? 'csc' : 'csr'
}

export async function readScipySparse(group: GroupNode, warn: Warn): Promise<AnySparse> {
  const [names, read] = [await namesIn(group), await partReader(group)]
  const shape = Array.from(
    toNumbers(
      names.has('shape')
        ? await read('shape')
        : (attributeArray('shape', group.attrs.shape) ?? createArray([])),
    ),
  )
  const format = names.has('format')
    ? String((await read('format')).toArray())
    : (annDataForm(group) ?? guessForm(shape, (await read('indptr')).size, warn))
  const form = FORMS.get(format)
  if (!form || shape.length !== 2) {
    throw new NdfileError(
      'unsupported',
      `a ${shape.length}-D sparse array in ${JSON.stringify(format)} form cannot be read. Save a 2-D one after .tocsc().`,
    )
  }
  const { rows, columns, values } = await form({
    shape,
    data: await read('data'),
    has: (name) => names.has(name),
    read,
  })
  return numericSparse(sparseFromTriplets(shape, rows, columns, values))
}

const PARTS = ['data', 'shape', 'format', 'indices', 'indptr', 'row', 'col', 'coords', 'offsets', '_is_array']

/** The matrix that a group is the parts of, if it holds nothing else. */
async function assembled(group: GroupNode, warn: Warn): Promise<TreeNode | undefined> {
  if (!(await isScipySparse(group))) return undefined
  for (const { name, open } of await group.entries()) {
    if (PARTS.includes(name)) continue
    const other = await open()
    if (other.kind !== 'unsupported' || !other.isLitter) return undefined
  }
  try {
    return valueNode(await readScipySparse(group, warn))
  } catch (error) {
    // Arrays of these names may be anyone's, and as arrays they are still sound.
    if (!(error instanceof NdfileError) || error.code === 'io') throw error
    warn(`its arrays stay apart, since they give no matrix: ${error.message}`)
    return undefined
  }
}

/** An archive with its sparse matrices put together. One that is the whole archive has no name, unless `asParts`. */
export async function withSparseMatrices(
  archive: GroupNode,
  warn: Warn,
  { asParts }: { asParts: boolean },
): Promise<GroupNode> {
  const isSavedMatrix = !asParts && (await namesIn(archive)).has('format')
  const matrix = isSavedMatrix ? await assembled(archive, warn) : undefined
  if (matrix) return groupOf([entryOf(defaultName(0), matrix)])
  const found = new Map<string, Promise<TreeNode | undefined>>()
  return mapTree(archive, async (open, path) => {
    const node = await open()
    if (node.kind !== 'group') return node
    if (!found.has(path))
      found.set(
        path,
        assembled(node, (message) => warn(`${path}: ${message}`)),
      )
    return (await found.get(path)) ?? node
  })
}

/** `changed` with `asSparse` on each group that is the parts of a matrix in `source`, the tree that it was made from. */
export async function withSparseNoted(
  changed: GroupNode,
  source: GroupNode,
  change: (matrix: TreeNode) => Promise<TreeNode>,
  warn: Warn,
): Promise<GroupNode> {
  async function noted(group: GroupNode, path: string): Promise<GroupNode> {
    if (!(await isScipySparse(group))) return group
    const { node } = await findNode(source, path)
    const matrix =
      node.kind === 'group' &&
      (await assembled(node, (message) => warn(path ? `${path}: ${message}` : message)))
    const asSparse = matrix && (await change(matrix))
    return asSparse && asSparse.kind === 'sparse' ? { ...group, asSparse } : group
  }
  return mapTree(await noted(changed, ''), async (open, path) => {
    const node = await open()
    return node.kind === 'group' ? noted(node, path) : node
  })
}
