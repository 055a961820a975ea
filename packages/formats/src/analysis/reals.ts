/** Any numeric variable as blocks of doubles, which is all that a summary or a picture needs. */
import {
  type DataOf,
  type DataType,
  decode,
  isComplex,
  isNumber,
  isTime,
  NAT,
  type Stored,
  storedBytes,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import { type Block, blocksOf } from '../ops/blocks'
import type { VariableNode } from '../tree/nodes'
import { type Region, regionSize } from '../tree/region'
import { forEachMarked, markerOf } from '../tree/undefined'
import { distancesFrom, isWide, type WideIntegers } from './wide-integers'

export function hasReals(type: DataType): boolean {
  return isNumber(type) || isTime(type)
}

/** A file may hold any byte but 0 for true. */
export function decodeValues(stored: Stored, count: number, type: DataType): DataOf {
  return type.dtype === 'bool' ? storedBytes(stored).map(Math.sign) : decode(stored, count, type)
}

export type Values = Exclude<DataOf, string[]>

/** Of a variable that `hasReals`. */
export function valuesOf({ region, stored }: Block, type: DataType): Values {
  const data = decodeValues(stored, regionSize(region), type)
  if (Array.isArray(data)) throw new TypeError('text has no real values')
  return data
}

/** The 64-bit integer that stands for no value. */
export function missingInteger(variable: VariableNode): bigint | undefined {
  const marker = isTime(variable.type) ? NAT : markerOf(variable)
  return marker === undefined ? undefined : BigInt(marker)
}

/**
 * A complex number gives its magnitude, and NaT or an undefined value gives NaN. `origin` is taken from 64-bit
 * integers first, so that small differences between huge values survive.
 */
export function realsOf(
  variable: VariableNode,
  block: Block,
  origin = 0n,
  data = valuesOf(block, variable.type),
): Exclude<Values, WideIntegers> {
  const { type } = variable
  if (isWide(data)) return distancesFrom(origin, data, missingInteger(variable))
  if (isComplex(type))
    return new Float64Array(data.length / 2).map((_, i) => Math.hypot(data[2 * i], data[2 * i + 1]))
  const marker = markerOf(variable)
  if (marker === undefined) return data
  const values = new Float64Array(data)
  forEachMarked(storedBytes(block.stored), type, marker, (index) => {
    values[index] = Number.NaN
  })
  return values
}

export async function* realBlocks(
  variable: VariableNode,
  scope: Scope,
): AsyncGenerator<{ region: Region; values: Float64Array }> {
  for await (const block of blocksOf(variable, 2 ** 20)) {
    scope.checkAborted()
    if (variable.type.dtype === 'string') return
    const reals = realsOf(variable, block)
    yield { region: block.region, values: reals instanceof Float64Array ? reals : new Float64Array(reals) }
  }
}
