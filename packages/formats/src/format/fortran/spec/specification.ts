/** The statements that declare names. */
import { NdfileError, type Tokens } from '@ndfile/core'
import {
  type Declaration,
  parseBounds,
  parseStarSize,
  parseTypeSpec,
  type TypeDeclaration,
} from './declarations'
import { constantOf, type Expression, parseExpression } from './expression'
import { skipArgument } from './transfers'

/** One that is not understood is passed over, and is an error only if its value is needed. */
export function tryExpression(tokens: Tokens): Expression {
  const start = tokens.position
  try {
    const value = parseExpression(tokens)
    return [',', ')', ''].includes(tokens.peek()) ? value : tokens.expected('the end of the expression')
  } catch (error) {
    if (!(error instanceof NdfileError)) throw error
    tokens.position = start
    // An array constructor has commas of its own.
    if (tokens.peek() === '[') while (tokens.next() !== ']');
    skipArgument(tokens)
    return { kind: 'unknown', reason: `it needs a value that is not known, from ${error.message}` }
  }
}

export class Specification {
  readonly declarations = new Map<string, Declaration>()
  readonly derivedTypes = new Map<string, Map<string, Declaration>>()
  /** The types of undeclared names, by first letter. */
  readonly implicit = new Map<string, TypeDeclaration>(
    [...'abcdefghijklmnopqrstuvwxyz'].map((letter) => [
      letter,
      { base: /[i-n]/.test(letter) ? 'integer' : 'real', kind: constantOf(4) },
    ]),
  )
  /** Where declarations go: the program, or a derived type. */
  #scope = this.declarations

  /** Whether the statement is a declaration. */
  accept(tokens: Tokens): boolean {
    const { derivedTypes } = this
    if (tokens.accept('end', 'type') || tokens.accept('endtype')) {
      this.#scope = this.declarations
      return true
    }
    if (tokens.accept('implicit')) return this.#implicit(tokens)
    if (tokens.peek() === 'type' && tokens.peek(1) !== '(') {
      while (tokens.peek(1) !== '') tokens.next()
      this.#scope = new Map()
      derivedTypes.set(tokens.name(), this.#scope)
      return true
    }
    const amends =
      tokens.accept('parameter', '(') ||
      tokens.accept('dimension') ||
      tokens.accept('allocatable') ||
      this.#common(tokens)
    const type = amends ? undefined : parseTypeSpec(tokens)
    if (!amends && !type) return false
    let shared: Declaration['bounds'] | undefined
    while (tokens.accept(',')) {
      if (tokens.name() === 'dimension') shared = parseBounds(tokens)
      else if (tokens.peek() === '(') tokens.skipParentheses()
    }
    tokens.accept('::')
    tokens.list(() => {
      const name = tokens.name()
      const known = this.#scope.get(name)
      const own = type ?? known?.type ?? this.implicit.get(name[0]) ?? tokens.fail(`"${name}" has no type`)
      const bounds = tokens.peek() === '(' ? parseBounds(tokens) : (shared ?? known?.bounds ?? [])
      const kind = tokens.accept('*') ? parseStarSize(tokens) : own.kind
      const value = tokens.accept('=') || tokens.accept('=>') ? tryExpression(tokens) : known?.value
      // Procedures have names of their own, and nothing here tells whose a statement means.
      const clashes = type !== undefined && known?.typed === true
      this.#scope.set(name, {
        type: { ...own, kind },
        bounds,
        value,
        typed: type !== undefined || known?.typed,
        clashes: clashes || known?.clashes,
      })
    })
    return true
  }

  /** A common block may give its members their bounds. */
  #common(tokens: Tokens): boolean {
    if (!tokens.accept('common')) return false
    if (tokens.accept('/')) while (tokens.next() !== '/');
    return true
  }

  #implicit(tokens: Tokens): true {
    const { implicit } = this
    if (tokens.accept('none')) implicit.clear()
    else {
      tokens.list(() => {
        const type = parseTypeSpec(tokens) ?? tokens.expected('a type')
        const letters = new RegExp(
          `[${tokens
            .skipParentheses()
            .join('')
            .replace(/[^a-z-]/g, '')}]`,
        )
        for (const letter of implicit.keys()) if (letters.test(letter)) implicit.set(letter, type)
      })
    }
    return true
  }
}
