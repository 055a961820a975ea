/** Numbers of one type can stand for different things, and then do not belong in one array. */

import { type DataType, isNumber, leafTypes, NdfileError, option, quote } from '@ndfile/core'
import { attributeArray, plainValue } from '../tree/attributes'
import type { VariableNode } from '../tree/nodes'
import { scalingOf } from '../tree/packing'
import { FILL_VALUE, markerOf } from '../tree/undefined'

function labelsOf(type: DataType | undefined): [string, string][] {
  const labels = type && 'labels' in type ? type.labels : undefined
  return Object.entries(labels ?? {}).map(([name, value]) => [name, String(value)])
}

/** Refuses `added` if it has a label or a packing that `first` does not share. `subject` names the two. */
export function checkSameMeaning(first: VariableNode, added: VariableNode, subject: string): void {
  const leaves = leafTypes(first.type)
  for (const [i, leaf] of leafTypes(added.type).entries()) {
    const known = new Map(labelsOf(leaves[i]))
    const [name, value] = labelsOf(leaf).find(([name, value]) => known.get(name) !== value) ?? []
    if (name !== undefined && known.size > 0) {
      throw new NdfileError(
        'usage',
        `${subject} are different enumerations: ${JSON.stringify(name)} is ${known.get(name) ?? 'absent'} in one and ${value} in the other. To take the numbers as they are, cast them with ${option('as')}.`,
      )
    }
  }
  const [ours, theirs] = [first, added].map(scalingOf)
  if (theirs && (theirs.scale !== ours?.scale || theirs.offset !== ours.offset)) {
    throw new NdfileError(
      'usage',
      `${subject} are packed with a different scale_factor or add_offset. Join them into a new file, with ${option('unpack', true)}.`,
    )
  }
}

/** NaN is missing anywhere, and needs no attribute. */
function missingValuesOf({ attrs }: VariableNode): string[] {
  const values = [FILL_VALUE, 'missing_value'].flatMap((name) => {
    const value = attributeArray(name, attrs[name] ?? null)
    return value && isNumber(value.type) ? value.reshape(-1).toArray(1).map(String) : []
  })
  return [...new Set(values)].filter((value) => value !== 'NaN').sort()
}

function refuseMissing(subject: string, ours: readonly string[], theirs: readonly string[]): never {
  const [first, second] = [ours, theirs].map((values) => values.join(' and ') || 'no number')
  throw new NdfileError(
    'lossy',
    `${subject} mark missing values by ${first} and by ${second}, so some would become data. Make them NaN with ${option('unpack', true)}, or take the numbers as they are with ${option('lossy', true)}.`,
  )
}

function unitsOf({ attrs }: VariableNode): string | undefined {
  const [units, more] = [plainValue(attrs.units ?? null)].flat()
  return typeof units === 'string' && more === undefined ? units : undefined
}

/** Files of a series often count time each from its own start. Other units may be two spellings of one. */
const COUNTS_TIME = / since /

/** A join keeps only the attributes that all share, and these are ones that values cannot do without. */
export function checkJoinable(first: VariableNode, added: VariableNode, subject: string): void {
  const [ours, theirs] = [first, added].map(missingValuesOf)
  if (String(ours) !== String(theirs)) refuseMissing(subject, ours, theirs)
  const [from = '', to = ''] = [first, added].map(unitsOf)
  if (from !== to && COUNTS_TIME.test(from) && COUNTS_TIME.test(to))
    throw new NdfileError(
      'lossy',
      `${subject} are in ${quote(from)} and in ${quote(to)}. Append each, shifted with ${option('add')}, or take the numbers as they are with ${option('lossy', true)}.`,
    )
}

/** New rows come under the attributes of the array that they join. */
export function checkSameUnits(
  array: VariableNode,
  rows: VariableNode,
  name: string,
  lossy: boolean | undefined,
  warn: (message: string) => void,
): void {
  const [known, brought] = [array, rows].map(missingValuesOf)
  if (!lossy && brought.some((value) => !known.includes(value)))
    refuseMissing(`"${name}" and the new rows`, known, brought)
  const [ours, theirs] = [array, rows].map(unitsOf)
  if (ours !== undefined && theirs !== undefined && ours !== theirs) {
    const change = `"${name}" is in ${quote(ours)}, and the new rows are in ${quote(theirs)}`
    if (COUNTS_TIME.test(ours) && !lossy)
      throw new NdfileError(
        'lossy',
        `${change}. Shift them with ${option('add')}, and allow it with ${option('lossy', true)}.`,
      )
    warn(`${change}; the numbers are appended as they are`)
  }
  const [marker, added] = [markerOf(array), markerOf(rows)]
  if (added !== undefined && String(added) !== String(marker))
    warn(`the new rows mark undefined values by ${added}, which is an ordinary number in "${name}"`)
}
