import { AT_ONCE } from '../../base/parallel'
import type { Scope } from '../../base/scope'
import { isScipySparse } from '../../format/npz/scipy-sparse'
import { soleTable } from '../../ops/find'
import { defaultName, type Entry, entryOf, type GroupNode } from '../../tree/nodes'
import { withOrigin } from '../../tree/values'
import type { OpenedInput } from '../input'
import type { Reading } from './arrays'
import { indexed } from './members'
import { inside, Mismatches, ROOT } from './mismatches'
import { parseSchema, type Wanted } from './parse'
import { readStruct, readValue } from './read'
import type { Schema } from './types'

type Loader = (root: GroupNode, input: OpenedInput, options: Reading['options']) => Promise<unknown>

/** The loader reads what the schema names, or throws one error for all that does not match. */
export function loaderFor(schema: Schema): Loader {
  const wanted = parseSchema(schema)
  return async (root, { label, scope }, options) => {
    const reading = { label, scope, options, mismatches: new Mismatches() }
    const value = await readRoot(root, wanted, reading)
    reading.mismatches.throwIfAny()
    return value
  }
}

async function readRoot(root: GroupNode, wanted: Wanted, reading: Reading): Promise<unknown> {
  const { scope } = reading
  const entries = await root.entries()
  if (wanted.kind === 'struct') {
    const members = indexed(entries, scope, () => impliedMembers(root, scope))
    // Only what is at the top is compressed apart, and can be inflated in parallel.
    const names = new Set(entries.map(({ name }) => name))
    const atOnce = wanted.members.every(({ name }) => names.has(name)) ? AT_ONCE : 1
    return withOrigin(await readStruct(members, wanted, ROOT, reading, { atOnce }), root)
  }
  // Any other schema has no name to go by, and is for the one thing that the file holds.
  if (entries.length !== 1) return readValue(root, wanted, ROOT, reading)
  return readValue(await entries[0].open(), wanted, inside(ROOT, entries[0].name, 0), reading)
}

/** The matrix that a whole file is the parts of, or the columns of its only table. */
async function impliedMembers(root: GroupNode, scope: Scope): Promise<readonly Entry[] | undefined> {
  if (await isScipySparse(root)) return [entryOf(defaultName(0), root)]
  return (await soleTable(root, scope))?.columns
}
