/** Splits Fortran source, free or fixed form, into statements of tokens. */
import { Tokens } from '@ndfile/core'

export interface SourceStatement {
  /** Names it in messages: its line and its text. */
  readonly place: string
  readonly label: string | undefined
  /** In lower case, outside quotes. */
  readonly tokens: Tokens
}

const STRING = /'(?:[^']|'')*'|"(?:[^"]|"")*"/.source
const TOKEN = new RegExp(
  `${STRING}|\\.[a-z]+\\.|(?:\\d+\\.(?![a-z]{2})\\d*|\\.\\d+|\\d+)(?:(?<![^\\d.])[edq][+-]?\\d+)?(?:_\\w+)?|\\w+|::|\\*\\*|[=/<>]=|=>|\\S`,
  'gi',
)
const CODE = new RegExp(`^(?:${STRING}|[^!])*`)
/** A C or * in the first column, unless it starts a keyword or an assignment. */
const FIXED_COMMENT =
  /^(\*|c(?!haracter|omplex|all\s|lose|ontinue|ommon|ontains|ycle|ase\s*(\(|default)|[\w%]*\s*(\(.*\)[\w%]*\s*)?=[^=]))/i
const FIXED_CONTINUATION = /^ {5}(?:[^\s\w!]|[1-9](?!\d*\s+(?:continue|format)))/i

/** The names as they were first spelled, by their lower case. */
export function spellingsIn(source: string): Map<string, string> {
  const names = joinLines(source).flatMap(({ text }) => text.match(TOKEN) ?? [])
  return new Map(names.toReversed().map((name) => [name.toLowerCase(), name]))
}

/** In fixed form, anything in column 6 or a digit after a tab continues a line, and columns 73 to 80 may number it. */
function asCard(line: string): string {
  return line.replace(/^ {5}[^\s0!]|^\t[1-9]/, '     &').replace(/^(.{72})[A-Za-z]*\d+\s*$/, '$1')
}

function joinLines(source: string): { line: number; text: string }[] {
  const joined: { line: number; text: string }[] = []
  let continued = false
  const lines = source.replace(/^\ufeff/, '').split(/\r\n?|\n/)
  const statements = lines.filter((line) => /^\s*[^\s!]/.test(line) && !FIXED_COMMENT.test(line))
  const isFixed =
    /^[ \d]{5} |^\t/.test(statements[0] ?? '') &&
    statements.every((line) => /^[ \d]{5}|^\d*\t/.test(line) && !/&\s*$/.test(line))
  for (const [index, raw] of (isFixed ? lines.map(asCard) : lines).entries()) {
    const code = CODE.exec(raw)?.[0] ?? ''
    if (code.trim() === '' || (!continued && (FIXED_COMMENT.test(raw) || raw.startsWith('#')))) continue
    const previous = joined.at(-1)
    const text = code.replace(/&\s*$/, '')
    if (previous && continued) previous.text += text.replace(/^\s*&/, '')
    else if (previous && FIXED_CONTINUATION.test(code)) previous.text += text.slice(6)
    else joined.push({ line: index + 1, text })
    continued = text !== code
  }
  return joined
}

export function statementsOf(source: string): SourceStatement[] {
  return joinLines(source).flatMap(({ line, text }) =>
    (text.match(new RegExp(`(?:${STRING}|[^;])+`, 'g')) ?? [])
      .filter((part) => part.trim() !== '')
      .map((part) => {
        const words = (part.match(TOKEN) ?? []).map((token) =>
          /^['"]/.test(token) ? token : token.toLowerCase(),
        )
        const label = /^\d+$/.test(words[0]) ? words.shift() : undefined
        const place = `line ${line} of the spec, \`${part.trim().replace(/\s+/g, ' ')}\``
        return { place, label, tokens: new Tokens(words, place) }
      }),
  )
}
