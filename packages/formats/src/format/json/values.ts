/** The text of an array's `toJSON()`, in pieces, so that an array of any size takes bounded memory. */
import { jsonText, jsonValue, type Shape, sizeOf } from '@ndfile/core'
import { blocksOf } from '../../ops/blocks'
import { decodeBlock } from '../../ops/read'
import type { VariableNode } from '../../tree/nodes'

const BLOCK_BYTES = 2 ** 18

/** Gives what stands before each element of nested lists in turn: a comma, and brackets where a row ends. */
export function punctuation(shape: Shape): () => string {
  const periods = shape.map((_, axis) => sizeOf(shape.slice(axis)))
  const rowLength = periods[periods.length - 1]
  let count = 0
  return () => {
    const index = count++
    if (index === 0) return '['.repeat(shape.length)
    if (index % rowLength !== 0) return ','
    const depth = periods.filter((period) => index % period === 0).length
    return `${']'.repeat(depth)},${'['.repeat(depth)}`
  }
}

/** Takes a variable in C order. */
export async function* jsonPieces(variable: VariableNode): AsyncGenerator<string> {
  const { type, shape } = variable
  if (shape.includes(0)) return yield* emptyLists(shape.slice(0, shape.indexOf(0)))
  const before = punctuation(shape)
  for await (const block of blocksOf(variable, BLOCK_BYTES)) {
    let text = ''
    for (const value of decodeBlock(variable, block).reshape(-1).toArray(1))
      text += before() + jsonText(jsonValue(value, type))
    yield text
  }
  yield ']'.repeat(shape.length)
}

function* emptyLists(shape: Shape): Generator<string> {
  const before = punctuation(shape)
  for (let left = sizeOf(shape); left > 0; left -= BLOCK_BYTES)
    yield Array.from({ length: Math.min(left, BLOCK_BYTES) }, () => `${before()}[]`).join('')
  yield ']'.repeat(shape.length)
}
