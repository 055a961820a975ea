import { checkLimit, NdfileError } from '@ndfile/core'
import { listNames } from '../tree/names'
import { type Entry, entryOf, type GroupNode, groupOf, isGroup, joinPath, type TreeNode } from '../tree/nodes'
import { notFound, type Placed, walk } from '../tree/paths'

interface Pattern {
  readonly text: string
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
  readonly matches: readonly Placed[]
}

/** Opens only the matches, and the groups on the way to them. */
export async function select(root: GroupNode, names: string | readonly string[]): Promise<Selection> {
  const patterns = [names].flat().map(compile)
  const unmatched = new Set(patterns)
  const matches: Placed[] = []

  async function prune(group: GroupNode, prefix: string, depth: number, inMatch: boolean): Promise<Entry[]> {
    checkLimit('nesting', depth)
    const kept: Entry[] = []
    for (const entry of await group.entries()) {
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
      if (matched && !inMatch) matches.push({ path, node })
      const inner = searched && isGroup(node) ? await prune(node, path, depth + 1, matched || inMatch) : []
      if (matched) kept.push(entryOf(entry.name, node))
      else if (inner.length > 0) kept.push(entryOf(entry.name, groupOf(inner, node.attrs)))
    }
    return kept
  }

  const kept = await prune(root, '', 0, false)
  for (const pattern of unmatched) throw await notFound(root, pattern.text)
  return { root: { ...root, ...groupOf(kept, root.attrs) }, matches }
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
