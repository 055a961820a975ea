/**
 * A shell pattern with no output after it puts an input where the output belongs. This tells such a
 * file from an old output, as far as its content and name can.
 */

import { advice, hasMagic, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import { type ByteSource, readUpTo } from '../base/source'
import type { Format, Target } from '../format/format'
import { fortran } from '../format/fortran/format'
import { mat } from '../format/mat/format'
import { raw } from '../format/raw/format'
import { asksForFortran, FORMATS, formatsNamed, formatWithExtension } from '../format/registry'
import { csv, tsv } from '../format/text/format'
import { labelOf } from '../io/label'
import type { Input } from '../io/options'
import type { ReadOptions, WriteOptions } from '../ops/options'
import { GZIP_MAGIC, type StoredFile } from '../platform/platform'
import { LOCK_WAIT_MS } from './append/options'
import { sniff } from './detect'
import { extensionOf, usualExtension } from './file-names'
import { openSource } from './input'

const HEAD_BYTES = 2 ** 12

export function nameTheOutput(): string {
  return advice({
    program: 'Give another output, or convert each input by itself.',
    shell:
      'To convert each input to its own file, use --out-dir DIR. To write one file, name it with -o FILE.',
  })
}

function isLocation(input: Input): input is string | URL {
  return typeof input === 'string' || input instanceof URL
}

/** The regular file at a location, if there is one. Nothing is opened. */
export function storedFile(location: Input): StoredFile | undefined {
  return isLocation(location) ? platform.storedFile(location) : undefined
}

/** Numbered names, such as fort.10 and fort.11, count as having one extension. */
export function sharesExtension(output: string | URL, inputs: readonly Input[]): boolean {
  const kindOf = (path: string | URL): string => extensionOf(path).replace(/^\.\d+/, '.0')
  return inputs.some((input) => isLocation(input) && kindOf(input) === kindOf(output))
}

interface Evidence {
  readonly head: Uint8Array
  /** What the magic number says. No writer wraps its output in gzip, so that is a kind of its own. */
  readonly marked?: Format | 'gzip'
  /** What the content looks like, where it has no magic number. */
  readonly guessed?: Format
}

function examine(file: Input): Promise<Evidence> {
  const judge = async (source: ByteSource): Promise<Evidence> => {
    const head = await readUpTo(source, 0, HEAD_BYTES)
    const marked = hasMagic(head, GZIP_MAGIC) ? 'gzip' : await sniff(source)
    // Zeros would be followed to their end, as empty Fortran records.
    if (marked || head.every((byte) => byte === 0)) return { head, marked }
    for (const format of FORMATS) if (await format.guess?.(source, {})) return { head, guessed: format }
    return { head }
  }
  // A file that cannot be read is judged by its name.
  return Scope.run({ onWarning: () => {} }, async (scope) => judge(await openSource(file, {}, scope))).catch(
    () => ({
      head: new Uint8Array(),
    }),
  )
}

function isText(format: Target | undefined): boolean {
  return format === csv || format === tsv
}

/** The versions of MAT are one family, and so are the kinds of text. */
function familyOf(format: Target | 'gzip' | undefined): string | undefined {
  if (format === undefined || format === 'gzip') return format
  return usualExtension(isText(format) ? csv : format)
}

function nameStandsFor(target: Target, output: string | URL, options: ReadOptions): boolean {
  const extensions = [usualExtension(target), ...target.extensions, ...(target.outputExtensions ?? [])]
  if (extensions.includes(extensionOf(output))) return true
  return target === fortran && asksForFortran(options) && !formatWithExtension(String(output))
}

/** `suspect` is for a file that is named like the inputs, which gets no benefit of the doubt. */
function holdsTarget(
  { head, marked, guessed }: Evidence,
  output: string | URL,
  target: Target,
  options: ReadOptions & WriteOptions,
  suspect: boolean,
): boolean {
  const written = formatsNamed(target.name)
  const isTarget = (format: Format | 'gzip'): boolean =>
    suspect ? written.some((one) => one === format) : familyOf(format) === familyOf(target)
  const fits = nameStandsFor(target, output, options)
  // Only its name tells NetCDF-4 from other HDF5.
  if (marked) return target.name === 'netcdf' && marked === written[0] ? fits : isTarget(marked)
  if (suspect && isText(target)) {
    const isDelimited = options.outDelimiter !== undefined || head.includes(target === csv ? 0x2c : 0x09)
    return fits || (isText(guessed) && isDelimited)
  }
  const named = formatWithExtension(String(output))
  if (named) return isTarget(named)
  if (target === mat || written[0]?.sniff) return false
  if (!suspect) return true
  // Raw data can look like anything.
  if (target === raw) return !guessed || (fits && options.dtype !== undefined)
  return guessed ? isTarget(guessed) : fits
}

function areAlike(first: Evidence, second: Evidence, namedAlike: boolean): boolean {
  if (first.marked || second.marked) return familyOf(first.marked) === familyOf(second.marked)
  return namedAlike || (first.guessed !== undefined && familyOf(first.guessed) === familyOf(second.guessed))
}

/** What was appended between reading a file and replacing it would be lost. */
export async function holdIfInput(
  inputs: readonly Input[],
  output: string | URL,
  scope: Scope,
): Promise<void> {
  const id = storedFile(output)?.id
  if (id === undefined || !inputs.some((input) => storedFile(input)?.id === id)) return
  const label = labelOf(output)
  await at(label, () => platform.keepWritersOut?.(output, LOCK_WAIT_MS, scope.within(label)))
}

/** Replacing a store would remove an input that is only a part of it. */
async function refuseInputsInside(inputs: readonly Input[], output: string | URL): Promise<void> {
  const folders = await platform.loadFolders()
  const inside = inputs.filter(isLocation).find((input) => folders.holds(output, input))
  if (inside !== undefined)
    throw new NdfileError(
      'usage',
      `${output}: the input ${inside} lies inside it, and would go with it. Give another output.`,
    )
}

/** Refuses, whatever `force` says, to replace a file that is more likely an input than an old output. */
export async function protectInputs(
  inputs: readonly Input[],
  output: string | URL,
  target: Target,
  options: ReadOptions & WriteOptions,
): Promise<void> {
  if (target.name.startsWith('zarr')) await refuseInputsInside(inputs, output)
  const existing = storedFile(output)
  if (!existing?.size || inputs.length === 0) return
  if (target.name === 'references' && inputs.some((input) => storedFile(input)?.id === existing.id))
    throw new NdfileError(
      'usage',
      `${output}: references hold no data, so they cannot replace their input. Give another output.`,
    )
  const evidence = await examine(output)
  const suspect = sharesExtension(output, inputs)
  if (holdsTarget(evidence, output, target, options, suspect)) return
  if (inputs.length === 1) {
    // One input may replace a file of any format, unless the two look like what a pattern matched.
    const input = storedFile(inputs[0])
    if (!input || input.id === existing.id || nameStandsFor(target, output, options)) return
    if (!areAlike(await examine(inputs[0]), evidence, suspect)) return
  }
  throw new NdfileError(
    'usage',
    `${output}: the file exists and is not ${target.name}, so it may be one more input, and is not replaced. ${nameTheOutput()} If it is not needed, remove it first.`,
  )
}
