/** Numbers of one type can stand for different things, and then do not belong in one array. */

import { type DataType, leafTypes, NdfileError, option, quote } from '@ndfile/core'
import { plainValue } from '../tree/attributes'
import type { VariableNode } from '../tree/nodes'
import { scalingOf } from '../tree/packing'
import { markerOf } from '../tree/undefined'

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

/** New rows come under the attributes of the array that they join. */
export function checkSameUnits(
  array: VariableNode,
  rows: VariableNode,
  name: string,
  lossy: boolean | undefined,
  warn: (message: string) => void,
): void {
  const [ours, theirs] = [array, rows].map(({ attrs }) => plainValue(attrs.units ?? null))
  if (typeof ours === 'string' && typeof theirs === 'string' && ours !== theirs) {
    const change = `"${name}" is in ${quote(ours)}, and the new rows are in ${quote(theirs)}`
    // Files of a series often count time each from its own start. Other units may be two spellings of one.
    if (/ since /.test(ours) && !lossy)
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
