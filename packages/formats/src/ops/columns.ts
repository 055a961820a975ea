/** The names of the columns of a variable, whose attributes are still as its file has them. */
import { type Attributes, type AxisSlice, columnsOf, withColumnsAt } from '@ndfile/core'
import { plainValue } from '../tree/attributes'
import type { VariableNode } from '../tree/nodes'

export { COLUMNS, UNITS } from '@ndfile/core'

export function columnNames(variable: VariableNode): string[] | undefined {
  return columnsOf(variable, plainValue)
}

export function withoutColumnNames(variable: VariableNode): Attributes {
  return withColumnsAt(variable, undefined, plainValue)
}

export function slicedAttributes(variable: VariableNode, [rows, columns]: readonly AxisSlice[]): Attributes {
  if (!columnNames(variable) || !columns) return variable.attrs
  return withColumnsAt(variable, rows.kept ? columns : undefined, plainValue)
}
