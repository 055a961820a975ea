import { NdfileError } from '@ndfile/core'
import {
  costOf,
  entryOf,
  groupOf,
  isGroup,
  planWrite,
  type Scope,
  type TreeNode,
  targetNamed,
  writeBytes,
} from '@ndfile/formats'
import type { ExportFormat } from '../protocol'

/** The file is made in memory. */
const MOST_BYTES = 2 ** 30

export async function exportNode(
  node: TreeNode,
  label: string,
  format: ExportFormat,
  scope: Scope,
): Promise<File> {
  if (node.kind === 'array' && costOf(node) > MOST_BYTES)
    throw new NdfileError(
      'limit',
      'over 1 GiB is too much to export from a page. Give a slice, or use `ndfile convert`.',
    )
  const name = label.slice(label.lastIndexOf('/') + 1) || 'table'
  const root =
    isGroup(node) && format !== 'mat' && node.kind === 'group' ? node : groupOf([entryOf(name, node)])
  const plan = await planWrite({ root, label: name }, targetNamed(format), {}, scope)
  return new File([await writeBytes(plan, {}, scope)], `${name}.${format}`)
}
