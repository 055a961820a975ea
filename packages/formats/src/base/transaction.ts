import type { ByteSink } from './sink'
import type { ByteStore } from './store'

/** A change to a file that happens whole or not at all. */
export interface Transaction {
  /** The file with the changes so far. It is empty where there is no file yet. */
  readonly store: ByteStore
  /** Writes a whole new file to take this one's place. `store` is the old one until that is done. */
  replace(write: (sink: ByteSink) => Promise<void>): Promise<void>
  /** Moves any bytes after `end` into a file of their own. It comes before all other changes. */
  setTailAside(end: number): Promise<void>
}
