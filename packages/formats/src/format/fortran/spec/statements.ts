/** A parsed spec, and the part of it on which the file depends. */
import type { Declaration, TypeDeclaration } from './declarations'
import {
  type Argument,
  type Designator,
  type Expression,
  type LoopControl,
  limitsOf,
  namesIn,
  subscriptsOf,
} from './expression'
import { argumentsIn, type Transfer } from './transfers'

export interface Loop {
  readonly kind: 'loop'
  readonly place: string
  readonly name?: string
  /** Without it, the loop runs until its condition fails or the file ends. */
  readonly control?: LoopControl
  readonly condition?: Expression
  body: Statement[]
}

export interface Choice {
  readonly kind: 'choice'
  readonly place: string
  readonly name?: string
  /** One without a condition is taken where no other is. */
  readonly branches: { readonly condition?: Expression; body: Statement[] }[]
}

export type Jump =
  | { readonly kind: 'exit' | 'cycle'; readonly target: Loop | Choice }
  | { readonly kind: 'goto'; readonly target: string }

export type Statement =
  | Transfer
  | Loop
  | Choice
  | Jump
  | { readonly kind: 'label'; readonly label: string; readonly place: string }
  | { readonly kind: 'assignment'; readonly target: Designator; readonly value: Expression }
  | { readonly kind: 'doubt'; readonly name: string }
  | { readonly kind: 'allocation'; readonly target: Designator }

export interface Spec {
  readonly body: Statement[]
  readonly declarations: Map<string, Declaration>
  readonly derivedTypes: Map<string, Map<string, Declaration>>
  /** The types of undeclared names, by first letter. */
  readonly implicit: Map<string, TypeDeclaration>
  /** The names whose values matter, with the parents of those that are components. */
  readonly needed: Set<string>
  readonly spellings: Map<string, string>
  /** What `open` statements say, by unit. */
  readonly settings: Map<string, { access?: string; convert?: string; recl?: Expression }>
}

export const blocksOf = (statement: Statement): { body: Statement[] }[] =>
  statement.kind === 'loop' ? [statement] : statement.kind === 'choice' ? statement.branches : []

/** The statement, and all that it holds. */
export const flattened = (statement: Statement): Statement[] => [
  statement,
  ...blocksOf(statement).flatMap(({ body }) => body.flatMap(flattened)),
]

export const transfersIn = (body: readonly Statement[]): Transfer[] =>
  body.flatMap(flattened).filter((statement) => statement.kind === 'transfer')

function inputsOf(statement: Statement): (Argument | undefined)[] {
  switch (statement.kind) {
    case 'transfer':
      return [statement.record, ...statement.items.flatMap(argumentsIn)]
    case 'loop':
      return [statement.condition, ...limitsOf(statement.control)]
    case 'choice':
      return statement.branches.map(({ condition }) => condition)
    case 'assignment':
      return [statement.value, ...subscriptsOf(statement.target)]
    case 'allocation':
      return subscriptsOf(statement.target)
    default:
      return []
  }
}

/** Drops what a program computes for other ends, so that no data is read for its sake. */
export function neededPart(spec: Omit<Spec, 'needed'>): Spec {
  const needed = new Set<string>()
  const need = (expression: Argument | undefined): void => {
    for (const name of namesIn(expression))
      for (const { index } of name.matchAll(/%|$/g)) needed.add(name.slice(0, index))
  }
  const matters = (statement: Statement): boolean => {
    if (statement.kind === 'assignment') return needed.has(statement.target.name)
    if (statement.kind === 'doubt') return needed.has(statement.name)
    if (statement.kind === 'choice') return statement.branches.some(({ body }) => body.some(matters))
    if (statement.kind !== 'loop') return true
    const held = flattened(statement)
    const labels = held.flatMap((each) => (each.kind === 'label' ? [each.label] : []))
    const staysInside = (each: Statement): boolean =>
      each.kind === 'goto'
        ? labels.includes(each.target)
        : (each.kind === 'exit' || each.kind === 'cycle') && held.includes(each.target)
    return held.some(
      (each) => !['loop', 'choice', 'label'].includes(each.kind) && !staysInside(each) && matters(each),
    )
  }
  const visit = (body: readonly Statement[], prunes: boolean): Statement[] =>
    body.filter(matters).map((statement) => {
      inputsOf(statement).forEach(need)
      for (const block of blocksOf(statement)) {
        const kept = visit(block.body, prunes)
        if (prunes) block.body = kept
      }
      return statement
    })

  for (const { recl } of spec.settings.values()) need(recl)
  for (const scope of [spec.declarations, ...spec.derivedTypes.values()])
    for (const { type, bounds, value } of scope.values())
      [type.kind, value, ...bounds.flatMap((bound) => [bound?.lower, bound?.upper])].forEach(need)
  for (let before = -1; before < needed.size; visit(spec.body, false)) before = needed.size
  return { ...spec, body: visit(spec.body, true), needed }
}
