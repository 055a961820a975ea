/**
 * A shortcut for the many small items of a struct or cell array, which a format loads faster all at once.
 * It takes only what matches as it is. Casts and mismatches are left to the walk, and are `undefined` here.
 */
import { NDArray, sameShape, squeezed } from '@ndfile/core'
import type { TreeNode } from '../../tree/nodes'
import { isStruct, type Value } from '../../tree/values'
import { fitShape, plainWordFor, type Reading } from './arrays'
import { type ArrayWanted, lengthsOf, type PlainWanted, type StructWanted, type Wanted } from './parse'

export async function matchingItems(list: TreeNode, item: Wanted, reading: Reading): Promise<unknown[]> {
  if (list.kind !== 'list' || !list.loadItems || reading.isTrial) return []
  const values = await list.loadItems((shape) => shape)
  return values.map((value) => matching(value, item, reading))
}

function matching(value: Value | undefined, wanted: Wanted, reading: Reading): unknown {
  if (wanted.kind === 'struct') return matchingStruct(value, wanted, reading)
  if (wanted.kind !== 'plain' && wanted.kind !== 'array') return undefined
  if (value instanceof NDArray) return matchingArray(value, wanted, reading)
  const wantsString = wanted.kind === 'plain' && wanted.word === 'string' && wanted.rank === 0
  return wantsString && typeof value === 'string' ? value : undefined
}

function matchingStruct(value: Value | undefined, { members }: StructWanted, reading: Reading): unknown {
  if (!isStruct(value)) return undefined
  const entries: [string, unknown][] = []
  for (const { name, optional, wanted } of members) {
    const member = Object.hasOwn(value, name) ? value[name] : undefined
    const isMissing = member === undefined && !name.includes('/')
    if (optional && (isMissing || (member instanceof NDArray && sameShape(member.shape, [0, 0])))) continue
    const matched = matching(member, wanted, reading)
    if (matched === undefined) return undefined
    entries.push([name, matched])
  }
  return Object.fromEntries(entries)
}

function matchingArray(array: NDArray, wanted: PlainWanted | ArrayWanted, { options }: Reading): unknown {
  const isPlain = wanted.kind === 'plain'
  if (isPlain ? wanted.word !== plainWordFor(array.dtype) : wanted.dtype !== array.dtype) return undefined
  if (isPlain && wanted.rank === 0) return array.size === 1 ? array.item() : undefined
  const lengths = lengthsOf(wanted)
  const shape = lengths
    ? fitShape(array.shape, lengths)
    : options.squeeze
      ? squeezed(array.shape)
      : array.shape
  if (!shape) return undefined
  const shaped = shape.length === array.dimension ? array : array.reshape(shape)
  return isPlain ? shaped.toArray() : shaped
}
