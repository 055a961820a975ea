/** Prints the values of a variable of any size in bounded memory. */
import {
  allocateData,
  assign,
  type DType,
  EDGE_ITEMS,
  formatArray,
  indicesOf,
  packedArray,
  type Range,
  type StridedArray,
  SUMMARY_THRESHOLD,
  sizeOf,
} from '@ndfile/core'
import { inLayout, jsonPieces, readArray, type Scope, type VariableNode } from '@ndfile/formats'
import { print } from './messages'

export async function renderValues(variable: VariableNode, all: boolean): Promise<string> {
  const summarise = !all && sizeOf(variable.shape) > SUMMARY_THRESHOLD
  const array = summarise ? await readCorners(variable) : await readArray(variable)
  return formatArray(array, { summarise, lineWidth: process.stdout.columns })
}

/** Only what a summary shows: the ends of each long axis, with one unread place between them. */
async function readCorners(variable: VariableNode): Promise<StridedArray> {
  const { type, shape, layout } = variable
  const reduced = shape.map((length) => Math.min(length, 2 * EDGE_ITEMS + 1))
  const corners = packedArray<DType>(type, allocateData(type, sizeOf(reduced)), reduced, layout)
  const ends = shape.map((length): Range[] =>
    length > 2 * EDGE_ITEMS
      ? [0, length - EDGE_ITEMS].map((start) => ({ start, step: 1, count: EDGE_ITEMS }))
      : [{ start: 0, step: 1, count: length }],
  )
  for (const corner of indicesOf(
    ends.map((ranges) => ranges.length),
    layout,
  )) {
    const part = await readArray(
      variable,
      undefined,
      corner.map((end, axis) => ends[axis][end]),
    )
    assign(corners.lo(...corner.map((end) => end * (EDGE_ITEMS + 1))).hi(...part.shape), part)
  }
  return corners
}

/** Streams the values as nested JSON arrays. */
export async function printJsonValues(variable: VariableNode, scope: Scope): Promise<void> {
  for await (const piece of jsonPieces(inLayout(variable, 'C', scope))) await print(piece)
}
