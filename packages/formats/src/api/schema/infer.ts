/** Finds a schema that a tree matches, from its headers alone. */
import { checkLimit, type Shape, sameShape } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { type Entry, joinPath, type TreeNode } from '../../tree/nodes'
import { plainWordFor } from './arrays'
import { membersOf } from './members'
import { ANY_LENGTH, type ArrayWanted, type Member, type StructWanted, type Wanted } from './parse'

/** The item of an empty list, which agrees with any other. */
const NO_ITEM: Wanted = { kind: 'struct', members: [] }

/** An axis up to this long is taken for components, such as x, y and z, which the next file has too. */
const COMPONENTS = 4

export async function inferSchema(root: TreeNode, scope: Scope): Promise<Wanted> {
  /** With the very dtypes and shapes that the file has. `undefined` for what cannot be read. */
  async function exact(node: TreeNode, path: string, depth: number): Promise<Wanted | undefined> {
    if (node.kind === 'unsupported') {
      scope.warn(`${path}: left out of the schema, since ${node.className} cannot be read`)
      return undefined
    }
    if (node.kind === 'sparse') return { kind: 'sparse' }
    const entries = await membersOf(node, scope)
    if (!entries && node.kind === 'array') return { kind: 'array', dtype: node.type.dtype, shape: node.shape }
    const members = await exactMembers(entries ?? [], path, depth)
    const isWholeList = node.kind === 'list' && members.length === entries?.length
    const item =
      isWholeList &&
      members.reduce<Wanted | undefined>((all, { wanted }) => all && merged(all, wanted), NO_ITEM)
    return item ? { kind: 'list', item } : { kind: 'struct', members }
  }

  async function exactMembers(entries: readonly Entry[], path: string, depth: number): Promise<Member[]> {
    checkLimit('nesting', depth)
    const members = []
    for (const { name, open } of entries) {
      const wanted = await exact(await open(), joinPath(path, name), depth + 1)
      // A schema's last `?` is never part of the name.
      if (wanted) members.push({ name, optional: name.endsWith('?'), wanted })
    }
    return members
  }

  return loosened((await exact(root, '', 0)) ?? NO_ITEM)
}

/** What matches both, if anything does. */
function merged(a: Wanted, b: Wanted): Wanted | undefined {
  if (a === NO_ITEM || b === NO_ITEM) return a === NO_ITEM ? b : a
  if (a.kind === 'array' && b.kind === 'array') return mergedArrays(a, b)
  if (a.kind === 'struct' && b.kind === 'struct') return mergedStructs(a, b)
  if (a.kind !== 'list' || b.kind !== 'list') return a.kind === b.kind ? a : undefined
  const item = merged(a.item, b.item)
  return item && { kind: 'list', item }
}

function mergedArrays(a: ArrayWanted, b: ArrayWanted): Wanted | undefined {
  if (a.dtype !== b.dtype && [a, b].some(({ dtype }) => plainWordFor(dtype) !== 'number')) return undefined
  const lengths = a.shape?.map((length, axis) => (length === b.shape?.[axis] ? length : ANY_LENGTH))
  const shape = lengths?.length === b.shape?.length ? lengths : undefined
  return { kind: 'array', dtype: a.dtype === b.dtype ? a.dtype : 'float64', shape }
}

/** Fields that are `[]` in some items become optional. Structs with other names are not alike. */
function mergedStructs(a: StructWanted, b: StructWanted): Wanted | undefined {
  const isBlank = (wanted: Wanted): boolean =>
    wanted.kind === 'array' && sameShape(wanted.shape ?? [], [0, 0])
  const others = new Map(b.members.map((member) => [member.name, member]))
  const members = a.members.flatMap((one): Member | [] => {
    const other = others.get(one.name)
    if (!other) return []
    if (isBlank(one.wanted) !== isBlank(other.wanted))
      return { ...(isBlank(one.wanted) ? other : one), optional: true }
    const wanted = merged(one.wanted, other.wanted)
    return wanted ? { name: one.name, optional: one.optional || other.optional, wanted } : []
  })
  return members.length === a.members.length && members.length === others.size
    ? { kind: 'struct', members }
    : undefined
}

/** As a person would write it: plain values for scalars and strings, and no lengths that the next file changes. */
function loosened(wanted: Wanted): Wanted {
  if (wanted.kind === 'list') return { kind: 'list', item: loosened(wanted.item) }
  if (wanted.kind === 'struct')
    return {
      kind: 'struct',
      members: wanted.members.map((member) => ({ ...member, wanted: loosened(member.wanted) })),
    }
  if (wanted.kind !== 'array' || !wanted.shape) return wanted
  const shape = loosenedShape(wanted.shape)
  const word = plainWordFor(wanted.dtype)
  const isPlain = shape.length === 0 || (shape.length === 1 && word === 'string')
  return word && isPlain ? { kind: 'plain', word, rank: shape.length } : { ...wanted, shape }
}

function loosenedShape(shape: Shape): Shape {
  if (shape.length === 2 && shape.includes(1)) return sameShape(shape, [1, 1]) ? [] : [ANY_LENGTH]
  const longest = shape.indexOf(Math.max(...shape))
  return shape.map((length, axis) =>
    axis === longest || length > COMPONENTS || length === 0 ? ANY_LENGTH : length,
  )
}
