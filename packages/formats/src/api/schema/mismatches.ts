/** Gathers all that a file has otherwise than its schema says, for one error. */
import { type ErrorCode, escapeUnprintable, NdfileError } from '@ndfile/core'
import { listNames, nearestName } from '../../tree/names'
import { joinPath, type TreeNode } from '../../tree/nodes'
import { describeWanted, type Wanted } from './parse'

export interface Place {
  readonly path: string
  /** Where in the schema it is, as text that sorts in the schema's order. The items of a list share it. */
  readonly key: string
}

export const ROOT: Place = { path: '', key: '' }

/** `position` is that of a member in its schema. An item has none. */
export function inside({ path, key }: Place, name: string, position?: number): Place {
  return { path: joinPath(path, name), key: `${key}/${position?.toString().padStart(9, '0') ?? ''}` }
}

interface Mismatch {
  readonly code: ErrorCode
  readonly text: string
  /** How many more items of a list have it. */
  repeats: number
}

export class Mismatches {
  readonly #found = new Map<string, Mismatch>()

  get isEmpty(): boolean {
    return this.#found.size === 0
  }

  /** Gives `undefined`, to stand for the value. */
  add({ path, key }: Place, code: ErrorCode, problem: string): undefined {
    const known = this.#found.get(key)
    if (known) known.repeats++
    else this.#found.set(key, { code, text: path === '' ? problem : `${path}: ${problem}`, repeats: 0 })
    return undefined
  }

  async addMissing(place: Place, name: string, names: () => Promise<string[]>): Promise<undefined> {
    // Only the first of a list's items is described, so the others need no search.
    const held = this.#found.has(place.key) ? [] : await names()
    const nearest = nearestName(name, held)
    const hint = nearest ? `Did you mean "${nearest}"?` : `The names there: ${listNames(held) || 'nothing'}`
    return this.add(place, 'not-found', `missing. ${hint}`)
  }

  addUnlike(place: Place, wanted: Wanted, node: TreeNode): undefined {
    const code = node.kind === 'unsupported' ? 'unsupported' : 'usage'
    return this.add(place, code, `expected ${describeWanted(wanted)}, found ${describeNode(node)}`)
  }

  /** The error has the code that all mismatches share, or else `usage`. */
  throwIfAny(): void {
    const all = [...this.#found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, mismatch]) => mismatch)
    if (all.length === 0) return
    const lines = all.map(
      ({ text, repeats }) =>
        `\n  ${escapeUnprintable(text)}${repeats > 0 ? ` (and in ${repeats} more)` : ''}`,
    )
    const code = all.every(({ code }) => code === all[0].code) ? all[0].code : 'usage'
    const remedy = all.some(({ code }) => code === 'lossy')
      ? 'Name a type that holds the values, or set `lossy: true`.'
      : '`ndfile info FILE --schema` prints one that does.'
    throw new NdfileError(code, `the schema does not match the file:${lines.join('')}\n${remedy}`)
  }
}

function describeNode(node: TreeNode): string {
  if (node.kind === 'unsupported') return `${node.className}, which cannot be read: ${node.reason}`
  if (node.kind === 'group') return 'a struct'
  if (node.kind === 'array')
    return describeWanted({ kind: 'array', dtype: node.type.dtype, shape: node.shape })
  return `${node.kind === 'list' ? 'a list' : 'a sparse matrix'} of ${node.shape?.join(' × ')}`
}
