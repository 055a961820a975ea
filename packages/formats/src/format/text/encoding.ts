/** The parser reads UTF-8. Text in any other encoding is converted to that first. */
import { encodeUtf8, fromCodes, hasMagic, NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { type ByteSource, piecesOf, readUpTo, windowOf } from '../../base/source'
import { spool } from '../../io/spool'

export const LEGACY_ENCODING = 'windows-1252'

const UTF8_MARK = '\xef\xbb\xbf'
const SAMPLE_BYTES = 4096

/** What a byte-order mark says; without one, UTF-16 shows in the zeros of its ASCII characters. */
function wideEncoding(head: Uint8Array): string | undefined {
  if (hasMagic(head, '\xff\xfe')) return 'utf-16le'
  if (hasMagic(head, '\xfe\xff')) return 'utf-16be'
  const zeros = [0, 0]
  for (let at = head.indexOf(0); at >= 0; at = head.indexOf(0, at + 1)) zeros[at % 2]++
  const isWide = (high: number, low: number): boolean => high > 0.4 * head.length && low < 0.02 * head.length
  return isWide(zeros[1], zeros[0]) ? 'utf-16le' : isWide(zeros[0], zeros[1]) ? 'utf-16be' : undefined
}

export async function looksLikeText(source: ByteSource, needsTabs = false): Promise<boolean> {
  const head = await readUpTo(source, 0, SAMPLE_BYTES)
  const wide = wideEncoding(head)
  const text = wide ? new TextDecoder(wide).decode(head) : fromCodes(head)
  // Small 16-bit integers look like UTF-16, so that takes a digit and a line end as well.
  const plausible =
    !/[^\t\n\f\r\cZ -~\x80-\uffff]/.test(text) &&
    (wide ? /\d.*[\r\n]/s.test(text) : /^[^\x80-\xff]*$|[\r\n]/.test(text))
  return plausible && /\S/.test(text) && (!needsTabs || /\S\t+\S/.test(text))
}

/** A NUL marks binary data, unless it is inside a quoted cell. */
export async function hasBareNul(source: ByteSource): Promise<boolean> {
  const head = fromCodes(await readUpTo(source, 0, SAMPLE_BYTES))
  return head.replace(/(?<![^\t\n\r -/:-@|])("[^"]*("|$))+/g, '').includes('\0')
}

/** Where Windows-1252 differs from Latin-1. Some versions of Node get this wrong. */
const WINDOWS_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

async function* converted(source: ByteSource, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = createDecoder(encoding)
  const decode = (bytes?: Uint8Array): string => {
    if (bytes && decoder.encoding === LEGACY_ENCODING)
      return fromCodes(bytes).replace(/[\x80-\x9f]/g, (char) => WINDOWS_HIGH[char.charCodeAt(0) - 0x80])
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined })
    } catch (cause) {
      throw new NdfileError(
        'corrupt',
        `the text is not valid ${decoder.encoding}. Name its encoding with ${option('encoding')}.`,
        { cause },
      )
    }
  }
  for await (const piece of piecesOf(source)) yield encodeUtf8(decode(piece))
  yield encodeUtf8(decode())
}

function createDecoder(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(
      encoding.replace(/^utf-?16-?(le|be)$/i, 'utf-16$1').replace(/^latin-1$/i, 'latin1'),
      { fatal: true },
    )
  } catch {
    throw new NdfileError(
      'usage',
      `"${encoding}" is not a known encoding. Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    )
  }
}

/** The text as UTF-8 without a byte-order mark. Unless `encoding` is given, what has no mark is taken as UTF-8. */
export async function asUtf8(
  source: ByteSource,
  encoding: string | undefined,
  scope: Scope,
): Promise<ByteSource> {
  const head = await readUpTo(source, 0, SAMPLE_BYTES)
  if (hasMagic(head, '\xff\xfe\0\0') || hasMagic(head, '\0\0\xfe\xff')) {
    throw new NdfileError('unsupported', 'the text is UTF-32. Convert it with `iconv -f utf-32 -t utf-8`.')
  }
  const known = /^utf-?16$/i.test(encoding ?? '')
    ? (wideEncoding(head) ?? encoding)
    : (encoding ?? wideEncoding(head))
  if (known !== undefined) return spool(converted(source, known), scope)
  return hasMagic(head, UTF8_MARK)
    ? windowOf(source, UTF8_MARK.length, source.size - UTF8_MARK.length)
    : source
}
