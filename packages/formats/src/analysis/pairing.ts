/** Decides what is compared with what. */
import { defaultName } from '../tree/nodes'
import { type Leaf, meantLeaves, type Whole } from './leaves'

export interface Pair {
  readonly name: string
  readonly a?: Leaf
  readonly b?: Leaf
}

export type Rename = (path: string) => string

export interface Pairing {
  readonly pairs: readonly Pair[]
  /** For each side, the name under which a path is paired. */
  readonly renames: readonly [Rename, Rename]
}

/** What formats without names call their one array. */
const NAMELESS = [defaultName(0), 'PRIMARY']

const unchanged: Rename = (path) => path

function allWithin(paths: readonly string[], name: string): boolean {
  return paths.length > 0 && paths.every((path) => path === name || path.startsWith(`${name}/`))
}

/** An array without a name takes that of the other file's only array; a table, that of its only table. */
function naming(own: readonly string[], other: readonly string[]): Rename | undefined {
  const nameless = NAMELESS.find((name) => allWithin(own, name))
  if (!nameless || other.length === 0) return undefined
  const isArray = own.includes(nameless)
  const [first] = other
  const rename =
    (name: string): Rename =>
    (path) =>
      allWithin([path], nameless) ? (name + path.slice(nameless.length)).replace(/^\//, '') : path
  const folder = first.slice(0, Math.max(first.lastIndexOf('/'), 0))
  if (isArray) return allWithin(other, first) ? rename(first) : undefined
  // A column's own name may hold a slash, and the columns may be all that the other file has.
  const known = new Set(other)
  const folders = [...first.matchAll(/\//g)].map(({ index }) => first.slice(0, index)).reverse()
  const shared = [...folders.filter((name) => allWithin(other, name)), ''].find((name) =>
    own.some((path) => known.has(rename(name)(path))),
  )
  const name = shared ?? (allWithin(other, folder) ? folder : undefined)
  return name === undefined ? undefined : rename(name)
}

export function pairByName(a: readonly Leaf[], b: readonly Leaf[]): Pairing {
  const [left, right] = [a, b].map((leaves) => leaves.map(({ path }) => path))
  const ofB = naming(right, left)
  const renames: [Rename, Rename] = ofB ? [unchanged, ofB] : [naming(left, right) ?? unchanged, unchanged]
  const [x, y] = [a, b].map((leaves, side) => new Map(leaves.map((leaf) => [renames[side](leaf.path), leaf])))
  const names = new Set([...x.keys(), ...y.keys()])
  return { pairs: Array.from(names, (name) => ({ name, a: x.get(name), b: y.get(name) })), renames }
}

function columnsOf({ path, meant }: Whole): string[] {
  return meant.map((leaf) => leaf.path.slice(path.length + 1))
}

/**
 * Pairs tables by column, and sparse matrices as matrices. A whole stays as it is stored where that finds its
 * partner and its meaning would not: beside an array without column names, say.
 */
export function pairByMeaning(
  a: readonly Leaf[],
  b: readonly Leaf[],
  stored: Pairing,
  warn: (message: string) => void,
): Pairing {
  const closed = new Set<Whole | undefined>()
  for (const { name, a: x, b: y } of stored.pairs) {
    const [p, q] = [x?.partOf, y?.partOf]
    if (!x || !y || (!p && !q)) continue
    const areTables = p?.node.kind === 'array' && q?.node.kind === 'array'
    const known = new Set(areTables ? columnsOf(q) : [])
    if (areTables && columnsOf(p).some((column) => known.has(column))) continue
    // One column may be stored as a vector of its name.
    if (
      [p, q].some(
        (whole) => whole?.meant.length === 1 && whole.node.kind === 'array' && columnsOf(whole)[0] === name,
      )
    )
      continue
    if (p?.meant[0].matrix && q?.meant[0].matrix) continue
    if (areTables) warn(`${name}: the tables share no column name, and are compared by position`)
    closed.add(p).add(q)
  }
  const pairing = (): Pairing =>
    pairByName(
      meantLeaves(a, (whole) => !closed.has(whole)),
      meantLeaves(b, (whole) => !closed.has(whole)),
    )
  const partnered = new Set(pairing().pairs.flatMap(({ a, b }) => (a && b ? [a, b] : [])))
  for (const whole of new Set([...a, ...b].map(({ partOf }) => partOf)))
    if (!whole?.meant.some((leaf) => partnered.has(leaf))) closed.add(whole)
  return pairing()
}

/** The pairs of stored arrays that gave way to what they mean. */
export function openedPairs(stored: Pairing, meant: Pairing): Pair[] {
  const kept = new Set(meant.pairs.map(({ a }) => a))
  return stored.pairs.filter(({ a, b }) => a?.partOf && b?.partOf && !kept.has(a))
}

/** Whether comparing by position compares no column with one of another name. */
export function isStoredAlike({ a, b }: Pair): boolean {
  const [x, y] = [a?.partOf, b?.partOf].map((whole) => (whole?.node.kind === 'array' ? columnsOf(whole) : []))
  return x.length !== y.length || x.every((name, i) => name === y[i])
}
