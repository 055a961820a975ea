import { encodeUtf8, jsonText, longDoubleOf, numberType, rowMajor, type Shape, squeezed } from '@ndfile/core'
import { encoded } from '../../base/encoded'
import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { piecesOf, windowOf } from '../../base/source'
import { spool } from '../../io/spool'
import type { Children, FittedGroup, FittedNode } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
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

type Text = AsyncGenerator<string>

function textOf(node: FittedNode, scope: Scope): AsyncIterable<string> {
  if (node.kind === 'array') return jsonPieces(node)
  return node.kind === 'list' ? listText(node, scope) : objectText(node, scope)
}

async function* objectText({ kind, children }: FittedGroup, scope: Scope): Text {
  yield kind === 'sparse' ? '{"format":"csc",' : '{'
  for (const [index, name] of children.names().entries()) {
    yield `${index > 0 ? ',' : ''}${jsonText(name)}:`
    yield* textOf(await children.open(name), scope)
  }
  yield '}'
}

/** A row or a column is one list. Any other shape nests, so that `[i][j]` is the item at (i, j). */
async function* listText({ shape = [], children }: FittedGroup, scope: Scope): Text {
  if (children.size === 0) return yield '[]'
  if (squeezed(shape).length > 1) return yield* matrixText(children, shape, scope)
  const before = punctuation([children.size])
  for await (const [, item] of children) {
    yield before()
    yield* textOf(item, scope)
  }
  yield ']'
}

/** The items are read in the order that they lie in, since they may share a compressed stream. */
async function* matrixText(children: Children, shape: Shape, scope: Scope): Text {
  const spans: [start: number, end: number][] = []
  async function* bytes(): AsyncGenerator<Uint8Array> {
    let end = 0
    for await (const [, item] of children) {
      const start = end
      for await (const piece of encoded(textOf(item, scope))) {
        end += piece.length
        yield piece
      }
      spans.push([start, end])
    }
  }
  const texts = await spool(bytes(), scope)
  const [before, decoder] = [punctuation(shape), new TextDecoder()]
  for (const [start, end] of rowMajor(spans, shape)) {
    yield before()
    for await (const piece of piecesOf(windowOf(texts, start, end - start)))
      yield decoder.decode(piece, { stream: true })
  }
  yield ']'.repeat(shape.length)
}

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  _options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const isNameless = root.children.size === 1 && root.children.has(defaultName(0))
  const top = isNameless ? await root.children.open(defaultName(0)) : root
  await sink.writeAll(encoded(textOf(top, scope)))
  await sink.write(encodeUtf8('\n'))
}
