import {
  bytesOf,
  type CastPolicy,
  complexType,
  copyOf,
  describeType,
  formatShape,
  isComplex,
  isFloat,
  isInteger,
  isNumber,
  NdfileError,
  numberType,
  type OnLoss,
  option,
  refuseLoss,
  storedBytes,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import { foldLastAxis } from '../storage/in-memory'
import type { VariableNode } from '../tree/nodes'
import { markerOf } from '../tree/undefined'
import { castWithNaN } from './cast-values'
import { inLayout } from './reorder'

/** `(x + add) * scale`, in float64 or complex128. Undefined values become NaN. */
export function shiftedAndScaled(
  variable: VariableNode,
  add: number | undefined,
  scale: number,
  policy: CastPolicy,
): VariableNode {
  if (!isNumber(variable.type)) {
    throw new NdfileError(
      'usage',
      `cannot add to or scale ${describeType(variable.type)}. Choose numbers with ${option('var')}.`,
    )
  }
  const slots = isComplex(variable.type) ? 2 : 1
  const wide = castWithNaN(variable, numberType(slots === 2 ? 'complex128' : 'float64'), policy)
  return {
    ...wide,
    async read(region) {
      const bytes = storedBytes(await wide.read(region))
      const values = new Float64Array(copyOf(bytes).buffer)
      // Adding −0 changes nothing, not even the sign of a zero.
      for (let part = 0; part < slots; part++)
        shiftAndScale(values.subarray(part), slots, part === 0 ? (add ?? -0) : -0, scale, policy.onLoss)
      return bytesOf(values)
    },
  }
}

function shiftAndScale(values: Float64Array, step: number, add: number, scale: number, onLoss: OnLoss): void {
  let overflowing: number | undefined
  for (let i = 0; i < values.length; i += step) {
    const result = (values[i] + add) * scale
    if (!Number.isFinite(result) && Number.isFinite(values[i])) overflowing ??= values[i]
    values[i] = result
  }
  if (overflowing !== undefined) onLoss(`the value ${overflowing} overflows float64`)
}

/** Takes a last axis of 2 as real and imaginary parts. In C order, those are a complex number's own bytes. */
export function paired(variable: VariableNode, scope: Scope): VariableNode {
  const { type, shape } = variable
  if (shape.at(-1) !== 2 || !(isInteger(type) || isFloat(type))) {
    throw new NdfileError(
      'usage',
      `${option('pairs')} needs real numbers with a last axis of 2, found ${describeType(type)} ${formatShape(shape)}. Try ${option('reshape', '-1,2')}.`,
    )
  }
  const parts =
    markerOf(variable) === undefined
      ? variable
      : castWithNaN(variable, numberType('float64'), { onLoss: refuseLoss })
  return foldLastAxis(inLayout(parts, 'C', scope), complexType(isNumber(parts.type) ? parts.type : type))
}
