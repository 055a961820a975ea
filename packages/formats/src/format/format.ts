import type { Scope } from '../base/scope'
import type { ByteSource } from '../base/source'
import type { AddsArrays, AddsRows } from '../ops/append/adders'
import type { FormatName, OpenOptions, ReadOptions } from '../ops/options'
import type { Writable } from '../ops/writer'
import type { GroupNode } from '../tree/nodes'

/** Something that can be written. Readers and writers load on first use, which keeps start-up short. */
export interface Target extends Writable {
  /** With the dot, in lower case. */
  readonly extensions: readonly string[]
  /** Extensions that choose it for output, and say nothing of an input. */
  readonly outputExtensions?: readonly string[]
  /** Present where a file can take more arrays. */
  addsArrays?(): Promise<AddsArrays>
  /** Present where an array can grow along its first axis. */
  addsRows?(): Promise<AddsRows>
}

/** An entry of the registry. */
export interface Format extends Target {
  readonly name: FormatName
  /** Whether a file that starts with these bytes has the format's magic number. */
  sniff?(head: Uint8Array, source: ByteSource): boolean | Promise<boolean>
  /** For a format without one: whether the file looks like it. Asked only when nothing else has decided. */
  guess?(source: ByteSource, options: ReadOptions): Promise<boolean>
  /** The options that describe a file of this format. Most formats describe themselves. */
  readonly takes?: readonly (keyof ReadOptions)[]
  /** Whether the source's byte order is a choice that a conversion should keep. */
  readonly keepsByteOrder?: boolean
  /** Whether the programs that use such a file take the kernel's lock on it. */
  readonly isLocked?: boolean
  reader(): Promise<Reader>
}

export interface Reader {
  /** Reads no more than it takes to know that the file is of this format. */
  open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode>
  /** Checks the sums that reading the variables does not, and gives those that fail. */
  verify?(source: ByteSource, scope: Scope): Promise<{ name: string; problem: string }[]>
}
