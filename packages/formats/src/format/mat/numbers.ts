/** Numeric data as levels 4 and 5 store it: in any type that holds the values, and with its parts apart. */
import {
  allowLoss,
  complexType,
  isNumber,
  joinParts,
  type NumberDType,
  numberType,
  partType,
  storedBytes,
  takePart,
} from '@ndfile/core'
import { cast } from '../../ops/cast'
import type { VariableNode } from '../../tree/nodes'
import { regionSize } from '../../tree/region'
import { damaged } from './value'

/** MATLAB stores a double array of small integers as bytes; it is a double array all the same. */
export function asClass(stored: VariableNode, dtype: NumberDType): VariableNode {
  const refuse = (change: string): never => {
    throw damaged(`its data does not fit its class: ${change}`)
  }
  const order = stored.type.dtype === dtype ? stored.type.byteOrder : 'little'
  return cast(stored, numberType(dtype, order), { onLoss: dtype === 'bool' ? allowLoss : refuse })
}

/** `imaginary` is opened on first use: in a compressed stream, reaching it means inflating the real part. */
export function withImaginary(real: VariableNode, imaginary: () => Promise<VariableNode>): VariableNode {
  const { type } = real
  return {
    ...real,
    type: complexType(type),
    async read(region) {
      const reals = storedBytes(await real.read(region))
      const others = cast(await imaginary(), type, { onLoss: allowLoss })
      return joinParts(reals, storedBytes(await others.read(region)), type.itemSize)
    },
  }
}

/** The real and imaginary parts of a complex array; a real array is its own one part. */
export function partsOf(variable: VariableNode): VariableNode[] {
  const type = isNumber(variable.type) ? partType(variable.type) : variable.type
  if (type === variable.type) return [variable]
  return ([0, 1] as const).map((part) => ({
    ...variable,
    type,
    itemCost: Math.max(variable.type.itemSize, variable.itemCost ?? 0),
    read: async (region) =>
      takePart(storedBytes(await variable.read(region)), regionSize(region), type.itemSize, part),
  }))
}
