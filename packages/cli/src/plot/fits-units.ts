import {
  lastName,
  lookUp,
  type PreparedInput,
  parentOf,
  plainValue,
  soleTable,
  type VariableNode,
} from '@ndfile/formats'

/** FITS keeps a column's unit in its table's header, as TUNITn beside TTYPEn. */
export async function withColumnUnit(
  { format, whole, scope }: PreparedInput,
  path: string,
  column: VariableNode,
): Promise<VariableNode> {
  if (format.name !== 'fits') return column
  const parent = parentOf(path)
  const table = parent === '' ? await soleTable(whole, scope) : await lookUp(whole, parent)
  const attrs = table?.node.attrs ?? {}
  const key = Object.keys(attrs).find(
    (name) => /^TTYPE\d+$/.test(name) && plainValue(attrs[name]) === lastName(path),
  )
  const units = key && attrs[key.replace('TTYPE', 'TUNIT')]
  return units ? { ...column, attrs: { ...column.attrs, units } } : column
}
