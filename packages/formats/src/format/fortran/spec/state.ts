/** The values that a running spec knows: those that it has computed, and those that the file has given. */
import {
  type ByteOrder,
  type DType,
  isComplex,
  isNumber,
  type NDArray,
  NdfileError,
  sizeOf,
} from '@ndfile/core'
import { toNumbers } from '../../../ops/read'
import { NAMED_KINDS } from './declarations'
import { type Environment, evaluate, ifKnown, integerOf } from './evaluate'
import { constantOf, type Designator, type Expression, subscriptsOf, variableOf } from './expression'
import type { Spec } from './statements'
import { forEachElement, shapeOf } from './trace'
import { numbersOf, rounded, type Value, valueFrom } from './values'
import { type Elements, Variables } from './variables'

type Key = number | string

const keyOf = (subscripts: readonly number[]): Key =>
  subscripts.length > 1 ? subscripts.join() : (subscripts[0] ?? 0)

/** As many as a Map holds. */
export const MOST_VALUES_KEPT = 2 ** 24

export class State implements Environment {
  readonly variables: Variables
  readonly #spec: Spec
  readonly #values = new Map<string, Map<Key, number>>()
  /** The variables of loops, which are integers whatever their names. */
  readonly #counters = new Map<string, number>()
  /** Expressions that wait for values which the file has yet to give. */
  readonly #waiting = new Map<string, Expression>()
  readonly #computed = new Set<string>()

  constructor(spec: Spec, byteOrder: ByteOrder) {
    this.#spec = spec
    this.variables = new Variables(spec, byteOrder, this)
    for (const [name, kind] of NAMED_KINDS) if (!spec.declarations.has(name)) this.#counters.set(name, kind)
    for (const [name, { value }] of spec.declarations) if (value) this.#waiting.set(name, value)
  }

  count(name: string, value: number): void {
    this.#counters.set(name, value)
  }

  within<T>(name: string, value: number, work: () => T): T {
    const before = this.#counters.get(name)
    this.#counters.set(name, value)
    try {
      return work()
    } finally {
      if (before === undefined) this.#counters.delete(name)
      else this.#counters.set(name, before)
    }
  }

