/** HDF5 and Zarr have only plain groups, so an attribute of ours marks a list or a sparse matrix. */
import { type Shape, sizeOf } from '@ndfile/core'
import type { GroupNode } from './nodes'

export const HINTS_ATTRIBUTE = 'ndfile'

export interface GroupHints {
  /** Of a group that is more than a group. */
  kind?: 'list' | 'sparse'
  shape?: Shape
  /** Of a struct array. */
  fields?: readonly string[]
}

/** Another program may have added or removed members since; the group is then just a group. */
export async function withHints(
  group: GroupNode,
  { kind, shape, fields }: GroupHints = {},
): Promise<GroupNode> {
  if (!kind || !shape) return group
  const members = new Map((await group.entries()).map((entry) => [entry.name, entry]))
  const expected =
    kind === 'sparse'
      ? ['data', 'indices', 'indptr', 'shape']
      : Array.from(members.keys(), (_, index) => String(index))
  const ordered = expected.flatMap((name) => members.get(name) ?? [])
  if (ordered.length !== members.size || members.size !== (kind === 'sparse' ? 4 : sizeOf(shape)))
    return group
  return { ...group, kind, shape, fields, entries: async () => ordered }
}
