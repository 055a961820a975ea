/** Decides what an input is. */

import { fromCodes, hasMagic, NdfileError, option } from '@ndfile/core'
import { platform } from '#platform'
import type { Scope } from '../base/scope'
import { type ByteSource, peek } from '../base/source'
import type { Format } from '../format/format'
import { fortran } from '../format/fortran/format'
import { raw } from '../format/raw/format'
import { asksForFortran, checkReadable, FORMATS, formatsNamed, formatWithExtension } from '../format/registry'
import { csv, TEXT_OPTIONS } from '../format/text/format'
import { spool } from '../io/spool'
import type { ReadOptions } from '../ops/options'
import { GZIP_MAGIC } from '../platform/platform'

const HEAD_BYTES = 1024

export interface Detected {
  readonly format: Format
  /** The input, or what its gzip wrapper holds. */
  readonly source: ByteSource
  readonly gzip: boolean
}

export async function unwrapGzip(input: ByteSource, scope: Scope): Promise<ByteSource> {
  return hasMagic(await peek(input, 0, GZIP_MAGIC.length), GZIP_MAGIC)
    ? spool(platform.inflate(input, 'gzip'), scope)
    : input
}

/** The format whose magic number the file has. */
export async function sniff(
  source: ByteSource,
  candidates = FORMATS,
  known?: Uint8Array,
): Promise<Format | undefined> {
  const head = known ?? (await peek(source, 0, HEAD_BYTES))
  return findAsync(candidates, (format) => format.sniff?.(head, source))
}

export async function detect(
  input: ByteSource,
  fileName: string,
  options: ReadOptions,
  scope: Scope,
): Promise<Detected> {
  if (options.from !== undefined) checkReadable(options.from)
  const named = options.from === undefined ? undefined : formatsNamed(options.from)
  const innerName = fileName.replace(/\.gz$/i, '')
  // Raw data may start with any bytes, those of gzip included.
  const source = named?.[0] === raw && innerName === fileName ? input : await unwrapGzip(input, scope)
  const head = await peek(source, 0, HEAD_BYTES)

  const sniffed = await sniff(source, named, head)
  const chosen =
    sniffed ??
    named?.at(-1) ??
    (asksForFortran(options) || options.marker !== undefined ? fortran : undefined) ??
    formatWithExtension(innerName) ??
    (asksForText(options) ? csv : options.dtype === undefined ? undefined : raw)
  if (!sniffed) refuseImpostor(head, chosen === raw || chosen === fortran, named !== undefined)
  if (!chosen && /\.json$/i.test(innerName) && /^\s*[[{]/.test(fromCodes(head.subarray(0, 256))))
    throw new NdfileError('unknown-format', 'this is JSON, which is written but not read.')
  const format = chosen ?? (await findAsync(FORMATS, (candidate) => candidate.guess?.(source, options)))
  if (!format)
    throw new NdfileError(
      'unknown-format',
      `the format is not recognised. Name it with ${option('from')}, or describe raw data with ${option('dtype')}, ${option('shape')} and ${option('offset')}; \`ndfile info\` shows its first bytes.`,
      { cause: new Unrecognised(head, source.size) },
    )

  if (format === raw && !named && source.size >= 16 && /^[\s -~]*\d[\s -~]*$/.test(fromCodes(head))) {
    scope.warn(
      `this looks like text, but with ${option('dtype')} it is read as raw bytes. For a table, add ${option('from', 'csv')}`,
    )
  }
  warnOfUnused(format, options, scope)
  return { format, source, gzip: source !== input }
}

export function warnOfUnused(format: Format, options: ReadOptions, scope: Scope): void {
  const ignored = DESCRIPTIONS.filter((name) => options[name] !== undefined && !format.takes?.includes(name))
  if (ignored.length > 0)
    scope.warn(
      `this is ${format.name}, which has no use for: ${ignored.map((name) => option(name)).join(', ')}. To read it as plain bytes, use ${option('from', 'raw')}`,
    )
  if (options.unpack && !format.takes?.includes('unpack'))
    scope.warn(`this is ${format.name}, and ${option('unpack', true)} is for NetCDF, HDF5 and Zarr`)
}

/** The options that can only be meant for the input. */
const DESCRIPTIONS = [
  'dtype',
  'shape',
  'layout',
  'offset',
  'byteOrder',
  'marker',
  'delimiter',
  'decimal',
  'skipRows',
  'skipFooter',
  'thousands',
  'widths',
  'dates',
  'encoding',
] as const

function asksForText(options: ReadOptions): boolean {
  return TEXT_OPTIONS.some((name) => options[name] !== undefined)
}

/** What was seen of a file that is of no known format. */
export class Unrecognised {
  readonly head: Uint8Array
  readonly size: number

  constructor(head: Uint8Array, size: number) {
    this.head = head
    this.size = size
  }
}

async function findAsync<T>(
  items: readonly T[],
  test: (item: T) => Promise<boolean> | boolean | undefined,
): Promise<T | undefined> {
  for (const item of items) {
    const verdict = test(item)
    if (verdict && (await verdict)) return item
  }
  return undefined
}

/** What often turns up under the name of a data file, and how to get the real one. */
const IMPOSTORS: readonly [start: RegExp, advice: string][] = [
  [/^$/, 'the file is empty (0 bytes). Whatever was to write it did not finish: make or copy it again.'],
  [/^CDF[\cA\cB\cE]/, 'this is classic NetCDF. Name the format netcdf, or none.'],
  [
    /^\xcd(\xf3\0\cA|\xf2\x60\cB)/,
    "this is NASA's Common Data Format, not NetCDF. Convert it with `cdf_to_netcdf`.",
  ],
  [/^\cN\cC\cS\cA/, 'this is HDF4, a different format from HDF5. Convert it with `h4toh5`.'],
  [
    /^# Created by Octave/,
    "this is Octave's own text format, not a .mat file or a plain table. In Octave, save it again with `save -v7`.",
  ],
  [
    /^version https:\/\/git-lfs/,
    'this is a Git LFS pointer, not the data. Run `git lfs pull` to fetch the file.',
  ],
  [
    /^(\xef\xbb\xbf)?\s*(<!--.*?-->\s*)?<(!doctype html|html|head|body)[\s>]/is,
    'this is an HTML page, not the data. A download probably saved a login or preview page: fetch the raw file.',
  ],
]

/** A headerless file may be empty, and one that is declared raw may be anything. */
function refuseImpostor(head: Uint8Array, headerless: boolean, declared: boolean): void {
  if (headerless && (declared || head.length === 0)) return
  const text = fromCodes(head.subarray(0, 256))
  const impostor = IMPOSTORS.find(([start]) => start.test(text))
  if (impostor) throw new NdfileError('unknown-format', impostor[1])
}
