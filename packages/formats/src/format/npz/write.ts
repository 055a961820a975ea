import type { ByteSink } from '../../base/sink'
import type { Member } from '../../io/zip/records'
import { writeDirectory, writeMember } from '../../io/zip/write'
import { arraysOf, type FittedGroup } from '../../ops/fitted'
import { compressionLevel, type EncodeOptions } from '../../ops/options'
import type { Capacity } from '../../ops/writer'
import { byteLengthOf } from '../../storage/strided'
import { formatHeader } from '../npy/header'
import { npyBytes, capacity as npyCapacity } from '../npy/write'
import { asScipySparse } from './scipy-sparse'

export const capacity: Capacity = {
  ...npyCapacity,
  structure: 'paths',
  compresses: true,
  // Python's zipfile cuts a name at its first NUL, and UTF-8 has no lone surrogates.
  names: { valid: (name) => name.replace(/\0|\p{Surrogate}/gu, '_') },
  loneSparse: asScipySparse,
}

export const seeks = true

export async function writeArrays(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
): Promise<Member[]> {
  const members: Member[] = []
  for await (const [name, variable] of arraysOf(root)) {
    const size = formatHeader(variable).length + byteLengthOf(variable)
    members.push(await writeMember(sink, `${name}.npy`, npyBytes(variable), size, compressionLevel(options)))
  }
  return members
}

export async function write(root: FittedGroup, sink: ByteSink, options: EncodeOptions): Promise<void> {
  await writeDirectory(sink, await writeArrays(root, sink, options))
}
