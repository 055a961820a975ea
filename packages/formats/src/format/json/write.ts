import { jsonText, longDoubleOf, numberType, rowMajor, squeezed } from '@ndfile/core'
import type { ByteSink } from '../../base/sink'
import type { FittedGroup, FittedNode } from '../../ops/fitted'
import type { Capacity } from '../../ops/writer'
import { defaultName } from '../../tree/nodes'
import { jsonPieces, punctuation } from './values'

export const capacity: Capacity = {
  structure: 'tree',
  layout: { only: 'C' },
  encodings: ['utf-8', 'utf-16', 'utf-32'],
  variableLengthText: true,
  anyRecordLayout: true,
  nearestType: (type) =>
    longDoubleOf(type) ? numberType(type.dtype === 'float64' ? 'float64' : 'complex128') : type,
}

export const seeks = false

export async function write(root: FittedGroup, sink: ByteSink): Promise<void> {
  const encoder = new TextEncoder()
  const put = (text: string): Promise<void> => sink.write(encoder.encode(text))

  async function putNode(node: FittedNode): Promise<void> {
    if (node.kind === 'array') for await (const piece of jsonPieces(node)) await put(piece)
    else await (node.kind === 'list' ? putList(node) : putObject(node))
  }

  async function putObject({ kind, children }: FittedGroup): Promise<void> {
    await put(kind === 'sparse' ? '{"format":"csc",' : '{')
    for (const [index, name] of children.names().entries()) {
      await put(`${index > 0 ? ',' : ''}${jsonText(name)}:`)
      await putNode(await children.open(name))
    }
    await put('}')
  }

  /** A row or a column is one list. Any other shape nests, so that `[i][j]` is the item at (i, j). */
  async function putList({ shape = [], children }: FittedGroup): Promise<void> {
    const items = children.names()
    if (items.length === 0) return put('[]')
    const nesting = squeezed(shape).length > 1 ? shape : [items.length]
    const before = punctuation(nesting)
    for (const item of rowMajor(items, nesting)) {
      await put(before())
      await putNode(await children.open(item))
    }
    await put(']'.repeat(nesting.length))
  }

  const isNameless = root.children.size === 1 && root.children.has(defaultName(0))
  await putNode(isNameless ? await root.children.open(defaultName(0)) : root)
  await put('\n')
}
