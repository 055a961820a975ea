/** Walks a schema and a tree side by side. After a mismatch, the values mean nothing and the walk goes on. */
import { createArray, nest, rowMajor, squeezed } from '@ndfile/core'
import { at, placeOf } from '../../base/locate'
import { forEachAtOnce } from '../../base/parallel'
import { isScipySparse, readScipySparse } from '../../format/npz/scipy-sparse'
import { readSparse } from '../../ops/read'
import { type Table, tableOf } from '../../ops/table'
import type { Entry, TreeNode } from '../../tree/nodes'
import { withOrigin } from '../../tree/values'
import { fitShape, isBlank, type Reading, readPlain, readWantedArray } from './arrays'
import { matchingItems } from './loaded-items'
import { indexed, itemsOf, type Members, membersIn } from './members'
import { inside, Mismatches, type Place } from './mismatches'
import {
  type ArrayWanted,
  lengthsOf,
  type Member,
  type PlainWanted,
  type StructWanted,
  type Wanted,
} from './parse'

export function readValue(node: TreeNode, wanted: Wanted, place: Place, reading: Reading): Promise<unknown> {
  reading.scope.checkAborted()
  return at(placeOf(reading.label, place.path), async () => {
    const { mismatches, scope } = reading
    if (wanted.kind === 'list') return readList(node, wanted.item, place, reading)
    if (wanted.kind === 'sparse') return readMatrix(node, place, reading)
    if (wanted.kind === 'struct') {
      const members = await membersIn(node, scope)
      if (!members) return mismatches.addUnlike(place, wanted, node)
      return withOrigin(await readStruct(members, wanted, place, reading), node)
    }
    if (node.kind !== 'array') return readCells(node, wanted, place, reading)
    return wanted.kind === 'plain'
      ? readPlain(node, wanted, place, reading)
      : readWantedArray(node, wanted, place, reading)
  })
}

export async function readStruct(
  members: Members,
  wanted: StructWanted,
  place: Place,
  reading: Reading,
  { read = readMember, atOnce = 1 } = {},
): Promise<Record<string, unknown>> {
  const values = new Map<Member, unknown>()
  await forEachAtOnce(wanted.members.entries(), atOnce, async ([position, member]) => {
    const [node, inner] = [await members.find(member.name), inside(place, member.name, position)]
    if (node) values.set(member, await read(node, member, inner, reading))
    else if (!member.optional) await reading.mismatches.addMissing(inner, member.name, members.names)
  })
  return definedOnly(wanted.members.map((member) => [member.name, values.get(member)]))
}

