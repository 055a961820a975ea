import { checkLimit, NdfileError } from '@ndfile/core'
import { once } from '../../base/once'
import type { Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import { reportTail } from '../../io/tail'
import type { ReadOptions } from '../../ops/options'
import { byteLengthOf, stridedVariable } from '../../storage/strided'
import {
  defaultName,
  type Entry,
  entryOf,
  type GroupNode,
  type UnsupportedNode,
  unsupportedNode,
  type VariableNode,
} from '../../tree/nodes'
import { readHeader, startsLikeNpy } from './header'
import { MAGIC } from './magic'
import { withVoidsTyped } from './void'

const PICKLED =
  'it is a Python pickle, and unpickling could run any code. In Python, give it a plain dtype (or use np.savez for ragged parts) and save it again.'

/** About what an open array takes in memory. */
const NODE_BYTES = 1024

export interface StoredArray {
  readonly node: VariableNode | UnsupportedNode
  readonly end: number
}

export async function openArray(source: ByteSource, offset: number): Promise<StoredArray> {
  const { type, shape, layout, dataOffset } = await readHeader(source, offset)
  // Only unpickling would tell where a pickle ends, so it takes the rest of the file.
  if (!type) return { node: unsupportedNode('object array', PICKLED, shape), end: source.size }
  const node = stridedVariable(source, dataOffset, { type, shape, layout })
  return { node, end: dataOffset + byteLengthOf(node) }
}

/** Repeated `np.save` to one open file puts whole arrays one after another. */
export async function open(source: ByteSource, options: ReadOptions, scope: Scope): Promise<GroupNode> {
  const first = await openArray(source, 0)

  async function scan(): Promise<Entry[]> {
    const entries = [entryOf(defaultName(0), first.node)]
    for (let { end } = first; end < source.size; ) {
      const next = await openNext(source, end)
      if (typeof next === 'string') {
        reportTail(scope, source, end, next)
        break
      }
      const open = scope.recent.keep(scope.recent.handOver(next.node, NODE_BYTES, nodeAt(source, end)))
      checkLimit('variables', entries.push({ name: defaultName(entries.length), open }))
      end = next.end
    }
    return entries
  }

  return withVoidsTyped({ kind: 'group', attrs: {}, entries: once(scan) }, options, scope)
}

function nodeAt(source: ByteSource, offset: number): () => Promise<StoredArray['node']> {
  return async () => (await openArray(source, offset)).node
}

/** A further array, or what the bytes are instead. */
async function openNext(source: ByteSource, offset: number): Promise<StoredArray | string> {
  if (!startsLikeNpy(await readUpTo(source, offset, MAGIC.length))) return 'not part of any array'
  try {
    return await openArray(source, offset)
  } catch (error) {
    if (error instanceof NdfileError && error.code === 'truncated') return 'an array that was cut short'
    throw error
  }
}
