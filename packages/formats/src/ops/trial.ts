/**
 * Whether a format holds an array may depend on its values, and on rules that only the writer knows. To leave such
 * an array out before anything is written, the writer is tried on it.
 */

import { type ErrorCode, NdfileError, sameType, withByteOrder } from '@ndfile/core'
import { Scope } from '../base/scope'
import { ByteSink } from '../base/sink'
import { MemoryStore } from '../base/store'
import { storedVariable } from '../storage/in-memory'
import { defaultName, type VariableNode } from '../tree/nodes'
import { placedLike } from '../tree/place'
import { regionShape } from '../tree/region'
import { blocksOf } from './blocks'
import type { Fitting } from './fit-variable'
import { Children, type FittedGroup } from './fitted'
import type { Writer } from './writer'

const REFUSALS: readonly ErrorCode[] = ['unsupported', 'lossy', 'limit']

/** The fitted array, or why it cannot be written. What `fit` reports of it counts only in the first case. */
export async function fitOnTrial(
  source: VariableNode,
  fit: (source: VariableNode, fitting: Fitting) => Promise<VariableNode>,
  writer: Writer,
  fitting: Fitting,
): Promise<VariableNode | string> {
  const notes: [topic: string, item: string][] = []
  // A cast that the user asked for, and that fails, says nothing about the format.
  let isSourceAtFault = false
  const read = placedLike(source.read, (region) =>
    source.read(region).catch((error: unknown) => {
      isSourceAtFault = !(error instanceof NdfileError && error.code === 'unsupported')
      throw error
    }),
  )
  try {
    const fitted = await fit(
      { ...source, read },
      { ...fitting, report: { add: (...note) => notes.push(note) } },
    )
    const problem = writer.tooLarge?.(fitted)
    if (problem) return problem
    if (!isSureToFit(source, fitted)) await rehearse(fitted, writer, fitting)
    for (const note of notes) fitting.report.add(...note)
    return fitted
  } catch (error) {
    if (isSourceAtFault || !(error instanceof NdfileError && REFUSALS.includes(error.code))) throw error
    return error.message.replace(new RegExp(`^/?${defaultName(0)}: `), '')
  }
}

/** Numbers that keep their type need no trial, and they are most of all data. */
function isSureToFit({ type }: VariableNode, fitted: VariableNode): boolean {
  return (
    type.dtype !== 'record' &&
    type.dtype !== 'string' &&
    sameType(withByteOrder(type, 'little'), withByteOrder(fitted.type, 'little'))
  )
}

/** Writes each block as a file of its own, in memory. */
async function rehearse(fitted: VariableNode, writer: Writer, fitting: Fitting): Promise<void> {
  const { lossy } = fitting.options
  const write = (block: VariableNode): Promise<void> =>
    Scope.run({ signal: fitting.scope.signal, onWarning: () => {} }, (scope) => {
      const root: FittedGroup = { kind: 'group', attrs: {}, children: Children.of([[defaultName(0), block]]) }
      return ByteSink.fill(new MemoryStore(), 0, (sink) => writer.write(root, sink, { lossy }, scope))
    })
  const { type, shape, layout } = fitted
  if (shape.includes(0)) return write(fitted)
  for await (const { region, stored } of blocksOf(fitted))
    await write(storedVariable(stored, { type, shape: regionShape(region), layout }))
}
