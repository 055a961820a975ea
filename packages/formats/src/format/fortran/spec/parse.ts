/** Parses as much of a Fortran program as decides what its file holds. Other statements are passed over. */
import { checkLimit, NdfileError, Tokens } from '@ndfile/core'
import { ifKnown } from './evaluate'
import {
  type Argument,
  constantOf,
  type Expression,
  operationOf,
  parseArguments,
  parseDesignator,
  parseLoopControl,
  variableOf,
} from './expression'
import { loopsForJumpsBack } from './go-back'
import { type SourceStatement, spellingsIn, statementsOf } from './lines'
import { Procedures } from './procedures'
import { Specification, tryExpression } from './specification'
import { type Choice, type Loop, neededPart, type Spec, type Statement } from './statements'
import { parseTransfer, skipArgument } from './transfers'

const IGNORED = new Set(
  'program end endprogram module endmodule function contains include close print stop return continue format save external intrinsic deallocate flush inquire public private sequence intent endfile'.split(
    ' ',
  ),
)

export function parseSpec(source: string): Spec {
  const { body, settings, names } = new SpecParser(source)
  loopsForJumpsBack(body)
  return neededPart({ ...names, body, settings, spellings: spellingsIn(source) })
}

/** A `do`, an `if` or a `select` that has not ended yet. */
interface Block {
  readonly statement: Loop | Choice
  readonly endLabel?: string
  readonly selector?: Expression
}

class SpecParser {
  readonly body: Statement[] = []
  readonly settings: Spec['settings'] = new Map()
  readonly names = new Specification()
  readonly #blocks: Block[] = []
  readonly #procedures = new Procedures()

  constructor(source: string) {
    for (const statement of statementsOf(source)) {
      const { label, place, tokens } = statement
      // A jump to an `end if` may come from any of its branches.
      const endsChoice = ['endif', 'endselect'].includes(keywordOf(tokens))
      if (endsChoice) this.#statement(statement)
      if (label !== undefined) this.#mark(label, place)
      if (!endsChoice) this.#statement(statement)
      while (label !== undefined && this.#blocks.at(-1)?.endLabel === label) this.#blocks.pop()
    }
    const unended = this.#blocks.find(({ statement }) => statement.kind === 'loop')
    if (unended) throw new NdfileError('usage', `${unended.statement.place}: the loop has no \`end do\`.`)
    this.#procedures.checkOrder()
  }

  get #innermostLoop(): Loop | undefined {
    return this.#blocks.map(({ statement }) => statement).findLast((statement) => statement.kind === 'loop')
  }

