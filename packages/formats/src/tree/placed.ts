/** Where the bytes of a variable lie, for a reader that fetches them without us. */
import type { DataType } from '@ndfile/core'
import type { Address } from '../base/source'
import type { Region } from './region'

/** A value is the stored number, plus `zero`, in another type. */
export interface Decoding {
  readonly from: DataType
  readonly to: DataType
  readonly zero?: number
  /** Gives the stored bytes of values. */
  undo(values: Uint8Array): Uint8Array
}

export interface Placed extends Address {
  readonly length: number
  /** The steps of `storage/codecs`, in the order in which they were applied. */
  readonly codecs: readonly { readonly name: string }[]
  /** The bytes that result once those are undone. */
  readonly size: number
  readonly decoding?: Decoding
}

/**
 * The run of a file that holds a region and nothing else, or the chunk that starts with it.
 * It gives nothing where there is no such run. All that is `unwritten` of one variable has one value.
 */
export type Place = (region: Region) => Promise<Placed | 'unwritten' | undefined>
