/** Why an array cannot be shown in place. */
import { formatShape, option, type Shape } from '@ndfile/core'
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

export function unknownCodec(name: string): Refusal {
  return new Refusal(`Zarr's readers cannot undo its ${name} as it is stored`, REPACK, true)
}

/** For a variable of which not even one element has a place. */
export function withoutPlace({ type, compression, access }: VariableNode, name: string): Refusal {
  if (type.dtype === 'string') return new Refusal(`${name} has text that is not stored as Zarr stores text`)
  if (compression === 'virtual')
    return new Refusal(`${name} is a virtual dataset`, 'Give its sources as the inputs')
  if (compression && access === 'sequential')
    return new Refusal(`${name} is one compressed stream (${compression})`, REPACK, true)
  if (compression)
    return new Refusal(
      `${name} has no chunks (${compression}) that Zarr's readers would decode to these values`,
      `Take all of it if this is a slice. ${REPACK}`,
      type.dtype !== 'record',
    )
  return new Refusal(
    `${name} has values that are worked out, or put in order, as they are read`,
    `If it is a scaled FITS image, refer to the stored numbers with ${option('unscaled', true)}`,
  )
}

export function misfit(chunks: Shape): Refusal {
  return new Refusal(
    `its bytes do not lie in chunks of ${formatShape(chunks)}`,
    'Take whole rows or whole chunks of the file, and slice further in the reader',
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
