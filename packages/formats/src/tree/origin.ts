import type { Shape } from '@ndfile/core'

export interface Link {
  readonly kind: 'hard' | 'soft' | 'external'
  /** A path. Of a hard link, that of the object's first name. */
  readonly target: string
  readonly file?: string
}

export interface StorageFacts {
  readonly chunks?: Shape
  /** The box that one file of a Zarr store holds, where that is several chunks. */
  readonly shards?: Shape
  /** Where it can grow. Infinity for an axis without a limit. */
  readonly maxShape?: Shape
  /** The bytes that its elements take in the file. */
  readonly storedSize?: number
  readonly link?: Link
}

/** How a file holds a node. The writer of the same format may know more of it, and copy it as it is. */
export interface Origin {
  /** Present where a writer can copy from it. */
  readonly id?: symbol
  /** These take more reading, so they are found on request. */
  facts(): Promise<StorageFacts>
}
