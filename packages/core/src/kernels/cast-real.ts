/** Casts between real number types, on little-endian bytes, noticing any value that changes. */
import { bytesOf, copyOf, viewOf } from '../binary/bytes'
import { narrowToFloat16, widenFloat16 } from '../binary/float16'
import {
  type Exact,
  exactFromInteger,
  exactToInteger,
  FLOAT_FORMATS,
  floatReader,
  floatWriter,
} from '../binary/wide-float'
import { isFloat, isInteger, longDoubleOf, sameType } from '../dtype/build'
import { allocateBytes, DATA_CLASSES } from '../dtype/data'
import { describeType } from '../dtype/describe'
import type { DataType, NumberType, TypedArray } from '../dtype/types'
import { allowLoss, type OnLoss } from '../errors'
import { bigToDoubles, firstChange, firstOverflow, isBig, setBig, setTruth } from './reals'

export interface CastPolicy {
  /** Hears of a value that overflows or loses its fraction, its imaginary part or digits of an integer. */
  readonly onLoss: OnLoss
  /** Hears of a float that is rounded to a narrower float. Absent, rounding is taken as asked for. */
  readonly onRounding?: OnLoss
}

/** A typed view of the bytes where they are aligned, and of a copy where they are not. */
export function typedView(bytes: Uint8Array, dtype: keyof typeof DATA_CLASSES): TypedArray {
  const Data = DATA_CLASSES[dtype]
  const { buffer, byteOffset, length } = bytes.byteOffset % Data.BYTES_PER_ELEMENT ? copyOf(bytes) : bytes
  return new Data(buffer, byteOffset, length / Data.BYTES_PER_ELEMENT)
}

/** Binary digits that a type holds without a gap. */
function digitsOf(type: DataType): number {
  if (isFloat(type)) return FLOAT_FORMATS[type.storedAs ?? type.dtype].precision
  return type.dtype === 'bool' ? 1 : 8 * type.itemSize - (type.dtype.startsWith('int') ? 1 : 0)
}

/** Whether every value of one real type is a value of the other. */
export function widensExactly(from: DataType, to: DataType): boolean {
  if (isFloat(from) && !isFloat(to)) return false
  if (from.dtype.startsWith('int') && !isFloat(to) && !to.dtype.startsWith('int')) return false
  return digitsOf(from) <= digitsOf(to)
}

export function castReals(
  bytes: Uint8Array,
  from: NumberType,
  to: NumberType,
  policy: CastPolicy,
): Uint8Array {
  if (sameType(from, to)) return bytes
  if (longDoubleOf(from) || longDoubleOf(to)) return castExactly(bytes, from, to, policy)
  const values = readValues(bytes, from)
  // Widening has made these already.
  if (from.dtype === 'float16' && to.dtype === 'float32') return bytesOf(values)
  if (isInteger(from) && values instanceof Float64Array && to.dtype === 'float64') return bytesOf(values)
  const result = writeValues(values, to)
  const isHeard = policy.onLoss !== allowLoss || policy.onRounding !== undefined
  if (isHeard && !widensExactly(from, to)) {
    const rounds = isFloat(from) && isFloat(to)
    const after = readValues(result, to)
    const report = (at: number, listener?: OnLoss): void => {
      if (at >= 0) listener?.(`the value ${values[at]} becomes ${after[at]} as ${describeType(to)}`)
    }
    report(rounds ? firstOverflow(values, after) : firstChange(values, after), policy.onLoss)
    if (rounds && policy.onRounding) report(firstChange(values, after), policy.onRounding)
  }
  return result
}

/** 64-bit integers come as doubles, where those hold them all. */
function readValues(bytes: Uint8Array, type: NumberType): TypedArray {
  if (type.dtype === 'bool') return typedView(writeValues(bytes, type), 'uint8')
  const values = typedView(bytes, type.dtype === 'float16' ? 'uint16' : type.dtype)
  if (values instanceof Uint16Array && type.dtype === 'float16') return widenFloat16(values)
  if (!isBig(values)) return values
  const { doubles, isExact } = bigToDoubles(values)
  return isExact ? doubles : values
}

