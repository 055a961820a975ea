/** What `info` and `show` say about a node, short of its values. */
import { describeType, escapeUnprintable, isTime, leafTypes } from '@ndfile/core'
import type { Link, StorageFacts, UnsupportedNode, VariableNode } from '@ndfile/formats/listing'
import { humanShape, humanSize } from './style'

export function typeLabel({ type }: Pick<VariableNode, 'type'>): string {
  return escapeUnprintable(describeType(type))
}

export function storageNotes({ type, shape, dims, layout, compression }: VariableNode): string[] {
  return [
    ...(dims ? [escapeUnprintable(`(${dims.map((name) => name ?? '_').join(', ')})`)] : []),
    ...(layout === 'F' && shape.length > 1 ? ['F order'] : []),
    ...(leafTypes(type).some((leaf) => leaf.byteOrder === 'big') ? ['big-endian'] : []),
    ...(compression ? [escapeUnprintable(compression)] : []),
  ]
}

/** `size` is that of the elements in memory, which a stored size has to differ from to be worth a word. */
export function originNotes(
  { chunks, shards, maxShape, storedSize, link }: StorageFacts,
  size?: number,
): string[] {
  const limits = maxShape?.map((most) => (Number.isFinite(most) ? most : '∞'))
  return [
    ...(chunks ? [`chunks ${humanShape(chunks)}`] : []),
    ...(shards ? [`shards ${humanShape(shards)}`] : []),
    ...(limits ? [`max ${limits.join(' × ')}`] : []),
    ...(size && storedSize !== undefined && storedSize !== size ? [`${humanSize(storedSize)} stored`] : []),
    ...(link ? [escapeUnprintable(linkNote(link))] : []),
  ]
}

function linkNote({ kind, target, file }: Link): string {
  return `${kind} link to ${file === undefined ? '' : `${file}:`}${target}`
}

/** JSON has no infinity, so an axis without a limit is `null`, as it is `None` in h5py. */
export function originFacts({ maxShape, ...facts }: StorageFacts = {}): Record<string, unknown> {
  return { ...facts, maxShape: maxShape?.map((most) => (Number.isFinite(most) ? most : null)) }
}

/** The JSON description of a variable. */
export function factsOf(name: string, node: VariableNode | UnsupportedNode): Record<string, unknown> {
  if (node.kind === 'unsupported') {
    return {
      name,
      dtype: 'unsupported',
      shape: node.shape ?? [],
      layout: null,
      className: node.className,
      reason: node.reason,
    }
  }
  const { type, shape, dims, layout, compression } = node
  return {
    name,
    dtype: type.dtype,
    shape,
    dims,
    layout,
    unit: isTime(type) ? type.unit : undefined,
    compression,
  }
}
