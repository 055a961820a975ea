import { checkLimit, NdfileError, sizeOf } from '@ndfile/core'
import { type Argument, type Designator, type Expression, INQUIRIES, type LoopControl } from './expression'
import { INTRINSICS, numbersOf, OPERATORS, type Value, valueFrom, vectorOf } from './values'

export interface Environment {
  isDeclaredArray(name: string): boolean
  valueOf(designator: Designator): Value
  /** Of each axis of an array or a section. */
  extentsOf(designator: Designator): { lower: number; count: number }[]
  /** Gives a variable a value for the time of `work`. */
  within<T>(name: string, value: number, work: () => T): T
}

export interface Steps {
  readonly first: number
  readonly step: number
  readonly count: number
}

export function evaluate(expression: Argument, environment: Environment): Value {
  switch (expression.kind) {
    case 'literal': {
      const { value, realKind } = expression
      return realKind ? valueFrom([], [value], integerOf(realKind, environment)) : value
    }
    case 'operation': {
      const [a, b] = expression.operands
      return OPERATORS[expression.operator](evaluate(a, environment), evaluate(b, environment))
    }
    case 'designator':
      return called(expression, environment) ?? environment.valueOf(expression)
    case 'constructor':
      return constructed(expression.items, expression.control, environment)
    case 'section':
      throw new NdfileError('usage', 'a range stands where a value is needed.')
    default:
      throw new NdfileError('usage', expression.reason)
  }
}

export function integerOf(expression: Argument, environment: Environment): number {
  const value = evaluate(expression, environment)
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value
  const { shape, items } = numbersOf(value)
  // An undeclared name such as `size` is real by its first letter, and is meant as an integer.
  if (shape.length === 0 && Number.isSafeInteger(items[0])) return items[0]
  throw new NdfileError(
    'usage',
    `${shape.length > 0 ? 'an array' : items[0]} stands where one integer is needed.`,
  )
}

export function stepsBetween(first: number, last: number, step: number): Steps {
  if (step === 0) throw new NdfileError('usage', 'a range has a step of 0.')
  return { first, step, count: Math.max(Math.floor((last - first) / step) + 1, 0) }
}

export function stepsOf({ first, last, step }: LoopControl, environment: Environment): Steps {
  return stepsBetween(
    integerOf(first, environment),
    integerOf(last, environment),
    integerOf(step, environment),
  )
}

/** The result of `work`, or `undefined` where the spec does not say enough. */
export function ifKnown<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof NdfileError) return undefined
    throw error
  }
}

function constructed(
  items: readonly Expression[],
  control: LoopControl | undefined,
  environment: Environment,
): Value {
  const once = (): Value[] => items.map((item) => evaluate(item, environment))
  const repeated = (loop: LoopControl): Value[] => {
    const { first, step, count } = stepsOf(loop, environment)
    checkLimit('variables', count)
    return Array.from({ length: count }, (_, i) =>
      environment.within(loop.variable, first + i * step, once),
    ).flat()
  }
  const parts = (control ? repeated(control) : once()).map(numbersOf)
  return vectorOf(
    parts.flatMap((part) => part.items),
    parts[0]?.realKind,
  )
}

/** The value of an intrinsic function, if that is what the name is. */
function called({ name, parts: [{ subscripts }] }: Designator, environment: Environment): Value | undefined {
  const intrinsic = INTRINSICS.get(name)
  if (!subscripts || environment.isDeclaredArray(name)) return undefined
  if (INQUIRIES.includes(name)) return inquired(name, subscripts, environment)
  // A loop without a count ends with the file, before this would be true.
  if (name === 'eof') return 0
  if (!intrinsic) return undefined
  const values: Value[] = []
  for (const [index, argument] of subscripts.entries()) {
    const place = argument.keyword ? (intrinsic.keywords?.indexOf(argument.keyword) ?? -1) : index
    if (place < 0 || place >= (intrinsic.keywords ?? subscripts).length)
      throw new NdfileError(
        'usage',
        `${name}() is not supported with ${argument.keyword ?? 'so many arguments'}.`,
      )
    values[place] = evaluate(argument, environment)
  }
  if (values[0] === undefined && name !== 'selected_real_kind')
    throw new NdfileError('usage', `${name}() lacks its first argument.`)
  return intrinsic.apply(...values)
}

function inquired(name: string, [array, ...rest]: readonly Argument[], environment: Environment): Value {
  if (array.kind !== 'designator')
    throw new NdfileError('usage', `${name}() is understood for a variable only.`)
  const answers = environment
    .extentsOf(array)
    .map(({ lower, count }) => (name === 'lbound' ? lower : name === 'ubound' ? lower + count - 1 : count))
  const dim = name === 'shape' ? undefined : rest.find(({ keyword }) => keyword !== 'kind')
  if (dim) return answers[integerOf(dim, environment) - 1] ?? Number.NaN
  return name === 'size' ? sizeOf(answers) : vectorOf(answers)
}