function writeValues(values: TypedArray, type: NumberType): Uint8Array {
  if (type.dtype === 'float16') {
    const floats = values instanceof Float32Array ? values : toDoubles(values)
    return bytesOf(narrowToFloat16(floats))
  }
  const bytes = allocateBytes(values.length * type.itemSize)
  const result = typedView(bytes, type.dtype)
  if (isBig(result)) {
    if (isBig(values)) result.set(values)
    else setBig(result, values)
  } else if (isBig(values) && isInteger(type)) {
    for (let i = 0; i < values.length; i++) result[i] = Number(BigInt.asIntN(32, values[i]))
  } else {
    const numbers = isBig(values) ? toDoubles(values) : values
    if (type.dtype === 'bool') setTruth(bytes, numbers)
    else result.set(numbers)
  }
  return bytes
}

function toDoubles(values: TypedArray): Float64Array {
  if (values instanceof Float64Array) return values
  return isBig(values) ? bigToDoubles(values).doubles : new Float64Array(values)
}

/** The slow road, for long doubles: a detour through float64 would drop digits unnoticed. */
function castExactly(bytes: Uint8Array, from: NumberType, to: NumberType, policy: CastPolicy): Uint8Array {
  const count = bytes.length / from.itemSize
  const result = allocateBytes(count * to.itemSize)
  const [input, output] = [viewOf(bytes), viewOf(result)]
  const read = exactReader(from)
  const write = exactWriter(to)
  const unheard = { rounded: isFloat(from) ? policy.onRounding : policy.onLoss, overflow: policy.onLoss }
  for (let i = 0; i < count; i++) {
    const [bits, outcome] = write(read(getBits(input, i * from.itemSize, from.itemSize)))
    setBits(output, i * to.itemSize, to.itemSize, bits)
    if (outcome === 'exact') continue
    const verb = outcome === 'rounded' ? 'is rounded in' : 'does not fit in'
    unheard[outcome]?.(
      `a value of ${longDoubleOf(from) ?? from.dtype} ${verb} ${longDoubleOf(to) ?? to.dtype}`,
    )
    unheard[outcome] = () => {}
  }
  return result
}

function exactReader(type: NumberType): (bits: bigint) => Exact {
  if (isFloat(type)) return floatReader(FLOAT_FORMATS[type.storedAs ?? type.dtype])
  return (bits) => exactFromInteger(wrapInteger(bits, type))
}

function exactWriter(type: NumberType): ReturnType<typeof floatWriter> {
  if (isFloat(type)) return floatWriter(FLOAT_FORMATS[type.storedAs ?? type.dtype])
  return (value) => {
    const [whole, exact] = exactToInteger(value)
    const kept = wrapInteger(whole, type)
    return [kept, exact && kept === whole ? 'exact' : 'overflow']
  }
}

function wrapInteger(value: bigint, type: NumberType): bigint {
  if (type.dtype === 'bool') return value ? 1n : 0n
  return (type.dtype.startsWith('int') ? BigInt.asIntN : BigInt.asUintN)(8 * type.itemSize, value)
}

function getBits(view: DataView, at: number, size: number): bigint {
  let bits = 0n
  let left = size
  for (; left >= 8; left -= 8) bits = (bits << 64n) | view.getBigUint64(at + left - 8, true)
  for (; left > 0; left--) bits = (bits << 8n) | BigInt(view.getUint8(at + left - 1))
  return bits
}

function setBits(view: DataView, at: number, size: number, bits: bigint): void {
  let done = 0
  for (; done + 8 <= size; done += 8) view.setBigUint64(at + done, bits >> BigInt(8 * done), true)
  for (; done < size; done++) view.setUint8(at + done, Number(BigInt.asUintN(8, bits >> BigInt(8 * done))))
}