  #mark(label: string, place: string): void {
    this.#add({ kind: 'label', label: this.#procedures.label(label), place })
  }

  #add(statement: Statement): void {
    const around = this.#blocks.at(-1)?.statement
    ;(around?.kind === 'choice' ? around.branches.at(-1) : (around ?? this))?.body.push(statement)
  }

  #begin(block: Block): void {
    this.#add(block.statement)
    checkLimit('nesting', this.#blocks.push(block))
  }

  #statement(statement: SourceStatement): void {
    const { tokens, place } = statement
    const name = tokens.isName() && tokens.peek(1) === ':' ? [tokens.next(), tokens.next()][0] : undefined
    if (this.#assignment(tokens) || this.names.accept(tokens)) return
    if (this.#branch(statement, name) || this.#jump(tokens)) return
    const keyword = tokens.peek()
    if (keyword === 'read' || keyword === 'write') {
      const transfer = parseTransfer(tokens, place, (label) => this.#procedures.label(label))
      if (transfer) {
        this.#add(transfer)
        this.#procedures.add({ place })
      } else if (keyword === 'read') this.#doubt(tokens)
    } else if (['subroutine', 'end', 'endsubroutine', 'endfunction'].includes(keywordOf(tokens))) {
      this.#mark('return', place)
      this.#procedures.begin(keyword === 'subroutine' ? tokens.peek(1) : undefined)
    } else if (tokens.accept('do')) this.#loop(tokens, place, name)
    else if (['enddo', 'endif', 'endselect'].includes(keywordOf(tokens))) {
      if (this.#blocks.at(-1)?.endLabel === undefined && !this.#blocks.pop())
        tokens.fail('there is nothing for it to end')
    } else if (tokens.accept('allocate')) this.#allocation(tokens)
    else if (tokens.accept('use')) this.#renames(tokens)
    else if (tokens.accept('data')) this.#data(tokens)
    else if (tokens.accept('call')) {
      this.#procedures.add({ place, callee: tokens.peek(), repeats: this.#innermostLoop !== undefined })
      this.#doubt(tokens)
    } else if (tokens.accept('open')) this.#open(tokens)
    else if (!IGNORED.has(keyword))
      tokens.fail(
        `"${keyword}" is not understood. Leave the statement out if it does not move through the file`,
      )
  }

  #branch(statement: SourceStatement, name: string | undefined): boolean {
    const { tokens, place } = statement
    const { statement: around, selector } = this.#blocks.at(-1) ?? {}
    const add = (condition: Expression | undefined): void => {
      if (around?.kind === 'choice') around.branches.push({ condition, body: [] })
      else tokens.fail('it is outside any `if` or `select`')
    }
    if (tokens.accept('if')) {
      const branches = [{ condition: parseCondition(tokens, place), body: [] }]
      this.#begin({ statement: { kind: 'choice', place, name, branches } })
      if (tokens.accept('then')) return true
      this.#statement(statement)
      this.#blocks.pop()
    } else if (tokens.accept('select', 'case') || tokens.accept('selectcase'))
      this.#begin({
        statement: { kind: 'choice', place, name, branches: [] },
        selector: parseCondition(tokens, place),
      })
    else if (tokens.accept('else', 'if') || tokens.accept('elseif')) add(parseCondition(tokens, place))
    else if (tokens.accept('else') || tokens.accept('case', 'default')) add(undefined)
    else if (selector && tokens.accept('case'))
      add(
        caseCondition(
          selector,
          ifKnown(() => parseArguments(tokens)),
        ),
      )
    else return false
    return true
  }

  #jump(tokens: Tokens): boolean {
    const keyword = tokens.peek()
    if (tokens.accept('exit') || tokens.accept('cycle')) {
      const name = tokens.peek()
      const target = this.#blocks.findLast(({ statement }) =>
        name ? statement.name === name : statement.kind === 'loop',
      )
      if (target) this.#add({ kind: keyword === 'exit' ? 'exit' : 'cycle', target: target.statement })
    } else if (tokens.accept('goto') || tokens.accept('go', 'to')) {
      if (!/^\d+$/.test(tokens.peek()))
        tokens.fail('a computed `go to` is not supported. Write it as `select case`')
      this.#add({ kind: 'goto', target: this.#procedures.label(tokens.peek()) })
    } else if (keyword === 'return' && this.#blocks.length > 0)
      this.#add({ kind: 'goto', target: this.#procedures.label('return') })
    // Unless it is the way out of a loop, a `stop` guards limits that do not bind a reader of the file.
    else if (keyword === 'stop' && this.#innermostLoop && !this.#innermostLoop.control)
      this.#add({ kind: 'goto', target: 'stop' })
    else return false
    return true
  }

  #assignment(tokens: Tokens): boolean {
    const start = tokens.position
    const name = tokens.next()
    while (tokens.peek() === '(' || tokens.peek() === '%') {
      if (tokens.accept('%')) tokens.next()
      else tokens.skipParentheses()
    }
    const end = tokens.position
    const assigns = tokens.peek() === '='
    tokens.position = start
    if (!assigns) return false
    const target = ifKnown(() => parseDesignator(tokens))
    tokens.position = end + 1
    this.#add(target ? { kind: 'assignment', target, value: tryExpression(tokens) } : { kind: 'doubt', name })
    return true
  }

  /** `use m, only: dp => real64` gives a name its value. */
  #renames(tokens: Tokens): void {
    while (tokens.peek() !== '') {
      const name = tokens.next()
      if (tokens.accept('=>'))
        this.#add({ kind: 'assignment', target: variableOf(name), value: variableOf(tokens.next()) })
    }
  }

  /** `data n /3/, order /2, 1/`. A list of several names, or a repeat count, is passed over. */
  #data(tokens: Tokens): void {
    const untilSlash = (): string[] => {
      const words: string[] = []
      while (tokens.peek() !== '' && !tokens.accept('/')) words.push(tokens.next())
      return words
    }
    do {
      const [names, words] = [untilSlash(), untilSlash()]
      if (names.length !== 1 || words.includes('*')) continue
      const value = tryExpression(
        new Tokens(words.includes(',') ? ['[', ...words, ']'] : words, 'a data statement'),
      )
      this.#add({ kind: 'assignment', target: variableOf(names[0]), value })
    } while (tokens.accept(',') || tokens.peek() !== '')
  }

  /** A procedure, or input from elsewhere, may change any variable that it is given. */
  #doubt(tokens: Tokens): void {
    while (tokens.peek() !== '')
      if (tokens.isName()) this.#add({ kind: 'doubt', name: tokens.next() })
      else tokens.next()
  }

  #loop(tokens: Tokens, place: string, name: string | undefined): void {
    const endLabel = /^\d+$/.test(tokens.peek()) ? tokens.next() : undefined
    tokens.accept(',')
    const control = tokens.peek(1) === '=' ? parseLoopControl(tokens) : undefined
    const condition = tokens.accept('while') ? parseCondition(tokens, place) : undefined
    this.#begin({ statement: { kind: 'loop', place, name, body: [], control, condition }, endLabel })
  }

  #allocation(tokens: Tokens): void {
    tokens.expect('(')
    tokens.list(() => {
      if (tokens.peek(1) !== '(' && tokens.peek(1) !== '%') skipArgument(tokens)
      else this.#add({ kind: 'allocation', target: parseDesignator(tokens) })
    })
  }

  #open(tokens: Tokens): void {
    tokens.expect('(')
    const words = new Map<string, string>()
    let recl: Expression | undefined
    tokens.list(() => {
      const keyword = tokens.peek(1) === '=' ? [tokens.next(), tokens.next()][0] : 'unit'
      if (keyword === 'recl') recl = tryExpression(tokens)
      else
        words.set(keyword.replace('newunit', 'unit'), skipArgument(tokens).replace(/['"]/g, '').toLowerCase())
    })
    const status = words.get('iostat')
    if (status) this.#add({ kind: 'assignment', target: variableOf(status), value: constantOf(0) })
    const access = words.get('form') === 'binary' ? 'stream' : words.get('access')
    this.settings.set(words.get('unit') ?? '', { access, convert: words.get('convert'), recl })
  }
}

/** The first word, with `end do` as `enddo`. */
function keywordOf(tokens: Tokens): string {
  return tokens.peek() === 'end' ? `end${tokens.peek(1)}` : tokens.peek()
}

function parseCondition(tokens: Tokens, place: string): Expression {
  return tryExpression(new Tokens(tokens.skipParentheses(), place))
}

function caseCondition(selector: Expression, cases: readonly Argument[] | undefined): Expression {
  const matches = (each: Argument): Expression =>
    each.kind === 'section'
      ? operationOf(
          '.and.',
          operationOf('>=', selector, each.first ?? selector),
          operationOf('<=', selector, each.last ?? selector),
        )
      : operationOf('==', selector, each)
  return (
    cases?.map(matches).reduce((a, b) => operationOf('.or.', a, b)) ?? {
      kind: 'unknown',
      reason: 'its cases are not numbers.',
    }
  )
}
