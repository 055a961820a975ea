/** Parses the Python literals of a .npy header. Nothing is ever evaluated. */
import { checkLimit, NdfileError } from '@ndfile/core'

export class Tuple {
  readonly items: readonly Literal[]

  constructor(items: readonly Literal[]) {
    this.items = items
  }
}

export type Literal = string | number | boolean | null | Tuple | Literal[] | Map<Literal, Literal>

const SPACE = /\s*(?:#.*\s*)*/y
/** Python 2 wrote `u'name'` and `3L`. */
const STRING = /[ubUB]?(?:'((?:[^'\\\n]|\\.)*)'|"((?:[^"\\\n]|\\.)*)")/sy
const NUMBER = /([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)[lL]?/y
const KEYWORD = /True|False|None/y

const ESCAPE =
  /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|([0-7]{1,3})|(.))/gs
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  ...{ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' },
  ...{ '\n': '', '\\': '\\', "'": "'", '"': '"' },
}

function unescaped(text: string): string {
  if (!text.includes('\\')) return text
  return text.replace(
    ESCAPE,
    (whole, x?: string, u?: string, long?: string, octal?: string, char?: string) => {
      if (char !== undefined) return SHORT_ESCAPES[char] ?? whole
      return String.fromCodePoint(Number.parseInt(octal ?? x ?? u ?? long ?? '', octal ? 8 : 16))
    },
  )
}

export function parseLiteral(text: string): Literal {
  let at = 0

  function match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at
    const found = pattern.exec(text)
    if (found) at = pattern.lastIndex
    return found
  }

  function skipSpace(): void {
    const code = text.charCodeAt(at)
    // From `$` to `~`, nothing is space or starts a comment.
    if (code > 35 && code < 127) return
    SPACE.lastIndex = at
    if (SPACE.test(text)) at = SPACE.lastIndex
  }

  function accept(char: string): boolean {
    skipSpace()
    if (text[at] !== char) return false
    at++
    return true
  }

  function fail(expected: string): never {
    const found = at < text.length ? JSON.stringify(text.slice(at, at + 16)) : 'its end'
    throw new NdfileError(
      'corrupt',
      `the header is damaged: expected ${expected} at character ${at}, found ${found}.`,
    )
  }

  /** Reads items up to `close`, and tells whether any comma came between or after them. */
  function sequence<T>(close: string, item: () => T): [items: T[], commas: boolean] {
    const items: T[] = []
    while (!accept(close)) {
      items.push(item())
      if (accept(',')) continue
      return accept(close) ? [items, items.length > 1] : fail(`"," or "${close}"`)
    }
    return [items, true]
  }

  function value(depth: number): Literal {
    checkLimit('nesting', depth)
    const inner = (): Literal => value(depth + 1)
    if (accept('[')) return sequence(']', inner)[0]
    if (accept('{'))
      return new Map(
        sequence('}', (): [Literal, Literal] => [inner(), accept(':') ? inner() : fail('":"')])[0],
      )
    if (accept('(')) {
      const [items, commas] = sequence(')', inner)
      return commas ? new Tuple(items) : items[0]
    }
    const string = match(STRING)
    if (string) return unescaped(string[1] ?? string[2])
    const number = match(NUMBER)
    if (number) return Number(number[1])
    const [keyword] = match(KEYWORD) ?? fail('a value')
    return keyword === 'None' ? null : keyword === 'True'
  }

  const result = value(0)
  skipSpace()
  return at === text.length ? result : fail('the end')
}
