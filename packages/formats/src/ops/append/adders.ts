/** How a format is appended to. What it learns of a file on opening stays true until an append fails. */

import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { Transaction } from '../../base/transaction'
import type { VariableNode } from '../../tree/nodes'
import type { FittedGroup } from '../fitted'
import type { EncodeOptions, ReadOptions } from '../options'

export type GrowOptions = ReadOptions & EncodeOptions

export interface ArrayAdder {
  /** The names at the top of the file. Absent where an array is known by its place, or a repeat gets a number. */
  readonly names?: readonly string[]
  /** Whether a name that is taken may still be a group to add to. */
  readonly entersGroups?: boolean
  /** How to write more so that it matches. */
  readonly settings?: EncodeOptions
  /** Takes a tree that has been fitted to the format. */
  add(file: Transaction, root: FittedGroup, options: EncodeOptions): Promise<void>
}

export interface AddsArrays {
  arrayAdder(source: ByteSource, options: GrowOptions, scope: Scope): Promise<ArrayAdder>
}

export interface Rows {
  readonly variable: VariableNode
  /** Plain JS values have no dtype of their own, and take the file's where that keeps them exact. */
  readonly untyped: boolean
}

export type RowAdder = (file: Transaction, rows: Rows) => Promise<void>

export interface AddsRows {
  rowAdder(source: ByteSource, options: GrowOptions, scope: Scope): Promise<RowAdder>
}
