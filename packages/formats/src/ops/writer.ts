/** What a format supplies in order to be written. */

import type { AttributeValue, ByteOrder, DataType, Layout, TextEncoding } from '@ndfile/core'
import type { Folder, FolderSink } from '../base/folder'
import type { Scope } from '../base/scope'
import type { ByteSink } from '../base/sink'
import type { GroupNode, TreeNode, VariableNode } from '../tree/nodes'
import type { FittedGroup } from './fitted'
import type { EncodeOptions, TargetName } from './options'

export interface Writable {
  readonly name: TargetName
  writer(): Promise<Writer>
}

export interface Writer {
  readonly capacity: Capacity
  /** Whether it goes back to patch what it wrote. */
  readonly seeks: boolean
  /** Why an array is too large for `write`, which refuses it too. */
  tooLarge?(variable: VariableNode): string | undefined
  /** Takes a tree that has been fitted to `capacity`. */
  write(root: FittedGroup, sink: ByteSink, options: EncodeOptions, scope: Scope): Promise<void>
  /** Of a format that is a folder. `write` then gives a ZIP archive of it. */
  readonly folder?: FolderWriter
}

export interface FolderWriter {
  write(root: FittedGroup, folder: FolderSink, options: EncodeOptions, scope: Scope): Promise<void>
  /** The first thing in a folder that is not of this format. */
  strangerIn(folder: Required<Folder>): Promise<string | undefined>
  /** The names of the files that make a folder one of this format. */
  readonly marks: readonly string[]
}

/** What a format can hold. `fit` adapts any tree to it, and reports or refuses the difference. */
export interface Capacity {
  /** `sequence`: arrays without names. `paths`: named arrays, with no groups. */
  readonly structure: 'sequence' | 'paths' | 'tree'
  /** Absent, each array keeps its own. */
  readonly layout?: { readonly only: Layout } | { readonly preferred: Layout }
  /** Whether the writer goes chunk by chunk, and so takes each array in the layout that it has. */
  readonly readsInAnyOrder?: boolean
  /** Absent, either will do. */
  readonly byteOrder?: ByteOrder
  /** Text in any other encoding is converted to the first. */
  readonly encodings: readonly TextEncoding[]
  readonly variableLengthText?: boolean
  /** Whether a NUL ends variable-length text, so that text with one needs a fixed width. */
  readonly nulEndsText?: boolean
  readonly enumLabels?: boolean
  readonly compresses?: boolean
  /** Whether a record is written as it lies, even with bit fields or overlapping ones. */
  readonly anyRecordLayout?: boolean
  /** Whether a record array is written as a group with an array for each field. */
  readonly recordsAsGroups?: boolean
  /** Whether a sparse matrix is written as one, and not as a group of its arrays. */
  readonly keepsSparse?: boolean
  /** The type for the values of a sparse matrix, where those have fewer types than an array. */
  sparseType?(type: DataType): DataType
  /** Why an array cannot be held whatever its type, with the remedy. */
  refuses?(variable: VariableNode): string | undefined
  /** The group to write in place of a list, if there is one. */
  regroups?(list: GroupNode, scope: Scope): Promise<GroupNode | undefined>
  refusesGroup?(group: GroupNode, options: EncodeOptions): string | undefined
  /** Of a format without groups: the arrays that cannot stand beside the rest, each with the reason. */
  misfits?(root: FittedGroup): Promise<Map<string, string>>
  /** The nearest type that the format has, for one that is neither text nor a record. */
  nearestType(type: DataType): DataType | undefined
  /** Whether an array of strings can be written as a cell, as the option `strings` may ask. */
  readonly textCells?: boolean
  /** The last step for an array of text, where the format's readers differ over it. `note` reports that. */
  fitText?(
    strings: VariableNode,
    options: EncodeOptions,
    note: (topic: string) => void,
    scope: Scope,
  ): Promise<VariableNode>
  /** Absent, the format has no attributes. */
  holdsAttribute?(name: string, value: AttributeValue, owner: TreeNode, path: string): boolean
  /** Absent, any name will do. */
  readonly names?: { valid(name: string): string; readonly maxLength?: number }
  /** Whether the writer takes a node from its `origin` as it is, so that it needs no fitting. */
  copies?(node: TreeNode, options: EncodeOptions): Promise<boolean>
  /** The root to write for a sparse matrix that was chosen alone. */
  loneSparse?(matrix: GroupNode): Promise<GroupNode>
}
