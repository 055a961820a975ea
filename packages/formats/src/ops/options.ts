/** The options of the public functions. Each mirrors a flag of the command line. */

import type { ByteOrder, Layout, Shape, Slice, TypeSpec } from '@ndfile/core'
import type { CommonOptions } from '../base/scope'
import type { ByteSource } from '../base/source'
import type { RemoteOptions } from '../io/options'

/** A format, as `file.format` reports it. */
export type FormatName =
  | 'npy'
  | 'npz'
  | 'mat4'
  | 'mat5'
  | 'mat73'
  | 'hdf5'
  | 'netcdf'
  | 'zarr2'
  | 'zarr3'
  | 'fits'
  | 'fortran'
  | 'raw'
  | 'csv'
  | 'tsv'

/** A format to write. `mat` is level 5, or v7.3 where a variable needs it; `zarr` is version 2. */
export type TargetName = FormatName | 'mat' | 'zarr' | 'json' | 'references'

export type Access = 'sequential' | 'direct' | 'stream'
export type MarkerSize = 2 | 4 | 8

/** Describes a Fortran file, whether it is read or written. */
export interface FortranOptions {
  /** Fortran declarations, and the statements that write or read the file. */
  spec?: string
  /** Default: `direct` where `recl` is given, else `sequential`. */
  access?: Access
  /** The bytes in each record of direct access. */
  recl?: number
}

/** Describes an input. */
export interface ReadOptions extends CommonOptions, FortranOptions, RemoteOptions {
  /** The format, where its magic bytes and extension should not decide. */
  from?: FormatName | 'mat' | 'zarr'
  /** The type of a raw file's elements, or of every Fortran record. */
  dtype?: TypeSpec
  /** One length may be -1. */
  shape?: Shape | string
  layout?: Layout
  /** Bytes to pass over at the start. */
  offset?: number
  /** For types that name none. Default: little, or what a Fortran file's markers show. */
  byteOrder?: ByteOrder
  /** The bytes in a Fortran record marker. Default: detected among 4 and 8. */
  marker?: MarkerSize
  /** Of text: one character, `tab` or `whitespace`. This and the next are detected where they are not given. */
  delimiter?: string
  decimal?: '.' | ','
  /** Whether the first row names the columns. */
  header?: boolean
  /** Lines to pass over at the start. */
  skipRows?: number
  /** Lines to pass over at the end. Where it is given, no footer is looked for. */
  skipFooter?: number
  /** The mark that groups the digits of numbers: one character, or `space`. */
  thousands?: string
  /** The characters in each column, for text without a delimiter. */
  widths?: readonly number[] | string
  /** Reads columns of dates as datetime64. With `true`, the dates must show whether the day or the month is first. */
  dates?: boolean | 'iso' | 'dmy' | 'mdy'
  /** Any label that `TextDecoder` knows. */
  encoding?: string
  /** `false` takes `"` as an ordinary character. */
  quotes?: boolean
  /** Gives the stored values of a FITS file, without BSCALE, BZERO, BLANK, TSCAL or TZERO applied. */
  unscaled?: boolean
  /**
   * Reads NetCDF, HDF5 or Zarr as netCDF4-python does: applies `scale_factor`, `add_offset` and `_Unsigned`, with NaN for
   * what `_FillValue`, `missing_value` or `valid_range` masks.
   */
  unpack?: boolean
  /**
   * Lets an HDF5 file lead to other files: external links, external storage and virtual sources. In a Zarr store,
   * follows symbolic links that lead outside it.
   */
  followExternal?: boolean
}

/** What a reader is given. */
export interface OpenOptions extends ReadOptions, Pick<TransformOptions, 'lossy'> {
  /** The path or URL of the file, where it has one. */
  readonly location?: string
  /** Whether bools, which have no value to spare, become int8 where some are undefined. That takes a pass. */
  readonly widensForUndefined?: boolean
  /** Whether a NetCDF-4 file has the variables and shapes that NetCDF gives it, as with `unpack`, and not HDF5's. */
  readonly readsAsNetcdf?: boolean
  /** Whether its bytes are to be referenced, and so must have an address and stay as they are stored. */
  readonly staysInPlace?: boolean
  /** Opens a file that this one names. It closes with this one. */
  openBeside(name: string): Promise<{ source: ByteSource; options: OpenOptions }>
}

/** Chooses and changes variables, in the order of these fields. */
export interface TransformOptions {
  /** Names or glob patterns. A group brings all that it holds. */
  var?: string | readonly string[]
  slice?: Slice
  /** Counts elements in C order. One length may be -1. */
  reshape?: Shape | string
  /** Reverses the axes. */
  transpose?: boolean
  /** Added in float64. */
  add?: number
  /** Multiplied in float64, after `add`. */
  scale?: number
  /** Takes a last axis of 2 as real and imaginary parts. */
  pairs?: boolean
  as?: TypeSpec
  /** Allows values to change beyond the rounding of floats by `as`. */
  lossy?: boolean
}

export interface Progress {
  /** Bytes of array data written so far, before compression. */
  done: number
  total: number
  /** The variable being written. */
  name: string
}

/** Describes an output. */
export interface EncodeOptions extends CommonOptions, FortranOptions {
  /** The name of the one variable being written. */
  name?: string
  /** Where the format has a choice. */
  outLayout?: Layout
  /** Where the format has a choice. */
  outByteOrder?: ByteOrder
  /** The bytes in a Fortran record marker. Default 4. */
  outMarker?: MarkerSize
  /** Of text: one character, `tab` or `space`. */
  outDelimiter?: string
  /** `false` writes text as it is, even where a spreadsheet would run it as a formula. */
  formulaGuard?: boolean
  /** How an array of strings goes into .mat: as one char array (the default), or as a cell with one for each. */
  strings?: 'char' | 'cell'
  compress?: boolean
  /** 0 to 9. Implies `compress`. */
  level?: number
  /** The shape of the chunks of HDF5 or Zarr, for the arrays with as many axes. */
  chunks?: Shape | string
  /** The shape of Zarr 3's shards, each a file of several chunks. */
  shards?: Shape | string
  /** How Zarr's chunks are compressed. Default `blosc`. */
  codec?: 'gzip' | 'zstd' | 'blosc'
  /** Allows values to change where the format has no type that holds them. */
  lossy?: boolean
  /** Leaves out, with a warning, what cannot be read or cannot be held. */
  skipUnsupported?: boolean
  onProgress?: (progress: Progress) => void
}

export interface WriteOptions extends EncodeOptions {
  /** Waits until the file is on the disk. Replacing a file always does. */
  sync?: boolean
}

/** Within a tenth of zlib's default size on numeric data, in a fraction of its time. */
const DEFAULT_LEVEL = 2

/** The deflate level asked for, or `undefined` for no compression. */
export function compressionLevel({ compress, level }: EncodeOptions): number | undefined {
  return compress === false ? undefined : (level ?? (compress ? DEFAULT_LEVEL : undefined))
}
