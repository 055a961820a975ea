import { checkCount, NdfileError, option } from '@ndfile/core'
import { once } from '../../base/once'
import { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { OpenOptions } from '../../ops/options'
import { stridedVariable } from '../../storage/strided'
import { defaultName, type GroupNode, groupOf, type Read, type VariableNode } from '../../tree/nodes'
import { WiderThanSample } from './body'
import { checkDates } from './dates'
import { detectDialect } from './dialect'
import { asUtf8, hasBareNul, LEGACY_ENCODING } from './encoding'
import { findFooter, withoutLastLines } from './footer'
import { checkLegacyText } from './legacy'
import { NotUtf8 } from './rows'
import { scanTable } from './scan'
import { reportSurroundings, type Surrounded, tableAttributes } from './surroundings'
import { typedRows } from './typed-rows'
import { givenType, guessedType, type TableType, withOnly } from './types'

/** One long cell widens every row. From so many bytes a cell on, a field is better scanned by itself than cut from rows. */
const PADDED_BYTES = 256

/** `usual` is the delimiter for a file that shows none. */
export async function openTable(
  file: ByteSource,
  usual: string,
  options: OpenOptions,
  scope: Scope,
): Promise<GroupNode> {
  return groupOf([{ name: defaultName(0), open: once(() => readTable(file, usual, options, scope)) }])
}

interface Table extends Surrounded {
  readonly source: ByteSource
}

async function scanText(text: ByteSource, usual: string, options: OpenOptions, scope: Scope): Promise<Table> {
  const { skipFooter, dates } = options
  checkDates(dates)
  const source = await withoutLastLines(text, checkCount(skipFooter ?? 0, 'the number of last lines to skip'))
  let dialect = await detectDialect(source, usual, options, scope.warn)
  const { body, rows: footer, summary } = await findFooter(source, dialect, skipFooter === undefined)
  const scan = await scanTable(body, dialect, dates, scope).catch((error: unknown) => {
    if (!(error instanceof WiderThanSample)) throw error
    dialect = { ...dialect, width: dialect.pattern.most }
    return scanTable(body, dialect, dates, scope)
  })
  const table = { source, dialect, scan, footer }
  reportSurroundings(table, scope.warn)
  if (summary)
    scope.warn(
      `the last row, "${summary.cells[0]}", is read as data. If it sums up the others, use ${option('skipFooter')}`,
    )
  if (dates && scan.survey.dates.size === 0)
    scope.warn(`${option('dates')} has no effect: no column starts with a date`)
  return table
}

/** Bytes that are not UTF-8 may turn up on the last line; warnings wait until the encoding is sure. */
async function scanInSomeEncoding(
  file: ByteSource,
  usual: string,
  options: OpenOptions,
  scope: Scope,
): Promise<Table> {
  const warnings: string[] = []
  const attempt = new Scope({ signal: scope.signal, onWarning: (message) => warnings.push(message) })
  const source = await asUtf8(file, options.encoding, scope)
  if (await hasBareNul(source)) {
    throw new NdfileError(
      'unknown-format',
      `this is not text: it has NUL bytes. Name its format with ${option('from')}, or its encoding with ${option('encoding')}.`,
    )
  }
  try {
    const table = await scanText(source, usual, options, attempt)
    for (const message of warnings) scope.warn(message)
    return table
  } catch (error) {
    if (!(error instanceof NotUtf8)) throw error
    await checkLegacyText(file, scope.warn)
    return scanInSomeEncoding(file, usual, { ...options, encoding: LEGACY_ENCODING }, scope)
  }
}

async function readTable(
  file: ByteSource,
  usual: string,
  options: OpenOptions,
  scope: Scope,
): Promise<VariableNode> {
  const table = await scanInSomeEncoding(file, usual, options, scope)
  const { source, dialect, scan } = table
  const typed =
    options.dtype === undefined
      ? guessedType(scan, dialect.names, scope.warn)
      : givenType(options.dtype, scan)
  const variableOf = (rows: TableType): VariableNode =>
    stridedVariable(typedRows(source, dialect, scan, rows), 0, {
      type: rows.type,
      shape: rows.shape,
      layout: 'C',
    })
  const variable = { ...variableOf(typed), attrs: tableAttributes(table, typed.type.dtype === 'record') }
  if (typed.type.itemSize < PADDED_BYTES * dialect.width || typed.shape.length !== 1) return variable
  const fields = new Map<string, VariableNode>()
  const field: Read['field'] = (one, region) => {
    const column = fields.get(one.name) ?? variableOf(withOnly(typed, one))
    fields.set(one.name, column)
    return column.read(region)
  }
  return { ...variable, read: Object.assign(variable.read, { field }) }
}
