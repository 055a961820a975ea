/** The types and bounds of a running spec's variables, and the elements that a designator names. */
import {
  type ByteOrder,
  checkLimit,
  type DataType,
  NdfileError,
  numberType,
  packedRecordType,
} from '@ndfile/core'
import { type Declaration, intrinsicType, type TypeDeclaration } from './declarations'
import { type Environment, evaluate, ifKnown, integerOf, type Steps, stepsBetween } from './evaluate'
import { type Argument, constantOf, type Designator, type Expression } from './expression'
import type { Spec } from './statements'
import { type Level, shiftOf, type Walk } from './trace'
import type { Types } from './types'
import { numbersOf } from './values'

/** The subscripts that one axis takes. */
type Choice = number | Steps | readonly number[]

export type Elements = Pick<Walk, 'origin' | 'levels'>

/** The subscripts of a component come before those of its parent, as they do in memory. */
export class Variables {
  readonly #spec: Spec
  readonly #byteOrder: ByteOrder
  readonly #environment: Environment
  readonly #allocated = new Map<string, Declaration['bounds']>()
  readonly #declarations = new Map<string, Declaration[]>()
  readonly #fixedTypes = new Map<TypeDeclaration, Types>()

  constructor(spec: Spec, byteOrder: ByteOrder, environment: Environment) {
    this.#spec = spec
    this.#byteOrder = byteOrder
    this.#environment = environment
  }

  /** Of the variable, and then of each component on the way. */
  declarationsOf(path: string): Declaration[] {
    const known = this.#declarations.get(path)
    if (known) return known
    const [name, ...components] = path.split('%')
    const type = this.#spec.implicit.get(name[0])
    let declared: Declaration | undefined =
      this.#spec.declarations.get(name) ?? (type && { type, bounds: [] })
    if (!declared) throw new NdfileError('usage', `"${name}" is not declared.`)
    if (declared.clashes)
      throw new NdfileError(
        'usage',
        `"${name}" is declared more than once. Keep only the procedure that writes the file.`,
      )
    const all = [declared]
    for (const component of components) {
      declared = this.#spec.derivedTypes.get(all[all.length - 1].type.base)?.get(component)
      if (!declared) throw new NdfileError('usage', `"${path}" is not declared. Add its type to the spec.`)
      all.push(declared)
    }
    this.#declarations.set(path, all)
    return all
  }

  declarationOf(path: string): Declaration {
    const all = this.declarationsOf(path)
    return all[all.length - 1]
  }

  /** Bounds that cannot be known yet wait for values that the file has yet to give. */
  allocate({ name, parts }: Designator): void {
    const environment = this.#environment
    const fixed = (bound: Expression): Expression =>
      ifKnown(() => constantOf(integerOf(bound, environment))) ?? bound
    const bounds = parts[parts.length - 1].subscripts?.map((bound) =>
      bound.kind === 'section'
        ? bound.first && bound.last && { lower: fixed(bound.first), upper: fixed(bound.last) }
        : { lower: constantOf(1), upper: fixed(bound) },
    )
    const parents = parts
      .slice(0, -1)
      .toReversed()
      .flatMap(({ subscripts }) => subscripts ?? [])
    const owner = ifKnown(() => parents.map((subscript) => integerOf(subscript, environment)))
    if (owner) this.#allocated.set(`${name}${owner}`, bounds ?? [])
  }

