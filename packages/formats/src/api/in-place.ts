/** What a conversion to references asks of its options and inputs. */
import { NdfileError, option } from '@ndfile/core'
import type { Input } from '../io/options'
import type { TransformOptions, WriteOptions } from '../ops/options'
import { type OpenedInput, originOf } from './input'

const CHANGING = ['as', 'add', 'scale', 'pairs', 'unpack', 'outByteOrder', 'outLayout'] as const

function copyInstead(): string {
  return `copy it with ${option('to', 'zarr')}`
}

export function checkNothingChanges(options: TransformOptions & WriteOptions & { unpack?: boolean }): void {
  const given = CHANGING.find((name) => options[name] !== undefined && options[name] !== false)
  if (given)
    throw new NdfileError(
      'usage',
      `references show the bytes as they lie, so ${option(given)} cannot be applied. Leave that to the reader, or ${copyInstead()}.`,
    )
}

function whyNot(input: Input, { format, gzip, source }: OpenedInput): string {
  if (format.name.startsWith('zarr')) return 'it is a Zarr store already. Open it as it is'
  if (isText(format.name)) return 'its numbers are text. Convert it to .npy first'
  if (gzip) return 'it is compressed with gzip. Unpack it first'
  if (originOf(input) === undefined)
    return 'it has no path that another program could open. Save it as a file first'
  return source?.addressOf
    ? 'its URL has a query, which may be a key and is never written down. Give a URL without one'
    : 'its server does not give ranges of it. Download it first'
}

function isText(format: string): boolean {
  return format === 'csv' || format === 'tsv'
}

export async function checkInPlace(input: Input, opened: OpenedInput): Promise<void> {
  const { format, source } = opened
  if (!format.name.startsWith('zarr') && !isText(format.name) && (await source?.addressOf?.(0, 0))) return
  throw new NdfileError(
    'unsupported',
    `it cannot be referenced, since ${whyNot(input, opened)}, or ${copyInstead()}.`,
  )
}
