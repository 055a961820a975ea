import { allowLoss } from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import { type ByteSource, joinSources } from '../../../base/source'
import { cast } from '../../../ops/cast'
import type { OpenOptions } from '../../../ops/options'
import { NUL, paddedWith } from '../../../ops/padding'
import { stridedVariable } from '../../../storage/strided'
import {
  type Entry,
  entryOf,
  type GroupNode,
  groupOf,
  listNode,
  type TreeNode,
  type VariableNode,
} from '../../../tree/nodes'
import { openUnit } from '../unit'
import { type Arrangement, arrangementOf, blocksOf, itemsOf } from './arrange'
import { FileChannel } from './file-channel'
import { parseSpec } from './parse'
import { Run, settingsOf } from './run'
import { membersTransposed, type Types } from './types'
import { arrayOf, bytesOf } from './views'

export async function readWithSpec(
  source: ByteSource,
  text: string,
  options: OpenOptions,
  scope: Scope,
): Promise<GroupNode> {
  const spec = parseSpec(text)
  const settings = settingsOf(spec, options)
  const unit = await openUnit(
    source,
    { ...options, ...settings, byteOrder: options.byteOrder ?? settings.byteOrder },
    scope,
  )
  const channel = new FileChannel(unit)
  const run = new Run(spec, unit.byteOrder, channel)
  const slots = await run.execute()
  for (const doubt of run.doubts) scope.warn(doubt)
  if (channel.partlyRead) scope.warn(channel.partlyRead)
  if (channel.unread) scope.warn(`the spec ends before the file does; ${channel.unread} were not read`)
  const nodes = slots.map((slot): [string, TreeNode] => [
    slot.name,
    nodeOf(
      arrangementOf(slot, (remark) => scope.warn(remark)),
      channel.sourceOf(slot),
    ),
  ])
  return { ...treeOf(nodes), note: unit.description }
}

function treeOf(nodes: readonly [path: string, node: TreeNode][]): GroupNode {
  const names = new Set(nodes.map(([path]) => path.split('/')[0]))
  const entryFor = (name: string): Entry => {
    const own = nodes.find(([path]) => path === name)
    const inside = nodes.filter(([path]) => path.startsWith(`${name}/`))
    return entryOf(
      name,
      own?.[1] ?? treeOf(inside.map(([path, node]) => [path.slice(name.length + 1), node])),
    )
  }
  return groupOf(Array.from(names, entryFor))
}

function presented(stored: VariableNode, types: Types): VariableNode {
  // Compilers differ in what they write for .true., so anything but zero is.
  return membersTransposed(cast(paddedWith(stored, NUL), types.presented, { onLoss: allowLoss }))
}

function nodeOf(arrangement: Arrangement, source: ByteSource): TreeNode {
  if (!('pieces' in arrangement)) return presented(arrayOf(source, arrangement), arrangement.types)
  const { shape } = arrangement
  if (!shape) {
    const items = itemsOf(arrangement)
    return listNode([items.length], async (index) => nodeOf(items[index], source))
  }
  const blocks = blocksOf(arrangement)
  const [{ types }] = blocks
  const stacked = joinSources(blocks.map((block) => bytesOf(arrayOf(source, block))))
  return presented(stridedVariable(stacked, 0, { type: types.stored, shape, layout: 'F' }), types)
}
