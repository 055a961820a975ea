/** Attributes that speak of values have to follow a change of those values, or go. */
import { isFloat, isInteger, type OnLoss } from '@ndfile/core'
import { withoutAttributes } from '../tree/attributes'
import type { VariableNode } from '../tree/nodes'
import { MASKING, numbersOf, realAttribute, retyped, SCALING, UNSIGNED } from '../tree/packing'
import { FILL_VALUE } from '../tree/undefined'
import { maskedAndScaled } from './mask'

/** True of all the values, and not of a part. */
export const EXTREMES = ['actual_range', 'DATAMIN', 'DATAMAX']

/** True only of the values as they were. */
export const OF_VALUES = [
  ...SCALING,
  ...MASKING,
  ...EXTREMES,
  UNSIGNED,
  'flag_values',
  'flag_masks',
  'flag_meanings',
]

export function dropping(variable: VariableNode, names: readonly string[]): VariableNode {
  return { ...variable, attrs: withoutAttributes(variable.attrs, names) }
}

/** Before arithmetic, after which nothing could tell the missing values from the others. */
export function withMissingAsNaN(variable: VariableNode, onLoss: OnLoss): VariableNode {
  const { attrs, type } = variable
  if (!isInteger(type) && !isFloat(type)) return variable
  const values = [FILL_VALUE, 'missing_value'].flatMap((name) =>
    numbersOf(retyped(realAttribute(attrs, name), type)),
  )
  return values.length > 0 ? maskedAndScaled(variable, { values }, undefined, onLoss) : variable
}

/** After a cast, gives the new type to the attributes that hold values. Those that it cannot hold go. */
export function withRetypedAttributes(variable: VariableNode): VariableNode {
  const attrs = withoutAttributes(variable.attrs, [UNSIGNED])
  for (const name of MASKING.filter((candidate) => realAttribute(attrs, candidate))) {
    const value = retyped(realAttribute(attrs, name), variable.type)
    if (value) attrs[name] = value
    else delete attrs[name]
  }
  return { ...variable, attrs }
}
