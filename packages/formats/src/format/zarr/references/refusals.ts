/** Why an array cannot be shown in place. */
import { formatShape, isFloat, option, type Shape } from '@ndfile/core'
import type { VariableNode } from '../../../tree/nodes'

/** Of one array. Where it is small, a copy can stand in for it, unless that is `final`. */
export class Refusal extends Error {
  readonly final: boolean

  constructor(cause: string, remedy?: string, final = false) {
    const copy = `copy it with ${option('to', 'zarr')}`
    super(`it cannot be referenced, since ${cause}. ${remedy ? `${remedy}, or` : 'Instead,'} ${copy}.`)
    this.final = final
  }
}

const REPACK = 'Store it without compression, or in HDF5 with gzip, Zstandard or Blosc'

export function unknownCodec(compression: string): Refusal {
  return new Refusal(`Zarr's readers cannot decode its chunks (${compression})`, REPACK, true)
}

/** For a variable of which not even one element has a place. */
export function withoutPlace(
  { type, compression, access, chunks }: VariableNode,
  name: string,
  isSliced: boolean,
): Refusal {
  if (type.dtype === 'string') return new Refusal(`${name} has text that is not stored as Zarr stores text`)
  if (compression === 'virtual')
    return new Refusal(`${name} is a virtual dataset`, 'Give its sources as the inputs')
  if (compression && access === 'sequential')
    return new Refusal(`${name} is one compressed stream (${compression})`, REPACK, true)
  if (isSliced && chunks) return misfit(chunks)
  if (type.dtype === 'record') return new Refusal(`${name} has fields that are converted as they are read`)
  if (compression)
    return new Refusal(
      `${name} has no chunks that Zarr's readers would decode to these values (${compression})`,
      REPACK,
      true,
    )
  const worked = `${name} has values that are worked out, or put in order, as they are read`
  if (isSliced) return new Refusal(worked, 'If the slice runs backwards, reverse it in the reader')
  const unscaled = `For the stored numbers of a scaled FITS image, use ${option('unscaled', true)}`
  return new Refusal(worked, isFloat(type) || type.dtype === 'uint64' ? unscaled : undefined)
}

export function misfit(chunks: Shape): Refusal {
  return new Refusal(
    `the bytes of what was chosen do not lie in chunks of ${formatShape(chunks)}`,
    'Take all of it, or whole rows or chunks of the file, and slice in the reader',
  )
}

export function scattered(): Refusal {
  return new Refusal(
    'its elements lie apart, or in runs with no common length, so each would need a reference of its own',
    'Take whole rows, and slice further in the reader',
  )
}

export function unlike(first: string, other: string, what: string): Refusal {
  return new Refusal(`${first} and ${other} differ in ${what}`, 'Join only files that are stored alike')
}
