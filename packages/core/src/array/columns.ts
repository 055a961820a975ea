/** The names of a table's columns are an attribute, which has to follow the columns or go. */
import { copyAttributes } from './provenance'
import type { Shape } from './shape'
import type { AxisSlice } from './slice'

export const COLUMNS = 'columns'
/** Beside `columns`, it may have a unit for each. */
export const UNITS = 'units'

/** A matrix, or a vector that is one column. */
interface Table<Value> {
  readonly attrs: Readonly<Record<string, Value>>
  readonly shape: Shape
}

/** Gives a row of strings as a JS array, where attributes hold it in another form. */
type Plain<Value> = (value: Value) => unknown

function perColumn<Value>(
  { attrs, shape }: Table<Value>,
  key: string,
  plain?: Plain<Value>,
): string[] | undefined {
  if (!Object.hasOwn(attrs, key)) return undefined
  const all = plain ? plain(attrs[key]) : attrs[key]
  const count = shape.length === 1 ? 1 : shape.length === 2 ? shape[1] : -1
  return Array.isArray(all) && all.length === count ? all : undefined
}

export function columnsOf<Value>(table: Table<Value>, plain?: Plain<Value>): string[] | undefined {
  return perColumn(table, COLUMNS, plain)
}

/** The attributes for a part that has the `taken` columns; with none given, for one whose columns are others. */
export function withColumnsAt<Value>(
  table: Table<Value>,
  taken?: AxisSlice,
  plain?: Plain<Value>,
): Record<string, Value | string[]> {
  const attrs: Record<string, Value | string[]> = copyAttributes(table.attrs)
  for (const key of columnsOf(table, plain) ? [COLUMNS, UNITS] : []) {
    const all = perColumn(table, key, plain)
    if (all && taken)
      attrs[key] = Array.from({ length: taken.count }, (_, i) => all[taken.start + i * taken.step])
    else if (all) delete attrs[key]
  }
  return attrs
}
