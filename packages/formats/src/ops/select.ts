import { checkLimit, NdfileError } from '@ndfile/core'
import type { Scope } from '../base/scope'
import { listNames } from '../tree/names'
import { type Entry, entryOf, type GroupNode, groupOf, isGroup, joinPath, type TreeNode } from '../tree/nodes'
import { type Placed, walk } from '../tree/paths'
import { columnsIn, noSuchName, soleTable } from './find'
import { withRandomAccess } from './reorder'

interface Pattern {
  readonly text: string
  /** The parts of a pattern that is a plain path. */
  readonly steps?: readonly string[]
  matches(path: string): boolean
  /** Whether something inside the group at this path could match. */
  reachesInto(path: string): boolean
}

/** `*` and `?` as in a shell, though they also match `/`; `[abc]` and `[!abc]`. A name always matches itself. */
function compile(text: string): Pattern {
  const glob = text.replace(/^\/+(?=.)/, '')
  const source = glob.replace(
    /\*+|\?|\[(!?)([^\]\\]+)\]|[.+^${}()|[\]\\]/g,
    (token, negated?: string, set?: string) => {
      if (set !== undefined) return `[${negated ? '^' : ''}${set.replace(/^\^/, '\\^')}]`
      return token === '?' ? '.' : token[0] === '*' ? '.*' : `\\${token}`
    },
  )
  const expression = tryRegExp(`^${source}$`)
  const fixed = /^[^*?[]*/.exec(glob)?.[0] ?? ''
  return {
    text,
    steps: fixed === glob ? glob.split('/') : undefined,
    matches: (path) => path === text || path === glob || expression?.test(path) === true,
    reachesInto: (path) => glob.startsWith(`${path}/`) || (fixed !== glob && path.startsWith(fixed)),
  }
}

/** A set such as `[z-a]` is no pattern, but may still be a name. */
function tryRegExp(source: string): RegExp | undefined {
  try {
    return new RegExp(source, 's')
  } catch {
    return undefined
  }
}

export interface Selection {
  /** The matches, under their own paths. */
  readonly root: GroupNode
  /** Their paths. */
  readonly matches: readonly string[]
}

/** Opens only the matches, and the groups on the way to them. A pattern that names no node may name columns. */
export async function select(
  root: GroupNode,
  names: string | readonly string[],
  scope: Scope,
): Promise<Selection> {
  const patterns = [names].flat().map(compile)
  let found = await search(root, patterns, [], scope)
  if (found.unmatched.length > 0) found = await search(root, patterns, found.unmatched, scope)
  const table = found.unmatched.length > 0 ? await soleTable(root, scope) : undefined
  const bare = table && (await search(table.node, found.unmatched, found.unmatched, scope))
  for (const { text } of (bare ?? found).unmatched) throw await noSuchName(root, text, scope)
  return {
    root: { ...root, ...groupOf([...found.kept, ...(bare?.kept ?? [])], root.attrs), asSparse: undefined },
    matches: [...found.matches, ...(bare?.matches ?? [])],
  }
}

/** Any more are opened again when they are used. */
const MOST_MATCHES_HELD = 512

function concerns(patterns: readonly Pattern[], path: string): boolean {
  return patterns.some((pattern) => pattern.matches(path) || pattern.reachesInto(path))
}

/** Only the patterns `forColumns` are tried on the columns of tables. */
async function search(
  root: TreeNode,
  patterns: readonly Pattern[],
  forColumns: readonly Pattern[],
  scope: Scope,
): Promise<{ kept: Entry[]; matches: string[]; unmatched: Pattern[] }> {
  const unmatched = new Set(patterns)
  const matches: string[] = []

  async function wantedColumns(node: TreeNode, prefix: string): Promise<readonly Entry[]> {
    if (!forColumns.some((pattern) => prefix === '' || pattern.reachesInto(prefix))) return []
    const wantedOf = async (table: TreeNode): Promise<Entry[]> =>
      (await columnsIn(table, scope)).filter(({ name }) => concerns(forColumns, joinPath(prefix, name)))
    const columns = await wantedOf(node)
    // Each goes through the table again.
    return columns.length > 1 && node.kind === 'array' ? wantedOf(withRandomAccess(node, scope)) : columns
  }

  async function prune(parent: TreeNode, prefix: string, depth: number, inMatch: boolean): Promise<Entry[]> {
    checkLimit('nesting', depth)
    const kept: Entry[] = []
    const own = isGroup(parent)
      ? await parent.entries({
          has: (name) => concerns(patterns, joinPath(prefix, name)),
          only: patterns.length === 1 ? patterns[0].steps?.[depth] : undefined,
        })
      : []
    for (const entry of [...own, ...(await wantedColumns(parent, prefix))]) {
      const path = joinPath(prefix, entry.name)
      const matching = patterns.filter((pattern) => pattern.matches(path))
      for (const pattern of matching) unmatched.delete(pattern)
      const matched = matching.length > 0
      // Inside a match, the search goes on only to learn whether the other patterns name something.
      const searched = [...(matched || inMatch ? unmatched : patterns)].some((pattern) =>
        pattern.reachesInto(path),
      )
      if (!matched && !searched) continue
      const node = await entry.open()
      if (matched && !inMatch) matches.push(path)
      const inner = searched ? await prune(node, path, depth + 1, matched || inMatch) : []
      if (matched) kept.push(matches.length > MOST_MATCHES_HELD ? entry : entryOf(entry.name, node))
      else if (inner.length > 0)
        kept.push(entryOf(entry.name, groupOf(inner, isGroup(node) ? node.attrs : {})))
    }
    return kept
  }

  const kept = await prune(root, '', 0, false)
  return { kept, matches, unmatched: [...unmatched] }
}

const NAMES_COUNTED = 1000

/**
 * The one node of the `wanted` kind, for a caller that gave no name; `remedy` says how to give one.
 * Failing that, the one thing that the file does hold, so that the caller can say why it will not do.
 */
export async function soleNode(
  root: GroupNode,
  wanted: TreeNode['kind'] | 'any',
  remedy: string,
): Promise<Placed> {
  const leaves: Placed[] = []
  for await (const placed of walk(root, (group) => group.kind !== 'sparse')) {
    if (placed.node.kind !== 'group' && placed.node.kind !== 'list' && leaves.push(placed) >= NAMES_COUNTED)
      break
  }
  const suitable = leaves.filter(({ node }) => node.kind === wanted)
  const candidates = suitable.length > 0 ? suitable : leaves
  if (candidates.length === 1 && leaves.length < NAMES_COUNTED) return candidates[0]
  if (candidates.length === 0) throw new NdfileError('not-found', 'the file holds no arrays.')
  const count = `${leaves.length < NAMES_COUNTED ? '' : 'at least '}${candidates.length}`
  throw new NdfileError(
    'usage',
    `there are ${count} arrays: ${listNames(candidates.map(({ path }) => path))}. ${remedy}`,
  )
}
