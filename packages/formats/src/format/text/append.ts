import { describeType, hasMagic, leafTypes, NdfileError } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import type { GrowOptions, RowAdder } from '../../ops/append/adders'
import { extend } from '../../ops/append/arrays'
import { asRows, planRows } from '../../ops/append/rows'
import type { FittedGroup } from '../../ops/fitted'
import type { VariableNode } from '../../tree/nodes'
import type { Target } from '../format'
import { POINT } from './cells'
import { type Dialect, detectDialect } from './dialect'
import { asUtf8 } from './encoding'
import { findFooter } from './footer'
import { filled } from './likeness'
import { NotUtf8 } from './rows'
import { tableOutline, writeTable } from './write'

/** New rows go at the end of the file, which must then be the end of the table. */
async function refuseClosedTable(text: ByteSource, dialect: Dialect): Promise<void> {
  const { rows } = await findFooter(text, dialect, true)
  const below = rows.find((row) => !row.marked)
  if (!below && !dialect.counts) return
  const obstacle = below
    ? `is followed by ${filled(below) > 0 ? JSON.stringify(below.text.slice(0, 40)) : 'empty rows'}, so new rows would not join it`
    : `has a count of its rows on line ${dialect.counts?.line}, which new rows would make false`
  throw new NdfileError(
    'unsupported',
    `the table ${obstacle}. Take that out, or rewrite the file with \`ndfile convert\`.`,
  )
}

export async function tableAdder(
  source: ByteSource,
  format: Target,
  delimiter: string,
  options: GrowOptions,
  scope: Scope,
): Promise<RowAdder> {
  const foreign = new NdfileError(
    'unsupported',
    'rows can be added only to UTF-8 text with decimal points. Rewrite it first with `ndfile convert`.',
  )
  const head = await readUpTo(source, 0, 4096)
  if (head.includes(0) || hasMagic(head, '\xff\xfe')) throw foreign
  const text = await asUtf8(source, undefined, scope)
  const asForeign = (error: unknown): Promise<never> =>
    Promise.reject(error instanceof NotUtf8 ? foreign : error)
  const dialect = await detectDialect(text, delimiter, options, () => {}).catch(asForeign)
  if (dialect.decimal !== POINT) throw foreign
  await refuseClosedTable(text, dialect).catch(asForeign)
  const { width } = dialect
  const names = dialect.names?.slice(0, width)
  const allNumbers = /^-*n[n-]*$/.test(dialect.pattern.sorts)

  async function check(root: FittedGroup, rows: VariableNode): Promise<void> {
    const outline = await tableOutline(root)
    const bringsText = allNumbers && leafTypes(rows.type).some(({ dtype }) => dtype === 'string')
    const renames = names && outline.names.length > 0 && `${names}` !== `${outline.names}`
    if (width === 0 || (outline.width === width && !bringsText && !renames)) return
    const describe = (count: number, labels: readonly string[] = []): string =>
      `${count} columns${labels.length > 0 ? ` (${labels.join(', ')})` : ''}`
    throw new NdfileError(
      'usage',
      `the table has ${describe(width, names)}${bringsText ? ' of numbers' : ''}, and the new rows are ${describe(outline.width, outline.names)} of ${describeType(rows.type)}.`,
    )
  }

  return async (file, { variable }) => {
    const rows = variable.type.dtype !== 'record' && width > 1 ? asRows(variable, [width]) : asRows(variable)
    const { root } = await planRows(rows, format, { ...options, name: undefined }, scope)
    await check(root, rows)
    const [last] = await readUpTo(file.store, file.store.size - 1, 1)
    await extend(file, async (sink) => {
      if (last !== 0x0a && last !== 0x0d) {
        scope.warn('its last line had no line end, and may have been cut short; one has been added')
        await sink.write(Uint8Array.of(0x0a))
      }
      await writeTable(
        root,
        sink,
        { ...options, outDelimiter: String.fromCharCode(dialect.delimiter) },
        scope,
      )
    })
  }
}
