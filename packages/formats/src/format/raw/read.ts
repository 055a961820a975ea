import { describeType, formatShape, NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { reportTail } from '../../io/tail'
import { describedArray, offsetOf } from '../../ops/described'
import type { OpenOptions } from '../../ops/options'
import { type ArrayHeader, byteLengthOf, stridedVariable } from '../../storage/strided'
import { defaultName, entryOf, type GroupNode, groupOf } from '../../tree/nodes'
import { startsLikeFortran } from '../fortran/markers'

export function checkFits(header: ArrayHeader, offset: number, size: number): void {
  if (offset + byteLengthOf(header) <= size) return
  throw new NdfileError(
    'truncated',
    `${describeType(header.type)} of shape ${formatShape(header.shape)} takes ${byteLengthOf(header)} bytes, and the file has ${offset > 0 ? `${size - offset} after the offset` : size}. Check the type, the shape and the offset; a length of -1 takes what there is.`,
  )
}

export async function open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const offset = offsetOf(options)
  const header = describedArray(options, source.size - offset)
  checkFits(header, offset, source.size)
  const end = offset + byteLengthOf(header)
  if (end < source.size)
    reportTail(
      scope,
      source,
      end,
      `left over after ${describeType(header.type)} ${formatShape(header.shape)}`,
    )
  // An offset or a record type may be the user's own way past the markers.
  const mayHoldMarkers = offset === 0 && header.type.dtype !== 'record' && !source.sequential
  if (mayHoldMarkers && options.from === undefined && (await startsLikeFortran(source)))
    scope.warn(
      `Fortran record markers chain through this file, and are read here as data. To leave them out, add ${option('from', 'fortran')}`,
    )
  return groupOf([entryOf(defaultName(0), stridedVariable(source, offset, header))])
}
