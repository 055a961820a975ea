/** What passes between the page and the worker that reads a file for it. */
import type { DType } from '@ndfile/core'
import type { ReadOptions } from '@ndfile/formats'

export type Source = { readonly name: string } & (
  | { readonly kind: 'file'; readonly file: File }
  | { readonly kind: 'folder'; readonly files: ReadonlyMap<string, File> }
  | { readonly kind: 'served file'; readonly url: string }
  | { readonly kind: 'served folder'; readonly url: string; readonly isListed: boolean }
)

/** The library's options for reading, as far as they are plain data. */
export type Options = Omit<ReadOptions, 'onWarning' | 'signal' | 'headers'>

/** The type of the values as the page gets them. */
export type CellType =
  | {
      readonly dtype: DType
      readonly labels?: Readonly<Record<number, string>>
      readonly characters?: number
    }
  | { readonly columns: readonly (readonly [name: string, type: CellType])[] }

export interface Content {
  readonly type: CellType
  readonly shape: number[]
  /** Whether its last axis is red, green and blue. */
  readonly isPicture?: boolean
}

export interface Description {
  readonly name: string
  readonly attrs: Readonly<Record<string, unknown>>
  /** Absent for a group. */
  readonly content?: Content | 'unreadable'
  /** These two are given only for the group that was asked about. `whole` names the member that stands for it. */
  readonly children?: readonly Description[]
  readonly whole?: string
}

export interface Values {
  /** In row-major order. */
  readonly cells: unknown
  /** Where a drawing of them would mislead. */
  readonly remark?: string
}

/** Tells of the values on show. */
export interface Caption {
  /** The variable and its slice, as NumPy would write them. */
  readonly title: string
  /** The type, shape and axes of the whole variable in its file. */
  readonly facts: string
  /** The slice that the user has chosen. */
  readonly part: string
  /** What is left out, where there is too much to draw. */
  readonly reduced?: string
}

/** In the message with which the worker that lacks the HDF5 library refuses a file. */
export const NEEDS_HDF5 = 'this worker was built without HDF5'

export const EXPORTS = ['npy', 'mat', 'csv'] as const
export type ExportFormat = (typeof EXPORTS)[number]

/** A path starts with a slash. A selection has an index or a colon for each axis of a description's shape. */
export interface Reader {
  /** Gives the file's format, and the path of what to show first. */
  open(
    source: Source,
    options: Options,
    warn: (message: string) => void,
  ): Promise<{ format: string; path: string }>
  describe(path: string): Promise<Description>
  values(path: string, selection?: string): Promise<Values>
  caption(path: string, selection?: string): Promise<Caption>
  /** From now on the variable is shown as this slice of it. */
  choosePart(path: string, part: string): Promise<void>
  /** With nothing left out. */
  export(
    path: string,
    selection: string | undefined,
    format: ExportFormat,
  ): Promise<{ file: File; warnings: string[] }>
  /** Every path below one, for the search. */
  paths(path: string): Promise<string[]>
}
