import {
  type Attributes,
  type AttributeValue,
  checkLimit,
  escapeUnprintable,
  formatArray,
  NDArray,
  quote,
} from '@ndfile/core'
import {
  attributeArray,
  byteLengthOf,
  type GroupNode,
  isGroup,
  plainValue,
  type StorageFacts,
  type TreeNode,
} from '@ndfile/formats/listing'
import { originNotes, storageNotes, typeLabel } from './facts'
import { humanShape, humanSize, type Paint } from './style'
import { alignRows, type Column } from './table'

const COLUMNS: Column[] = [{}, { style: 'cyan' }, {}, { alignRight: true }, { style: 'dim' }]

/** Items of a list that are shown before the rest are only counted. */
const LIST_ITEMS = 10
const LONGEST_ATTRIBUTE = 160

export interface TreeOptions {
  attrs?: boolean
  all?: boolean
}

export async function renderTree(root: GroupNode, options: TreeOptions, paint: Paint): Promise<string[]> {
  const rows: (string[] | string)[] = []

  function addAttributes(attrs: Attributes, indent: string): void {
    if (!options.attrs) return
    for (const [name, value] of Object.entries(attrs)) {
      rows.push(indent + paint('dim', `@${escapeUnprintable(name)} = ${attributeText(value)}`))
    }
  }

  async function addChildren(group: GroupNode, indent: string, depth: number): Promise<void> {
    checkLimit('nesting', depth)
    const entries = await group.entries()
    addAttributes(group.attrs, indent + (entries.length > 0 ? '│ ' : ''))
    const shown =
      group.kind === 'list' && !options.all && entries.length > LIST_ITEMS + 1
        ? entries.slice(0, LIST_ITEMS)
        : entries
    for (const [index, entry] of shown.entries()) {
      const last = index === entries.length - 1
      const node = await entry.open()
      checkLimit(
        'variables',
        rows.push([
          `${indent}${last ? '└─' : '├─'} ${escapeUnprintable(entry.name)}`,
          ...cellsOf(node, await node.origin?.facts()),
        ]),
      )
      const inner = indent + (last ? '   ' : '│  ')
      if (isGroup(node)) await addChildren(node, inner, depth + 1)
      else addAttributes(node.attrs, inner)
    }
    if (shown !== entries)
      rows.push(`${indent}└─ ${paint('dim', `${entries.length - shown.length} more (--all lists them)`)}`)
  }

  await addChildren(root, '', 0)
  return alignRows(rows, COLUMNS, paint)
}

function cellsOf(node: TreeNode, facts: StorageFacts = {}): string[] {
  if (node.kind === 'array') {
    const size = node.type.itemSize > 0 ? humanSize(byteLengthOf(node)) : ''
    const notes = [...storageNotes(node), ...originNotes(facts, byteLengthOf(node))]
    return [typeLabel(node), humanShape(node.shape), size, notes.join(', ')]
  }
  const shape = node.shape ? humanShape(node.shape) : ''
  if (node.kind === 'unsupported')
    return ['unsupported', shape, '', escapeUnprintable(`${node.className}: ${node.reason}`)]
  const { MATLAB_class: className } = node.attrs
  const kind = className === undefined ? node.kind : escapeUnprintable(String(plainValue(className)))
  const notes = originNotes(facts)
  return notes.length > 0 ? [kind, shape, '', notes.join(', ')] : [kind, shape]
}

function attributeText(value: AttributeValue): string {
  const plain = plainValue(value)
  const array = value instanceof NDArray ? value : attributeArray('', value)
  const text =
    typeof value === 'number'
      ? String(value)
      : typeof plain === 'string'
        ? quote(plain)
        : array
          ? formatArray(array, { summarise: array.size > 12 })
          : 'none'
  const line = text.replace(/\n\s*/g, ' ')
  return line.length > LONGEST_ATTRIBUTE ? `${line.slice(0, LONGEST_ATTRIBUTE)}…` : line
}
