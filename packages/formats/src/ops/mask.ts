import {
  bytesOf,
  copyOf,
  type DataType,
  decode,
  isFloat,
  numberType,
  type OnLoss,
  storedBytes,
} from '@ndfile/core'
import type { VariableNode } from '../tree/nodes'
import type { Scaling } from '../tree/packing'
import { regionSize } from '../tree/region'
import type { Marker } from '../tree/undefined'
import { itemCostOf } from './blocks'

/** The stored values that stand for no value: these, and any outside the bounds. */
export interface Mask {
  readonly values: readonly Marker[]
  readonly min?: Marker
  readonly max?: Marker
}

/** As NumPy promotes: floats keep their width, and float32 holds integers of up to 16 bits. */
function isSingle(type: DataType, scaling: Scaling | undefined): boolean {
  return isFloat(type) ? type.itemSize <= 4 : type.itemSize <= 2 && scaling?.isSingle === true
}

/** Real numbers as floats: NaN where masked, and otherwise `x * scale + offset`. */
export function maskedAndScaled(
  variable: VariableNode,
  { values, min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY }: Mask,
  scaling: Scaling | undefined,
  onLoss: OnLoss,
): VariableNode {
  const { type } = variable
  const single = isSingle(type, scaling)
  const round = single ? Math.fround : Number
  const [scale, offset] = [round(scaling?.scale ?? 1), round(scaling?.offset ?? 0)]
  const isBig = type.dtype === 'int64' || type.dtype === 'uint64'
  const masked = [...new Set(values.map((value): Marker => (isBig ? BigInt(value) : Number(value))))]
  return {
    ...variable,
    type: numberType(single ? 'float32' : 'float64'),
    itemCost: itemCostOf(variable),
    async read(region) {
      const count = regionSize(region)
      const stored = decode(copyOf(storedBytes(await variable.read(region))), count, type, { owns: true })
      if (Array.isArray(stored)) throw new TypeError('text cannot be masked')
      const result = single ? new Float32Array(count) : new Float64Array(count)
      for (let i = 0; i < count; i++) {
        const value = stored[i]
        let isMasked = value < min || value > max
        for (let k = 0; k < masked.length; k++) isMasked ||= value === masked[k]
        const real = Number(value)
        result[i] = isMasked ? Number.NaN : scaling ? round(real * scale) + offset : real
        if (isBig && !isMasked && !scaling && BigInt(real) !== value)
          onLoss(`the value ${value} is rounded in float64`)
      }
      return bytesOf(result)
    },
  }
}
