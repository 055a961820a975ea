/** numcodecs' Delta: the first element, then each less the one before it. The arithmetic is NumPy's. */
import { bytesOf, type DataType, NdfileError, swapBytes } from '@ndfile/core'
import { damagedStream } from '../../base/stream-errors'
import type { Codec } from './codec'

export interface DeltaSettings {
  readonly type: DataType
  readonly stored: DataType
}

const ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
}
type Kind = keyof typeof ARRAYS
type Values = InstanceType<(typeof ARRAYS)[Kind]>

const isKind = (dtype: string): dtype is Kind => dtype in ARRAYS
const isFloat = ({ dtype }: DataType): boolean => dtype.startsWith('float')
const isBig = (values: Values): values is BigInt64Array<ArrayBuffer> | BigUint64Array<ArrayBuffer> =>
  values instanceof BigInt64Array || values instanceof BigUint64Array

function kindOf({ dtype, itemSize }: DataType): Kind {
  if (isKind(dtype) && ARRAYS[dtype].BYTES_PER_ELEMENT === itemSize) return dtype
  throw new NdfileError(
    'unsupported',
    `the delta filter takes integers, float32 and float64, not ${dtype}. Store the array without it.`,
  )
}

/** A copy. */
function valuesOf(bytes: Uint8Array, type: DataType): Values {
  if (bytes.length % type.itemSize !== 0) throw damagedStream('it ends inside an element')
  const copy = new Uint8Array(bytes)
  if (type.byteOrder === 'big') swapBytes(copy, type.itemSize)
  return new ARRAYS[kindOf(type)](copy.buffer)
}

/** As C converts: integers wrap round, and fractions are cut off. */
function converted(values: Values, kind: Kind): Values {
  if (values.constructor === ARRAYS[kind]) return values
  const result = new ARRAYS[kind](values.length)
  if (isBig(result)) {
    if (isBig(values)) result.set(values)
    else
      for (const [i, value] of values.entries())
        result[i] = BigInt(Number.isFinite(value) ? Math.trunc(value) : 0)
  } else if (isBig(values)) {
    const keepsAll = kind.startsWith('float')
    for (const [i, value] of values.entries()) result[i] = Number(keepsAll ? value : BigInt.asIntN(32, value))
  } else result.set(values)
  return result
}

/** It may take over `values`. */
function storedAs(values: Values, type: DataType): Uint8Array {
  const bytes = bytesOf(converted(values, kindOf(type)))
  if (type.byteOrder === 'big') swapBytes(bytes, type.itemSize)
  return bytes
}

/** NumPy adds in a float that holds both types. Integers come out the same in any width that holds the result. */
function kindOfSums({ type, stored }: DeltaSettings): Kind {
  if (!isFloat(type) && !isFloat(stored)) return kindOf(type)
  return [type, stored].every((each) => each.itemSize <= (isFloat(each) ? 4 : 2)) ? 'float32' : 'float64'
}

function decode(bytes: Uint8Array, settings: DeltaSettings): Uint8Array {
  const sums = converted(valuesOf(bytes, settings.stored), kindOfSums(settings))
  if (isBig(sums)) for (let i = 1; i < sums.length; i++) sums[i] = sums[i - 1] + sums[i]
  else for (let i = 1; i < sums.length; i++) sums[i] = sums[i - 1] + sums[i]
  return storedAs(sums, settings.type)
}

/** Differences of floats are rounded by nature. Any other loss, which numcodecs lets pass, is refused. */
function checkKept(bytes: Uint8Array, encoded: Uint8Array, settings: DeltaSettings): void {
  const { type, stored } = settings
  if (!isFloat(type) && type.dtype === stored.dtype) return
  const [given, back] = [valuesOf(bytes, type), valuesOf(decode(encoded, settings), type)]
  const mayRound = isFloat(type) && isFloat(stored)
  for (let i = 0; i < given.length; i++) {
    if (given[i] === back[i] || Object.is(given[i], back[i])) continue
    if (mayRound && Number.isFinite(given[i]) && Number.isFinite(back[i])) continue
    throw new NdfileError(
      'unsupported',
      `the delta filter, with differences in ${stored.dtype}, would turn ${given[i]} into ${back[i]}. Store the array without it.`,
    )
  }
}

export const codec: Codec<DeltaSettings> = {
  decode: (bytes, _size, settings) => decode(bytes, settings),
  encode(bytes, settings) {
    const steps = valuesOf(bytes, settings.type)
    if (isBig(steps)) for (let i = steps.length - 1; i > 0; i--) steps[i] -= steps[i - 1]
    else for (let i = steps.length - 1; i > 0; i--) steps[i] -= steps[i - 1]
    const encoded = storedAs(steps, settings.stored)
    checkKept(bytes, encoded, settings)
    return encoded
  },
  encodedSize: (size, { type, stored }) => Math.floor(size / type.itemSize) * stored.itemSize,
}
