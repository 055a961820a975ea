import { hasMagic, NdfileError } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { type ByteSource, peek, piecesOf } from '../../base/source'
import { Inflater } from '../../io/inflate'
import { openMember, readDirectory } from '../../io/zip/read'
import { DEFLATED, FLAGS, type Member, STORED } from '../../io/zip/records'
import type { ReadOptions } from '../../ops/options'
import { lastKeepsName } from '../../tree/names'
import {
  changed,
  type Entry,
  type GroupNode,
  groupOf,
  type TreeNode,
  unsupportedNode,
} from '../../tree/nodes'
import { nestByPath } from '../../tree/paths'
import { MAGIC } from '../npy/magic'
import { openArray } from '../npy/read'
import { withVoidsTyped } from '../npy/void'

const OTHER_METHODS: Readonly<Record<number, string>> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
}

/** What Finder and Explorer leave in a folder, and so in an archive that was packed again. */
const LITTER = /(^|\/)(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)$/

export function keyOf(member: Member): string {
  return member.name.replace(/\.npy$/, '')
}

export async function open(archive: ByteSource, options: ReadOptions, scope: Scope): Promise<GroupNode> {
  const inflater = new Inflater()
  const files = (await readDirectory(archive)).members.filter(
    (member) => !(member.name.endsWith('/') && member.size === 0),
  )
  const names = lastKeepsName(files.map(keyOf), scope.warn)
  const entries = files.map((member, i) => ({
    name: names[i],
    open: scope.recent.keep(() => openNode(archive, member, inflater, scope)),
  }))
  // The folder that macOS adds is no group of the archive's own.
  const isInMacFolder = ({ name }: Entry): boolean => name.startsWith('__MACOSX/')
  const nested = await nestByPath(entries.filter((entry) => !isInMacFolder(entry))).entries()
  return withVoidsTyped(groupOf([...nested, ...entries.filter(isInMacFolder)]), options, scope)
}

async function checkSum(member: ByteSource, scope: Scope): Promise<void> {
  for await (const _ of piecesOf(member)) scope.checkAborted()
}

async function openNode(
  archive: ByteSource,
  member: Member,
  inflater: Inflater,
  scope: Scope,
): Promise<TreeNode> {
  if (member.flags & FLAGS.encrypted)
    return unsupportedNode('encrypted member', 'unpack it with its password first.')
  if (member.method !== STORED && member.method !== DEFLATED) {
    const method = OTHER_METHODS[member.method] ?? `method ${member.method}`
    return unsupportedNode(
      `${method} member`,
      'only stored and deflated members can be read. Save it again with np.savez_compressed.',
    )
  }
  const source = await openMember(archive, member, inflater)
  if (!hasMagic(await peek(source, 0, MAGIC.length), MAGIC)) {
    if (LITTER.test(member.name))
      return { ...unsupportedNode('file', 'a file manager left it, and it holds no data.'), isLitter: true }
    // The CRC tells a stray from an array whose first bytes are damaged.
    if (member.name.endsWith('.npy')) await checkSum(source, scope)
    return unsupportedNode('file', 'this member of the archive is not a .npy array. Extract it with unzip.')
  }
  try {
    const { node, end } = await openArray(source, 0)
    if (end < source.size) {
      // Reading the array would stop short of the member's end, where its CRC is checked.
      await checkSum(source, scope)
      scope.warn(
        `${keyOf(member)}: the last ${source.size - end} bytes of the member are not part of its array`,
      )
    }
    return node.kind === 'array' && member.method === DEFLATED
      ? changed(node, { compression: 'deflate' })
      : node
  } catch (error) {
    if (error instanceof NdfileError && error.code === 'unsupported')
      return unsupportedNode('array', error.message)
    throw error
  }
}
