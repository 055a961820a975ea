/** How many rows each array has as part of a table. */
import { sizeOf } from '@ndfile/core'
import { arraysOf, type FittedGroup } from '../../ops/fitted'
import type { VariableNode } from '../../tree/nodes'

/** Beside others, a MATLAB row vector is a column too. */
export function goesAsVector({ shape, type, isColumn }: VariableNode, isBesideOthers: boolean): boolean {
  return shape.length < 2 || type.dtype === 'record' || (isBesideOthers && shape[0] === 1 && !isColumn)
}

/** The arrays that lack the commonest length. Scalars, however many, give way to any column. */
export async function otherLengths(root: FittedGroup): Promise<Map<string, string>> {
  const lengths: { name: string; rows: number }[] = []
  for await (const [name, array] of arraysOf(root))
    lengths.push({ name, rows: goesAsVector(array, true) ? sizeOf(array.shape) : array.shape[0] })
  const votes = new Map<number, number>()
  for (const { rows } of lengths) votes.set(rows, rows > 1 ? (votes.get(rows) ?? 0) + 1 : rows - 1)
  const [chosen] = [...votes].sort(([, a], [, b]) => b - a).map(([rows]) => rows)
  const reason = `a table holds columns of one length, here ${chosen}.`
  return new Map(lengths.filter(({ rows }) => rows !== chosen).map(({ name }) => [name, reason]))
}
