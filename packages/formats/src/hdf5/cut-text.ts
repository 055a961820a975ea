/** Refuses text that readers of HDF5 would not get back whole. */
import { type DataType, leafTypes, NdfileError, readField, type Stored } from '@ndfile/core'
import type { VariableNode } from '../model/tree'

function cutText(place: string): NdfileError {
  return new NdfileError(
    'lossy',
    `${place}: these HDF5 strings cannot hold a NUL or a lone surrogate. Write .npz or .mat.`,
  )
}

/** A variable-length string ends at a NUL, and UTF-8 has no place for half of a surrogate pair. */
export function refuseCutText(stored: Stored, place: string): void {
  if (Array.isArray(stored) && stored.some((text) => /\0|\p{Surrogate}/u.test(text))) throw cutText(place)
}

/** For a dataset that another program may have made, whose fixed-length text may end at a NUL too. */
export function withoutInnerNuls(rows: VariableNode, place: string): VariableNode {
  return {
    ...rows,
    async read(region) {
      const stored = await rows.read(region)
      if (!Array.isArray(stored) && hasInnerNul(stored, rows.type)) throw cutText(place)
      return stored
    },
  }
}

function hasInnerNul(bytes: Uint8Array, type: DataType): boolean {
  if (type.dtype === 'record') {
    const withText = type.fields.filter((field) =>
      leafTypes(field.type).some((leaf) => leaf.dtype === 'string'),
    )
    return withText.some((field) =>
      hasInnerNul(readField(bytes, type, field, bytes.length / type.itemSize), field.type),
    )
  }
  return (
    type.dtype === 'string' &&
    bytes.some((byte, at) => byte !== 0 && at % type.itemSize > 0 && bytes[at - 1] === 0)
  )
}