/** `fromEntries` defines its keys, so `__proto__` is a key like any other. */
function definedOnly(entries: readonly (readonly [string, unknown])[]): Record<string, unknown> {
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

async function readMember(node: TreeNode, member: Member, place: Place, reading: Reading): Promise<unknown> {
  return member.optional && isBlank(node) ? undefined : readValue(node, member.wanted, place, reading)
}

async function readItems(
  list: TreeNode,
  items: readonly Entry[],
  item: Member,
  place: Place,
  reading: Reading,
): Promise<unknown[]> {
  const values = await matchingItems(list, item.wanted, reading)
  for (const [index, { name, open }] of items.entries())
    values[index] ??= await readMember(await open(), item, inside(place, name), reading)
  return values
}

function required(wanted: Wanted): Member {
  return { name: '', optional: false, wanted }
}

async function readList(node: TreeNode, item: Wanted, place: Place, reading: Reading): Promise<unknown> {
  if (isBlank(node)) return []
  const items = await itemsOf(node)
  if (items) return readItems(node, items, required(item), place, reading)
  const plain = asPlain({ kind: 'list', item })
  if (plain && node.kind === 'array') return readPlain(node, plain, place, reading)
  if (item.kind === 'struct') {
    const table = await tableOf(node, reading.scope)
    // MATLAB stores a struct array of one as a struct, whose vectors may well be of one length.
    if (node.kind === 'group' && (!table || (await fits(node, item, place, reading))))
      return [await readValue(node, item, place, reading)]
    if (table) return readRows(table, item, place, reading)
  }
  return reading.mismatches.addUnlike(place, { kind: 'list', item }, node)
}

/** `[['number']]` as `'number[][]'`. */
function asPlain(wanted: Wanted): PlainWanted | undefined {
  if (wanted.kind !== 'list') return wanted.kind === 'plain' ? wanted : undefined
  const item = asPlain(wanted.item)
  return item && { ...item, rank: item.rank + 1 }
}

async function fits(node: TreeNode, wanted: Wanted, place: Place, reading: Reading): Promise<boolean> {
  const mismatches = new Mismatches()
  await readValue(node, wanted, place, { ...reading, mismatches, isTrial: true })
  return mismatches.isEmpty
}

async function readRows(table: Table, row: StructWanted, place: Place, reading: Reading): Promise<unknown[]> {
  const read = (column: TreeNode, member: Member, inner: Place): Promise<unknown> =>
    readColumn(column, table.rows, member, inner, reading)
  const columns = Object.entries(
    await readStruct(indexed(table.columns, reading.scope), row, place, reading, { read }),
  )
  if (reading.isTrial || !reading.mismatches.isEmpty) return []
  return Array.from({ length: table.rows }, (_, index) =>
    definedOnly(columns.map(([name, cells]) => [name, Array.isArray(cells) ? cells[index] : undefined])),
  )
}

/** A value for each row, from one read of the column. */
async function readColumn(
  column: TreeNode,
  rows: number,
  member: Member,
  place: Place,
  reading: Reading,
): Promise<unknown> {
  const { wanted } = member
  if (column.kind === 'list') return readItems(column, await column.entries(), member, place, reading)
  if (column.kind !== 'array') return reading.mismatches.addUnlike(place, wanted, column)
  const plain = asPlain({ kind: 'list', item: wanted })
  if (plain) return readPlain(column, plain, place, reading, rows)
  if (wanted.kind !== 'array') return readList(column, wanted, place, reading)
  const shape = [rows, ...(wanted.shape ?? column.shape.slice(1))]
  const array = await readWantedArray(column, { ...wanted, shape }, place, reading)
  return array && Array.from({ length: rows }, (_, index) => array.pick(index))
}

/** A cell array where an array would do: plain values, or text. */
async function readCells(
  node: TreeNode,
  wanted: PlainWanted | ArrayWanted,
  place: Place,
  reading: Reading,
): Promise<unknown> {
  const { mismatches } = reading
  const items = await itemsOf(node)
  const stored = (node.kind === 'list' && node.shape) || [items?.length ?? 0]
  const isVector = squeezed(stored).length <= 1 || items?.length === 0
  if (items && wanted.kind === 'plain' && wanted.rank > 0 && isVector)
    return readItems(node, items, required({ ...wanted, rank: wanted.rank - 1 }), place, reading)

  const word =
    wanted.kind === 'plain' ? wanted.rank > 0 && wanted.word : wanted.dtype === 'string' && 'string'
  const shape = fitShape(stored, lengthsOf(wanted) ?? stored)
  if (!items || !word || !shape) return mismatches.addUnlike(place, wanted, node)
  const cells = rowMajor(
    await readItems(node, items, required({ kind: 'plain', word, rank: 0 }), place, reading),
    shape,
  )
  if (reading.isTrial || !mismatches.isEmpty) return undefined
  let next = 0
  return wanted.kind === 'plain'
    ? nest(shape, () => cells[next++])
    : createArray(cells, { dtype: 'string', shape })
}

async function readMatrix(node: TreeNode, place: Place, reading: Reading): Promise<unknown> {
  const isMatrix = node.kind === 'sparse' || (node.kind === 'group' && (await isScipySparse(node)))
  if (!isMatrix) return reading.mismatches.addUnlike(place, { kind: 'sparse' }, node)
  if (reading.isTrial || !reading.mismatches.isEmpty) return undefined
  if (node.kind === 'sparse') return readSparse(node)
  return readScipySparse(node, (message) => reading.scope.warn(`${place.path}: ${message}`))
}