  /** With all its components. */
  forget(name: string): void {
    for (const known of [this.#values, this.#counters, this.#waiting])
      for (const key of known.keys()) if (key === name || key.startsWith(`${name}%`)) known.delete(key)
  }

  /** What the program computed may be changed by a call. What the file says stays the best that is known. */
  doubt(name: string): void {
    for (const computed of this.#computed) if (`${computed}%`.startsWith(`${name}%`)) this.forget(computed)
  }

  assign(target: Designator, expression: Expression): void {
    const { name } = target
    const isWhole = subscriptsOf(target).length === 0
    const value = ifKnown(() => evaluate(expression, this))
    if (isWhole && value !== undefined && typeof value !== 'number') this.#reallocate(target, value.shape)
    if (value === undefined || !ifKnown(() => this.#put(target, value))) {
      this.forget(name)
      if (isWhole) this.#waiting.set(name, expression)
    }
    this.#computed.add(name)
  }

  /** An assignment gives an allocatable array the shape of its value. */
  #reallocate(target: Designator, shape: readonly number[]): void {
    const { name, parts } = target
    const isAllocatable = parts.length === 1 && this.#spec.declarations.get(name)?.bounds.includes(undefined)
    if (
      isAllocatable &&
      shape.length > 0 &&
      `${ifKnown(() => shapeOf(this.variables.elementsOf(target)))}` !== `${shape}`
    )
      this.variables.allocate({ ...target, parts: [{ name, subscripts: shape.map(constantOf) }] })
  }

  #put(target: Designator, value: Value): boolean {
    const { name } = target
    if (
      typeof value === 'number' &&
      !this.#spec.declarations.has(target.parts[0].name) &&
      !target.parts[0].subscripts
    ) {
      this.#counters.set(name, value)
      return true
    }
    const elements = this.variables.elementsOf(target)
    const { shape, items } = numbersOf(value)
    const size = sizeOf(shapeOf(elements))
    if (size > MOST_VALUES_KEPT || (shape.length > 0 && items.length !== size)) return false
    if (subscriptsOf(target).length > 0) this.#settle(name)
    const realKind = this.#realKindOf(name)
    this.#store(name, elements, (index) => rounded(items[shape.length > 0 ? index : 0], realKind))
    return true
  }

  #store(name: string, elements: Elements, valueAt: (index: number) => number): void {
    const values = this.#values.get(name) ?? new Map<Key, number>()
    if (values.size + sizeOf(shapeOf(elements)) > MOST_VALUES_KEPT) values.clear()
    forEachElement(elements, (subscripts, index) => values.set(keyOf(subscripts), valueAt(index)))
    this.#values.set(name, values)
    this.#waiting.delete(name)
    this.#counters.delete(name)
  }

  /** An initial value must be in place before some of its elements change. */
  #settle(name: string): void {
    const initial = this.#waiting.get(name)
    this.#waiting.delete(name)
    if (initial) ifKnown(() => this.#put(variableOf(name), evaluate(initial, this)))
  }

  /** Takes in these elements as the file has them, in its order. */
  learn(name: string, elements: Elements, array: NDArray<DType>): void {
    const { type } = array
    if (type.dtype === 'record') {
      for (const field of type.fields) {
        const path = `${name}%${field.name.toLowerCase()}`
        if (this.#spec.needed.has(path))
          this.learn(path, this.variables.membersOf(path, elements), array.field(field.name))
      }
    } else if (isNumber(type) && !isComplex(type)) {
      const numbers = toNumbers(array.T)
      const isLogical = this.variables.declarationOf(name).type.base === 'logical'
      if (elements.origin.length > 0) this.#settle(name)
      this.#store(name, elements, (index) => (isLogical ? Number(numbers[index] !== 0) : numbers[index]))
      this.#computed.delete(name)
    } else this.forget(name)
  }

  #realKindOf(name: string): number {
    const { base, kind } = this.variables.declarationOf(name).type
    return base === 'real' ? integerOf(kind, this) : 0
  }

  isDeclaredArray(name: string): boolean {
    return Boolean(this.#spec.declarations.get(name)?.bounds.length)
  }

  extentsOf(designator: Designator): { lower: number; count: number }[] {
    const { origin, levels } = this.variables.elementsOf(designator)
    const isWhole = !designator.parts[designator.parts.length - 1].subscripts
    return levels.map(({ count, moves }) => ({ lower: isWhole && count > 0 ? origin[moves[0]] : 1, count }))
  }

  valueOf(designator: Designator): Value {
    const { name, parts } = designator
    const counter = parts[0].subscripts ? undefined : this.#counters.get(name)
    if (counter !== undefined) return counter
    const waiting = this.#waiting.get(name)
    if (waiting) return this.#awaited(designator, waiting)
    const values = this.#values.get(name)
    if (!values) throw unknown(name)
    const elements = this.variables.elementsOf(designator)
    const items: number[] = []
    forEachElement(elements, (subscripts) => {
      const item = values.get(keyOf(subscripts))
      if (item === undefined) throw unknown(`${name}(${subscripts})`)
      items.push(item)
    })
    return valueFrom(shapeOf(elements), items, this.#realKindOf(name))
  }

  /** The expression is out of sight while it is worked out, so one that names itself is unknown. */
  #awaited(designator: Designator, expression: Expression): Value {
    const { name } = designator
    this.#waiting.delete(name)
    try {
      const value = evaluate(expression, this)
      const isScalar = !this.isDeclaredArray(name) && !designator.parts[0].subscripts
      if (typeof value === 'number' && isScalar && this.#spec.declarations.get(name)?.type.base !== 'real')
        return value
      if (!this.#put(variableOf(name), value)) throw unknown(name)
      return this.valueOf(designator)
    } finally {
      if (!this.#values.has(name) || !this.isDeclaredArray(name)) this.#waiting.set(name, expression)
    }
  }
}

function unknown(what: string): NdfileError {
  return new NdfileError(
    'usage',
    `the value of "${what}" is not known here. Make it a parameter, or read it first.`,
  )
}
