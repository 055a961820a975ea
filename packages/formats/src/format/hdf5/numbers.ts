/** HDF5 describes a number bit by bit. The usual layouts are our own types; the rest are unpacked. */
import {
  allocateBytes,
  type ByteOrder,
  bytesOf,
  Cursor,
  type DataType,
  fromNumpyCode,
  longDoubleType,
  NdfileError,
  numberType,
  viewOf,
} from '@ndfile/core'
import type { FloatFields, TypeDetails } from './disk/datatype'

/** A type of ours, and how to reach it where the file's bytes are not already its bytes. */
export interface Conversion {
  readonly type: DataType
  convert?(bytes: Uint8Array, count: number): Uint8Array
}

export function unreadable(reason: string): NdfileError {
  return new NdfileError('unsupported', reason)
}

export function integerConversion(
  size: number,
  signed: boolean,
  order: ByteOrder,
  details?: TypeDetails,
): Conversion {
  const { offset, count: precision } = details?.bits ?? { offset: 0, count: 8 * size }
  const width = [1, 2, 4, 8].find((bytes) => bytes >= Math.min(size, 8) && 8 * bytes >= precision)
  const type = width && fromNumpyCode(`${order === 'big' ? '>' : '<'}${signed ? 'i' : 'u'}${width}`)
  if (!type) throw unreadable(`its integers have ${precision} bits, and the widest type has 64.`)
  if (width === size && precision === 8 * size) return { type }

  const wrap = signed ? BigInt.asIntN : BigInt.asUintN
  return {
    type,
    convert(bytes, count) {
      const cursor = new Cursor(bytes, order)
      const result = allocateBytes(count * width + 8)
      const view = viewOf(result)
      for (let i = 0; i < count; i++) {
        const value = wrap(precision, cursor.bigUint(size) >> BigInt(offset))
        // Each write covers 8 bytes; the next one overwrites what is beyond this element.
        view.setBigUint64(
          i * width,
          order === 'big' ? value << BigInt(64 - 8 * width) : value,
          order === 'little',
        )
      }
      return result.subarray(0, count * width)
    },
  }
}

/** Exponent bits, fraction bits, and whether the leading 1 is implied. */
const STANDARD_FLOATS: Readonly<Record<string, (size: number, order: ByteOrder) => DataType | false>> = {
  '5,10,true': (size, order) => size === 2 && numberType('float16', order),
  '8,23,true': (size, order) => size === 4 && numberType('float32', order),
  '11,52,true': (size, order) => size === 8 && numberType('float64', order),
  '15,64,false': (size, order) => (size === 12 || size === 16) && longDoubleType('x87', size, order),
  '15,112,true': (size, order) => size === 16 && longDoubleType('binary128', size, order),
}

export function floatConversion(size: number, order: ByteOrder, fields?: FloatFields): Conversion {
  if (!fields) {
    // Only a size is known, as for an attribute among many. A long double could then be of either kind.
    const type = size <= 8 && fromNumpyCode(`${order === 'big' ? '>' : '<'}f${size}`)
    if (type) return { type }
    throw unreadable(`the bit layout of its ${size}-byte floats is not available.`)
  }
  const { signAt, exponentAt, exponentBits, fractionAt, fractionBits, bias, impliedOne, vax } = fields
  if (vax) throw unreadable('its floats are in VAX format. Convert them with h5repack or h5py.')
  const ordinary =
    fractionAt === 0 &&
    exponentAt === fractionBits &&
    signAt === exponentAt + exponentBits &&
    bias === 2 ** (exponentBits - 1) - 1
  const type = ordinary && STANDARD_FLOATS[`${exponentBits},${fractionBits},${impliedOne}`]?.(size, order)
  if (type) return { type }

  const fits = (maxFraction: number, maxExponent: number): boolean =>
    fractionBits <= maxFraction && bias <= maxExponent && 2 ** exponentBits - 2 - bias <= maxExponent
  if (!impliedOne || !fits(52, 1023))
    throw unreadable(`its floats, of ${exponentBits} and ${fractionBits} bits, do not fit in float64.`)
  const single = fits(23, 127)
  return {
    type: numberType(single ? 'float32' : 'float64'),
    convert(bytes, count) {
      const cursor = new Cursor(bytes, order)
      const values = single ? new Float32Array(count) : new Float64Array(count)
      for (let i = 0; i < count; i++) values[i] = unpackFloat(cursor.bigUint(size), fields)
      return bytesOf(values)
    },
  }
}

function unpackFloat(
  bits: bigint,
  { signAt, exponentAt, exponentBits, fractionAt, fractionBits, bias }: FloatFields,
): number {
  const field = (at: number, length: number): number => Number(BigInt.asUintN(length, bits >> BigInt(at)))
  const sign = field(signAt, 1) ? -1 : 1
  const exponent = field(exponentAt, exponentBits)
  const fraction = field(fractionAt, fractionBits) / 2 ** fractionBits
  if (exponent === 2 ** exponentBits - 1) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY
  return sign * (exponent ? 1 + fraction : fraction) * 2 ** (Math.max(exponent, 1) - bias)
}
