/** Reads one array as a schema's word asks. */
import {
  type DataType,
  type DType,
  datesOf,
  ITEM_SIZES,
  isNumber,
  type NDArray,
  type NumberDType,
  narrowed,
  nest,
  numberType,
  type OnLoss,
  type Shape,
  sameShape,
  sizeOf,
  squeezed,
} from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { cast, firstOnly, lossListener } from '../../ops/cast'
import { readArray, warnOfLongDoubles } from '../../ops/read'
import { withUnitAxes } from '../../ops/reshape'
import type { TreeNode, VariableNode } from '../../tree/nodes'
import type { Mismatches, Place } from './mismatches'
import { ANY_LENGTH, type ArrayWanted, lengthsOf, type PlainWanted } from './parse'
import type { PlainWord } from './types'

export interface Reading {
  readonly label: string
  readonly scope: Scope
  readonly options: { readonly lossy?: boolean; readonly squeeze?: boolean }
  readonly mismatches: Mismatches
  /** Whether only headers are looked at, to learn if a schema would fit. */
  readonly isTrial?: boolean
}

const PLAIN_DTYPES: Readonly<Record<PlainWord, DType>> = {
  number: 'float64',
  bigint: 'int64',
  boolean: 'bool',
  string: 'string',
  Date: 'datetime64',
}

/** The dtypes whose every value is a `number`. */
const NUMBER = /^(u?int(8|16|32)|float\d+)$/

/** Not `Date`, which only the values can show to be exact. */
export function plainWordFor(dtype: DType): PlainWord | undefined {
  if (NUMBER.test(dtype)) return 'number'
  if (dtype === 'int64' || dtype === 'uint64') return 'bigint'
  return dtype === 'bool' ? 'boolean' : dtype === 'string' ? 'string' : undefined
}

/** The shape with as many of its axes of length 1 dropped as it takes to be the wanted one. */
export function fitShape(shape: Shape, wanted: Shape): Shape | undefined {
  if (shape.length < wanted.length) return undefined
  if (shape.length === 0) return []
  const [first, ...rest] = shape
  const kept = (wanted[0] === ANY_LENGTH || wanted[0] === first) && fitShape(rest, wanted.slice(1))
  if (kept) return [first, ...kept]
  return first === 1 ? fitShape(rest, wanted) : undefined
}

/** MATLAB's `[]`, which stands for no value as well as for an empty vector of any type. */
export function isBlank(node: TreeNode): boolean {
  return node.kind === 'array' && sameShape(node.shape, [0, 0])
}

function shapeFor(node: VariableNode, wanted: Shape): Shape | undefined {
  const { shape } = node
  // MATLAB's vector of one string reads as a scalar, and its vector of nothing is 0 × 0.
  const isShort = wanted.length === 1 && (shape.length === 0 || isBlank(node))
  return fitShape(isShort ? [sizeOf(shape)] : shape, wanted)
}

function isNumberDType(dtype: DType): dtype is NumberDType {
  return Object.hasOwn(ITEM_SIZES, dtype)
}

/** Only numbers are cast, and only to other numbers. */
function typeFor({ type }: VariableNode, wanted: PlainWanted | ArrayWanted): DataType | undefined {
  const dtype = wanted.kind === 'plain' ? PLAIN_DTYPES[wanted.word] : wanted.dtype
  if (type.dtype === dtype || (wanted.kind === 'plain' && dtype === 'int64' && type.dtype === 'uint64'))
    return type
  return isNumber(type) && isNumberDType(dtype) ? numberType(dtype) : undefined
}

function lossListenerAt(place: Place, { options, scope, mismatches }: Reading): OnLoss {
  return options.lossy
    ? lossListener(true, (message) => scope.warn(`${place.path}: ${message}`))
    : firstOnly((change) => mismatches.add(place, 'lossy', change))
}

/** `undefined` after a mismatch, here or earlier. */
export async function readWantedArray(
  node: VariableNode,
  wanted: PlainWanted | ArrayWanted,
  place: Place,
  reading: Reading,
  lengths = lengthsOf(wanted),
): Promise<NDArray | undefined> {
  const { options, mismatches, scope } = reading
  const shape = lengths ? shapeFor(node, lengths) : options.squeeze ? squeezed(node.shape) : node.shape
  const type = typeFor(node, wanted)
  if (!shape || !type) return mismatches.addUnlike(place, wanted, node)
  // Once the load is bound to fail, only values that may add to the list are worth reading.
  const mayChange = type !== node.type || (wanted.kind === 'plain' && wanted.word === 'Date')
  if (reading.isTrial || !(mismatches.isEmpty || mayChange)) return undefined

  const onLoss = lossListenerAt(place, reading)
  const typed = type === node.type ? node : cast(node, type, { onLoss, onRounding: onLoss })
  warnOfLongDoubles(type, (message) => scope.warn(`${place.path}: ${message}`))
  if (shape.length === node.shape.length) return readArray(typed, onLoss)
  if (sizeOf(shape) > 0) return readArray(withUnitAxes(typed, shape), onLoss)
  return narrowed((await readArray(typed, onLoss)).reshape(shape))
}

/** `rows` is the length of a table's column, whose first axis must stay even where that is 1. */
export async function readPlain(
  node: VariableNode,
  wanted: PlainWanted,
  place: Place,
  reading: Reading,
  rows = ANY_LENGTH,
): Promise<unknown> {
  if (wanted.rank > 0 && isBlank(node)) return []
  const lengths = lengthsOf(wanted)?.map((length, axis) => (axis === 0 ? rows : length))
  const array = await readWantedArray(node, wanted, place, reading, lengths)
  if (!array || wanted.word !== 'Date') return array?.toArray()
  const dates = datesOf(array, lossListenerAt(place, reading))
  let next = 0
  return nest(array.shape, () => dates[next++])
}
