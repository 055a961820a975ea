/** From stored numbers to physical ones: `stored × scale + zero`, with one stored value standing for "none". */
import {
  allowLoss,
  bytesOf,
  castStored,
  copyOf,
  type DataType,
  isComplex,
  isInteger,
  type NumberDType,
  type NumberType,
  numberType,
  storedBytes,
} from '@ndfile/core'
import { flipTopBitsInPlace } from '../../base/words'
import { forEachMarked } from '../../tree/undefined'

export interface Scaling {
  readonly scale: number
  readonly zero: number
  readonly blank?: bigint
}

/** A type, and how to reach it from the stored bytes. The input is not changed. */
export interface Conversion {
  readonly type: DataType
  /** What undefined values become, in a type that has no NaN. */
  readonly marker?: bigint
  convert(bytes: Uint8Array): Uint8Array
}

/** The integers that FITS lacks are stored as their twins of the other signedness, with this zero. */
export const TWINS: readonly { dtype: NumberDType; stored: NumberDType; zero: bigint }[] = [
  { dtype: 'int8', stored: 'uint8', zero: -(2n ** 7n) },
  { dtype: 'uint16', stored: 'int16', zero: 2n ** 15n },
  { dtype: 'uint32', stored: 'int32', zero: 2n ** 31n },
  { dtype: 'uint64', stored: 'int64', zero: 2n ** 63n },
]

/** Adding that zero to big-endian integers, or taking it away, is flipping their top bit. */
export function flipTopBits(bytes: Uint8Array, itemSize: number): Uint8Array {
  const result = copyOf(bytes)
  flipTopBitsInPlace(result, itemSize)
  return result
}

/** For big-endian stored values: the conversion that keeps them exact, if there is one. */
export function exactConversion(stored: NumberType, { scale, zero, blank }: Scaling): Conversion | undefined {
  const markerAt = (offset: bigint): bigint | undefined =>
    canBeBlank(stored, blank) ? blank + offset : undefined
  if (scale === 1 && zero === 0) return { type: stored, marker: markerAt(0n), convert: (bytes) => bytes }
  const twin = TWINS.find(
    (candidate) => candidate.stored === stored.dtype && Number(candidate.zero) === zero && scale === 1,
  )
  return (
    twin && {
      type: numberType(twin.dtype, 'big'),
      marker: markerAt(twin.zero),
      convert: (bytes) => flipTopBits(bytes, stored.itemSize),
    }
  )
}

/** A column stays exact if it can, and is otherwise of doubles. */
export function columnConversion(stored: NumberType, scaling: Scaling): Conversion {
  return exactConversion(stored, scaling) ?? floatConversion(stored, scaling, 'float64')
}

function canBeBlank(stored: NumberType, blank: bigint | undefined): blank is bigint {
  const wrap = stored.dtype === 'uint8' ? BigInt.asUintN : BigInt.asIntN
  return blank !== undefined && isInteger(stored) && wrap(8 * stored.itemSize, blank) === blank
}

function recast(bytes: Uint8Array, from: DataType, dtype: NumberDType): Uint8Array {
  return storedBytes(
    castStored(bytes, bytes.length / from.itemSize, from, numberType(dtype), { onLoss: allowLoss }),
  )
}

/** Works in the precision of the result, a step at a time, as Astropy does. */
export function floatConversion(
  stored: NumberType,
  scaling: Scaling,
  precision: 'float32' | 'float64',
): Conversion {
  const dtype = isComplex(stored) ? 'complex128' : precision
  const Floats = dtype === 'float32' ? Float32Array : Float64Array
  const [scale, zero] = Floats.of(scaling.scale, scaling.zero)
  return {
    type: numberType(dtype),
    convert(bytes) {
      const cast = recast(bytes, stored, dtype)
      const values = new Floats(cast.length / Floats.BYTES_PER_ELEMENT)
      bytesOf(values).set(cast)
      if (scale !== 1) for (let i = 0; i < values.length; i++) values[i] *= scale
      if (zero !== 0) for (let i = 0; i < values.length; i += isComplex(stored) ? 2 : 1) values[i] += zero
      if (canBeBlank(stored, scaling.blank))
        forEachMarked(bytes, stored, scaling.blank, (index) => {
          values[index] = Number.NaN
        })
      return bytesOf(values)
    },
  }
}