  /** One axis at a time, so that `a(1:n)` needs nothing of an array that was never allocated. */
  #boundsOf(name: string, declared: Declaration, axis: number, owner: readonly Choice[] = []): Steps {
    const bound = (this.#allocated.get(`${name}${owner}`) ?? declared.bounds)[axis]
    if (bound)
      return stepsBetween(
        integerOf(bound.lower, this.#environment),
        integerOf(bound.upper, this.#environment),
        1,
      )
    throw new NdfileError(
      'usage',
      `the size of "${name}" is not known here. Declare its bounds, or allocate it first.`,
    )
  }

  #choiceOf(subscript: Argument | undefined, bounds: () => Steps): Choice {
    const environment = this.#environment
    if (!subscript) return bounds()
    if (subscript.keyword) throw new NdfileError('usage', `${subscript.keyword}= is not a subscript.`)
    if (subscript.kind === 'section') {
      const { first, last, step } = subscript
      return stepsBetween(
        first ? integerOf(first, environment) : bounds().first,
        last ? integerOf(last, environment) : bounds().first + bounds().count - 1,
        integerOf(step, environment),
      )
    }
    const value = evaluate(subscript, environment)
    if (Number.isSafeInteger(value) && typeof value === 'number') return value
    const { shape, items } = numbersOf(value)
    if (shape.length > 1 || !items.every(Number.isSafeInteger))
      throw new NdfileError('usage', 'a subscript must be an integer, or a vector of integers.')
    return shape.length === 0 ? items[0] : items
  }

  elementsOf({ name: path, parts }: Designator): Elements {
    const declarations = this.declarationsOf(path)
    let [name, choices] = ['', [] as Choice[]]
    // This runs for each item of each record, where `entries` and `concat` cost more than the rest.
    for (let depth = 0; depth < parts.length; depth++) {
      const { name: own, subscripts } = parts[depth]
      const declared = declarations[depth]
      const owner = choices
      name = depth > 0 ? `${name}%${own}` : own
      if (subscripts && subscripts.length !== declared.bounds.length) {
        throw new NdfileError(
          'usage',
          `"${name}" is declared with ${declared.bounds.length} axes, and has ${subscripts.length} subscripts here. For a function or a substring, declare a variable of its type and name that.`,
        )
      }
      choices = []
      for (let axis = 0; axis < declared.bounds.length; axis++)
        choices.push(this.#choiceOf(subscripts?.[axis], () => this.#boundsOf(name, declared, axis, owner)))
      for (const choice of owner) choices.push(choice)
    }
    return elementsChosen(choices)
  }

  /** All of a component, within each of these elements of its parent. */
  membersOf(path: string, parents: Elements): Elements {
    const declared = this.declarationOf(path)
    const own = declared.bounds.map((_, axis) => this.#boundsOf(path, declared, axis))
    const { origin, levels } = elementsChosen([...own, ...parents.origin])
    const widened = (level: Level): Level => ({
      ...level,
      step: [...own.map(() => 0), ...level.step],
      shifts:
        level.shifts &&
        Array.from({ length: level.count }, (_, turn) =>
          origin.map((_, axis) => (axis < own.length ? 0 : shiftOf(level, turn, axis - own.length))),
        ).flat(),
    })
    return { origin, levels: [...levels, ...parents.levels.map(widened)] }
  }

  typesOf(declared: TypeDeclaration, depth = 0): Types {
    const components = this.#spec.derivedTypes.get(declared.base)
    if (!components) {
      const known = this.#fixedTypes.get(declared)
      if (known) return known
      const stored = intrinsicType(
        declared.base,
        integerOf(declared.kind, this.#environment),
        this.#byteOrder,
      )
      const types = { stored, presented: declared.base === 'logical' ? numberType('bool') : stored }
      if (declared.base !== 'character') this.#fixedTypes.set(declared, types)
      return types
    }
    checkLimit('nesting', depth)
    // Components are transferred one by one, so there is no padding.
    const fields = Array.from(components, ([name, component]) => ({
      name: this.#spec.spellings.get(name) ?? name,
      shape: component.bounds
        .map((_, axis) => this.#boundsOf(`${declared.base}%${name}`, component, axis).count)
        .reverse(),
      types: this.typesOf(component.type, depth + 1),
    }))
    const record = (which: keyof Types): DataType =>
      packedRecordType(fields.map(({ name, shape, types }) => ({ name, shape, type: types[which] })))
    return { stored: record('stored'), presented: record('presented') }
  }
}

function elementsChosen(choices: readonly Choice[]): Elements {
  const levels: Level[] = []
  const origin = choices.map((choice, axis) => {
    if (typeof choice === 'number') return choice
    const along = (by: number): number[] => choices.map((_, other) => (other === axis ? by : 0))
    if ('count' in choice) {
      levels.push({ count: choice.count, step: along(choice.step), moves: [axis] })
      return choice.first
    }
    const shifts = new Float64Array(choice.length * choices.length)
    for (const [turn, subscript] of choice.entries())
      shifts[turn * choices.length + axis] = subscript - choice[0]
    levels.push({ count: choice.length, step: along(0), shifts, moves: [axis] })
    return choice[0] ?? 1
  })
  return { origin, levels }
}
