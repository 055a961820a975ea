/** Tells what text that is not UTF-8 may be instead. */
import { decodeUtf8, fromCodes, NdfileError, option } from '@ndfile/core'
import { type ByteSource, piecesOf } from '../../base/source'
import { LEGACY_ENCODING } from './encoding'

/** In Windows-1252, an accented letter of UTF-8 would turn into two or three wrong ones. */
const LIKE_UTF8 = /[\xc2-\xc5\xce\xd0][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}/
const EAST_ASIAN = ['gbk', 'shift_jis', 'euc-kr', 'euc-jp', 'big5']
const MOST_LINES = 1000

function bytesOfCodes(text: string): Uint8Array {
  return Uint8Array.from(text, (char) => char.charCodeAt(0))
}

function isValidIn(encoding: string, lines: readonly string[]): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytesOfCodes(lines.join('\n')))
    return true
  } catch {
    return false
  }
}

/** Warns that the text will be read as Windows-1252, or refuses where that would surely be wrong. */
export async function checkLegacyText(source: ByteSource, warn: (message: string) => void): Promise<void> {
  const lines: string[] = []
  let [hasUtf8, seen] = [false, 0]
  for await (const piece of piecesOf(source)) {
    const text = fromCodes(piece)
    hasUtf8 ||= LIKE_UTF8.test(text)
    // The lines at the edges of a piece may be cut within a character.
    const whole = text.split(/[\r\n]/).slice(seen > 0 ? 1 : 0)
    seen += piece.length
    if (seen < source.size) whole.pop()
    for (const line of whole) if (lines.length < MOST_LINES && /[\x80-\xff]/.test(line)) lines.push(line)
  }
  const runs = lines.flatMap((line) => line.match(/[\x80-\xff]+/g) ?? [])
  const share = (test: (run: string) => boolean): number =>
    runs.filter(test).join('').length / runs.join('').length
  // Western text has its accented letters one at a time; these encodings take two bytes for each character.
  const isDoubleByte =
    share((run) => run.length > 1) > 0.5 && share((run) => decodeUtf8(bytesOfCodes(run)) !== undefined) <= 0.5
  const others = isDoubleByte ? EAST_ASIAN.filter((encoding) => isValidIn(encoding, lines)).join(', ') : ''
  if (hasUtf8) {
    throw new NdfileError(
      'corrupt',
      others
        ? `the text is not UTF-8, and seems to be in an East Asian encoding. Name it with ${option('encoding')}; it is valid as ${others}.`
        : `the text is partly UTF-8 and partly not. Mend the stray bytes, or name its encoding with ${option('encoding')}.`,
    )
  }
  warn(
    `the text is not UTF-8, and is read as ${LEGACY_ENCODING}. If that is wrong, use ${option('encoding')}${others && `; it is also valid as ${others}`}`,
  )
}
