import { concatBytes, encodeUtf8, NdfileError, unsignedBytes } from '@ndfile/core'
import { platform } from '#platform'
import type { Pieces } from '../../base/folder'
import type { ByteSink } from '../../base/sink'
import {
  DEFLATED,
  DIRECTORY_ENTRY,
  type Directory,
  END,
  EXTRA_HEADER,
  FLAGS,
  IN_ZIP64,
  LOCAL_HEADER,
  type Member,
  SIGNATURES,
  STORED,
  ZIP64_END,
  ZIP64_EXTRA,
  ZIP64_FIELDS,
  ZIP64_LOCATOR,
} from './records'

/** 1 January 1980, the earliest date that ZIP has, so that the same arrays give the same bytes. */
const DATE = 0x21
const VERSIONS = { deflate: 20, zip64: 45, madeOnUnix: 0x300 }
/** A regular file that its owner may write and anyone may read. */
const FILE_MODE = 0o100644 * 2 ** 16

type WideField = (typeof ZIP64_FIELDS)[number]

/** The fields that both headers of a member have, and what follows them. */
function describe(
  member: Member,
  wide: readonly WideField[],
): [fields: Record<string, number>, rest: Uint8Array[]] {
  const { name: text, ...numbers } = member
  const name = encodeUtf8(text)
  if (name.length > 0xffff)
    throw new NdfileError('limit', `a name of ${name.length} bytes is too long for ZIP. Give a shorter one.`)
  const values = wide.map((field) => unsignedBytes(member[field], 8))
  const extra = concatBytes(
    wide.length > 0 ? [EXTRA_HEADER.write({ id: ZIP64_EXTRA, length: 8 * wide.length }), ...values] : [],
  )
  const fields = {
    ...numbers,
    ...Object.fromEntries(wide.map((field) => [field, IN_ZIP64])),
    versionNeeded: wide.length > 0 ? VERSIONS.zip64 : VERSIONS.deflate,
    date: DATE,
    nameLength: name.length,
    extraLength: extra.length,
  }
  return [fields, [name, extra]]
}

function localHeader(member: Member, zip64: boolean): Uint8Array {
  const [fields, rest] = describe(member, zip64 ? ['size', 'compressedSize'] : [])
  return concatBytes([LOCAL_HEADER.write({ ...fields, signature: SIGNATURES.localHeader }), ...rest])
}

/** Streams a member of at most `most` bytes, then goes back to fill in its CRC and sizes. */
export async function writeMember(
  sink: ByteSink,
  name: string,
  contents: Pieces,
  most: number,
  level: number | undefined,
): Promise<Member> {
  const method = level === undefined ? STORED : DEFLATED
  const draft: Member = {
    name,
    flags: FLAGS.utf8,
    method,
    crc: 0,
    size: 0,
    compressedSize: 0,
    offset: sink.position,
  }
  // Deflate can grow what it cannot shrink, and the header's length must be settled first.
  const zip64 = most * 1.01 + 1024 >= IN_ZIP64
  await sink.write(localHeader(draft, zip64))

  const start = sink.position
  let [crc, size] = [0, 0]
  async function* summed(): AsyncGenerator<Uint8Array> {
    for await (const piece of contents) {
      crc = platform.crc32(piece, crc)
      size += piece.length
      yield piece
    }
  }
  await sink.writeAll(level === undefined ? summed() : platform.deflate(summed(), 'raw', level))

  const member = { ...draft, crc, size, compressedSize: sink.position - start }
  await sink.patch(member.offset, localHeader(member, zip64))
  return member
}

/** The entries of an `old` directory come first, byte for byte: they may hold what we do not understand. */
export async function writeDirectory(
  sink: ByteSink,
  members: readonly Member[],
  old?: Directory,
): Promise<void> {
  const { shift = 0, comment = new Uint8Array(0) } = old ?? {}
  const count = (old?.members.length ?? 0) + members.length
  const directoryOffset = sink.position - shift
  const versionMadeBy = VERSIONS.madeOnUnix | VERSIONS.zip64
  if (old) await sink.write(old.bytes)
  for (const placed of members) {
    const member = { ...placed, offset: placed.offset - shift }
    const [fields, rest] = describe(
      member,
      ZIP64_FIELDS.filter((field) => member[field] >= IN_ZIP64),
    )
    const entry = DIRECTORY_ENTRY.write({
      ...fields,
      signature: SIGNATURES.directoryEntry,
      versionMadeBy,
      externalAttributes: FILE_MODE,
    })
    await sink.writeAll([entry, ...rest])
  }

  const endOffset = sink.position - shift
  const directorySize = endOffset - directoryOffset
  if (count >= 0xffff || endOffset >= IN_ZIP64) {
    await sink.writeAll([
      ZIP64_END.write({
        signature: SIGNATURES.zip64End,
        // The size counts from the end of its own field.
        remainingSize: ZIP64_END.size - 12,
        versionMadeBy,
        versionNeeded: VERSIONS.zip64,
        entriesOnDisk: count,
        entries: count,
        directorySize,
        directoryOffset,
      }),
      ZIP64_LOCATOR.write({ signature: SIGNATURES.zip64Locator, endOffset, disks: 1 }),
    ])
  }
  const entries = Math.min(count, 0xffff)
  await sink.write(
    END.write({
      signature: SIGNATURES.end,
      entriesOnDisk: entries,
      entries,
      directorySize: Math.min(directorySize, IN_ZIP64),
      directoryOffset: Math.min(directoryOffset, IN_ZIP64),
      commentLength: comment.length,
    }),
  )
  await sink.write(comment)
}
