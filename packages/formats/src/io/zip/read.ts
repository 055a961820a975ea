/** Reads through the directory alone: a streaming writer leaves the sizes in the local headers empty. */

import { checkLimit, decodeUtf8, NdfileError, option, quote, readUnsigned, toHex } from '@ndfile/core'
import { platform } from '#platform'
import { AT_ONCE } from '../../base/parallel'
import { type ByteSource, checkRange, peek, readInPieces, windowOf } from '../../base/source'
import { type Inflater, inflatePrefix } from '../inflate'
import {
  DIRECTORY_ENTRY,
  type Directory,
  END,
  EXTRA_HEADER,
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

function damaged(problem: string): NdfileError {
  return new NdfileError('corrupt', `the archive is damaged: ${problem}. Restore it from a good copy.`)
}

export async function readDirectory(source: ByteSource): Promise<Directory> {
  const { start, size, entries, shift, comment } = await findDirectory(source)
  checkRange(source, start, size, "the archive's directory")
  const bytes = await peek(source, start, size)
  const members: Member[] = []
  for (let at = 0; at < bytes.length; ) {
    const entry = at + DIRECTORY_ENTRY.size <= bytes.length ? DIRECTORY_ENTRY.read(bytes, at) : undefined
    if (entry?.signature !== SIGNATURES.directoryEntry)
      throw damaged(`there is no directory entry at byte ${start + at}`)
    const extraAt = at + DIRECTORY_ENTRY.size + entry.nameLength
    const name = decodeName(bytes.subarray(at + DIRECTORY_ENTRY.size, extraAt))
    const wide = findExtra(bytes.subarray(extraAt, extraAt + entry.extraLength), ZIP64_EXTRA)
    ZIP64_FIELDS.filter((field) => entry[field] === IN_ZIP64).forEach((field, i) => {
      if (wide && 8 * i + 8 <= wide.length) entry[field] = readUnsigned(wide, 8 * i, 8)
    })
    const { flags, method, crc, size, compressedSize, offset } = entry
    checkLimit(
      'variables',
      members.push({ name, flags, method, crc, size, compressedSize, offset: offset + shift }),
    )
    at = extraAt + entry.extraLength + entry.commentLength
  }
  // Some writers let a count of over 65535 wrap or stick, so only a shortfall proves damage.
  if (members.length < entries) throw damaged(`its directory lists ${members.length} of ${entries} members`)
  return { members, start, shift, bytes, comment }
}

/** The upper half of code page 437. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0'

/** ZIP's own encoding is code page 437, but many tools write UTF-8 without saying so. */
function decodeName(bytes: Uint8Array): string {
  return (
    decodeUtf8(bytes) ?? Array.from(bytes, (byte) => CP437[byte - 128] ?? String.fromCharCode(byte)).join('')
  )
}

function findExtra(extras: Uint8Array, wanted: number): Uint8Array | undefined {
  for (let at = 0; at + EXTRA_HEADER.size <= extras.length; ) {
    const { id, length } = EXTRA_HEADER.read(extras, at)
    at += EXTRA_HEADER.size + length
    if (id === wanted) return extras.subarray(at - length, at)
  }
  return undefined
}

const ZIP64_RECORDS = ZIP64_END.size + ZIP64_LOCATOR.size
const LONGEST_COMMENT = 0xffff

async function findDirectory(
  source: ByteSource,
): Promise<Pick<Directory, 'start' | 'shift' | 'comment'> & { size: number; entries: number }> {
  // Nearly every archive ends with its end record; look further only for one with a comment.
  for (const comment of [0, LONGEST_COMMENT]) {
    const tailStart = Math.max(source.size - ZIP64_RECORDS - END.size - comment, 0)
    const tail = await peek(source, tailStart, source.size)
    for (let at = tail.length - END.size; at >= Math.max(tail.length - END.size - comment, 0); at--) {
      if (readUnsigned(tail, at, 4) !== SIGNATURES.end) continue
      const isZip64 =
        at >= ZIP64_RECORDS && readUnsigned(tail, at - ZIP64_LOCATOR.size, 4) === SIGNATURES.zip64Locator
      const endAt = isZip64 ? at - ZIP64_RECORDS : at
      const { disk, entries, directorySize, directoryOffset } = (isZip64 ? ZIP64_END : END).read(tail, endAt)
      if (disk !== 0)
        throw new NdfileError(
          'unsupported',
          'this is one part of a split archive. Join the parts with `zip -s 0`.',
        )
      const start = tailStart + endAt - directorySize
      if (start < directoryOffset)
        throw damaged(`its directory should be at byte ${directoryOffset}, and is at ${start}`)
      const remark = tail.subarray(at + END.size, at + END.size + END.read(tail, at).commentLength)
      return { start, size: directorySize, entries, shift: start - directoryOffset, comment: remark }
    }
  }
  const head = await peek(source, 0, 4)
  if (head[0] === 0x50 && (head[1] ?? 0x4b) === 0x4b) {
    throw new NdfileError(
      'truncated',
      'the directory at the end of the archive is missing. The file is cut short: copy or download it again.',
    )
  }
  throw new NdfileError(
    'unknown-format',
    `not a .npz file: it should start with 50 4b, and starts with ${toHex(head, ' ')}. If it is another format, name that with ${option('from')}.`,
  )
}

/** The contents of a stored or deflated member. */
export async function openMember(
  archive: ByteSource,
  member: Member,
  inflater: Inflater,
): Promise<ByteSource> {
  checkRange(archive, member.offset, LOCAL_HEADER.size, "a member's header")
  // With a byte more than this name can take, so that a longer one shows.
  const bytes = await peek(archive, member.offset, LOCAL_HEADER.size + 3 * member.name.length + 1)
  const header = LOCAL_HEADER.read(bytes)
  if (header.signature !== SIGNATURES.localHeader)
    throw damaged(`there is no member at byte ${member.offset}`)
  // No checksum covers the directory, so this copy of the name is all that shows damage to it.
  const name = decodeName(bytes.subarray(LOCAL_HEADER.size, LOCAL_HEADER.size + header.nameLength))
  if (name.replaceAll('\\', '/') !== member.name.replaceAll('\\', '/'))
    throw damaged(
      `its directory calls this member ${quote(member.name)}, and the member's own header ${quote(name)}`,
    )
  const start = member.offset + LOCAL_HEADER.size + header.nameLength + header.extraLength
  const stored = windowOf(archive, start, member.compressedSize, 'a member')
  if (member.method === STORED && member.size !== member.compressedSize)
    throw damaged('a stored member has two sizes')
  return verified(
    member.method === STORED
      ? stored
      : inflater.open(stored, 'raw', member.size, await inflatePrefix(stored, 'raw')),
    member.crc,
  )
}

/** Keeps a CRC of all that has been read without a gap, and checks it when that is the whole member. */
function verified(source: ByteSource, expected: number): ByteSource {
  let [covered, crc] = [0, 0]
  function add(offset: number, bytes: Uint8Array): void {
    if (offset <= covered && covered < offset + bytes.length) {
      crc = platform.crc32(bytes.subarray(covered - offset), crc)
      covered = offset + bytes.length
    }
    if (covered === source.size && crc !== expected) {
      throw damaged(`this member's CRC-32 should be ${expected.toString(16)}, and is ${crc.toString(16)}`)
    }
  }
  // A stream runs ahead by itself, though not far.
  const [pieceBytes, ahead] = source.sequential ? [2 ** 20, 1] : [2 ** 22, AT_ONCE]
  // Only reads that come in order keep the CRC going.
  return {
    ...source,
    local: false,
    held(offset, length) {
      const bytes = source.held?.(offset, length)
      if (bytes) add(offset, bytes)
      return bytes
    },
    read: (offset, into) => readInPieces(source, offset, into, pieceBytes, ahead, add),
  }
}
