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
import { blocksOf } from '../ops/blocks'
import type { VariableNode } from '../tree/nodes'
import { type Region, regionSize } from '../tree/region'
import { forEachMarked, markerOf } from '../tree/undefined'

export function hasReals(type: DataType): boolean {
  return isNumber(type) || isTime(type)
}

/** A file may hold any byte but 0 for true. */
export function decodeValues(stored: Stored, count: number, type: DataType): DataOf {
  return type.dtype === 'bool' ? storedBytes(stored).map(Math.sign) : decode(stored, count, type)
}

export interface RealBlock {
  readonly region: Region
  /** A complex number gives its magnitude, and NaT or an undefined value gives NaN. */
  readonly values: Float64Array
  /** The same values exactly, where they are 64-bit integers. */
  readonly exact?: BigInt64Array | BigUint64Array
}

/** `origin` is taken from 64-bit integers first, so that small differences between huge values survive. */
export async function* realBlocks(
  variable: VariableNode,
  scope: Scope,
  origin = 0n,
): AsyncGenerator<RealBlock> {
  const { type } = variable
  const marker = markerOf(variable)
  for await (const { region, stored } of blocksOf(variable, 2 ** 20)) {
    scope.checkAborted()
    const data = decodeValues(stored, regionSize(region), type)
    if (Array.isArray(data)) return
    // The doubles may be the variable's own memory.
    const values = toReals(marker === undefined ? data : data.slice(), type, origin)
    if (marker !== undefined)
      forEachMarked(storedBytes(stored), type, marker, (index) => {
        values[index] = Number.NaN
      })
    const isWide = data instanceof BigInt64Array || data instanceof BigUint64Array
    yield { region, values, exact: isWide ? data : undefined }
  }
}

function toReals(data: Exclude<DataOf, string[]>, type: DataType, origin: bigint): Float64Array {
  if (data instanceof BigInt64Array || data instanceof BigUint64Array) {
    const values = new Float64Array(data.length)
    const missing = isTime(type) ? NAT : undefined
    for (let i = 0; i < data.length; i++)
      values[i] = data[i] === missing ? Number.NaN : Number(data[i] - origin)
    return values
  }
  if (isComplex(type))
    return new Float64Array(data.length / 2).map((_, i) => Math.hypot(data[2 * i], data[2 * i + 1]))
  return data instanceof Float64Array ? data : new Float64Array(data)
}
