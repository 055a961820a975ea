/** Casts between real number types, on little-endian bytes, noticing any value that changes. */
import { copyOf, viewOf } from '../binary/bytes'
import {
  type Exact,
  exactFromInteger,
  exactToInteger,
  FLOAT_FORMATS,
  floatReader,
  floatWriter,
} from '../binary/wide-float'
import { isFloat, longDoubleOf, sameType } from '../dtype/build'
import { allocateBytes, DATA_CLASSES } from '../dtype/data'
import { describeType } from '../dtype/describe'
import type { DataType, NumberType, TypedArray } from '../dtype/types'
import { allowLoss, type OnLoss } from '../errors'
import { accelerators } from './accelerators'
import { firstBigChange, firstChange, firstOverflow, PIECE_LENGTH, Piece } from './reals'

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
  const result = allocateBytes((bytes.length / from.itemSize) * to.itemSize)
  const [input, output] = [storedView(bytes, from), storedView(result, to)]
  const mayChange = !widensExactly(from, to)
  const rounds = isFloat(from) && isFloat(to)
  // Each hears of the first such value only.
  let onLoss = mayChange && policy.onLoss !== allowLoss ? policy.onLoss : undefined
  let onRounding = mayChange && rounds ? policy.onRounding : undefined

  // The others are not stored as their values.
  const isPlain = from.dtype !== 'float16' && from.dtype !== 'bool'
  const narrow = isPlain && input.length >= WORTH_COMPILING ? accelerators.narrow : undefined

  pieces ??= [new Piece(), new Piece()]
  const [source, target] = pieces
  for (let start = 0; start < input.length; start += PIECE_LENGTH) {
    const stored = output.subarray(start, start + PIECE_LENGTH)
    const given = input.subarray(start, start + PIECE_LENGTH)
    if ((onLoss || onRounding) && narrow?.(stored, to, given, rounds && !onRounding)) continue
    const before = source.read(given, from)
    source.write(stored, to, before)
    if (!onLoss && !onRounding) continue

    const after = target.read(stored, to)
    const search = (first: typeof firstChange): string | undefined => {
      const at = firstBigChange(before, after) ?? first(source.doublesOf(before), target.doublesOf(after))
      return at < 0 ? undefined : `the value ${before[at]} becomes ${after[at]} as ${describeType(to)}`
    }
    const [loss, rounding] = [
      onLoss && search(rounds ? firstOverflow : firstChange),
      onRounding && search(firstChange),
    ]
    if (loss) onLoss?.(loss)
    if (rounding) onRounding?.(rounding)
    onLoss = loss ? undefined : onLoss
    onRounding = rounding ? undefined : onRounding
  }
  return result
}

const WORTH_COMPILING = 2 ** 15

/** For the values before a cast, and after it. */
let pieces: [Piece, Piece] | undefined

function storedView(bytes: Uint8Array, { dtype }: NumberType): TypedArray {
  return typedView(bytes, dtype === 'float16' ? 'uint16' : dtype)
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
