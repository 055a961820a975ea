/** The names of a table's columns are an attribute, which has to follow the columns or go. */
import { type Attributes, type AxisSlice, copyAttributes } from '@ndfile/core'
import { plainValue } from '../tree/attributes'
import type { VariableNode } from '../tree/nodes'

export const COLUMNS = 'columns'
/** Beside `columns`, it may have a unit for each. */
export const UNITS = 'units'

const PER_COLUMN = [COLUMNS, UNITS]

export function columnNames(variable: VariableNode): string[] | undefined {
  return perColumn(variable, COLUMNS)
}

function perColumn({ attrs, shape }: VariableNode, key: string): string[] | undefined {
  const names = Object.hasOwn(attrs, key) ? plainValue(attrs[key]) : undefined
  return Array.isArray(names) &&
    names.length === (shape.length === 1 ? 1 : shape.length === 2 ? shape[1] : -1)
    ? names
    : undefined
}

export function withoutColumnNames(variable: VariableNode): Attributes {
  const attrs = copyAttributes(variable.attrs)
  if (columnNames(variable)) for (const key of PER_COLUMN) if (perColumn(variable, key)) delete attrs[key]
  return attrs
}

export function slicedAttributes(variable: VariableNode, [rows, columns]: readonly AxisSlice[]): Attributes {
  if (!columnNames(variable) || !columns) return variable.attrs
  const attrs = withoutColumnNames(variable)
  for (const key of PER_COLUMN) {
    const all = perColumn(variable, key)
    if (all && rows.kept)
      attrs[key] = Array.from({ length: columns.count }, (_, i) => all[columns.start + i * columns.step])
  }
  return attrs
}
