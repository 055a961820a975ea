import type { ReadOptions, TargetName, WriteOptions } from '../../ops/options'

export interface AppendOptions
  extends WriteOptions,
    Pick<ReadOptions, 'dtype' | 'shape' | 'offset' | 'byteOrder' | 'marker' | 'delimiter' | 'header'> {
  /** For a file that is not there yet, or has no magic number. Default: what its extension stands for. */
  format?: TargetName
  /** Milliseconds to wait for another writer. Default 15,000. */
  lockTimeout?: number
}

export const LOCK_WAIT_MS = 15_000
