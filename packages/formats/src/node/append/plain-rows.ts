/** Raw and text files have no count to update, and so no way to tell a torn append from a whole one. */
import { describeType, formatShape, hasMagic, leafTypes, NdfileError, sizeOf } from '@ndfile/core'
import { readUpTo } from '../../io/source'
import { describedArray, offsetOf } from '../../model/described'
import type { FittedGroup } from '../../model/format'
import type { EncodeOptions, ReadOptions } from '../../model/options'
import { defaultName, entryOf, groupOf, type VariableNode } from '../../model/tree'
import { planWrite } from '../../ops/write'
import { POINT } from '../../text/cells'
import { detectDialect } from '../../text/dialect'
import { asUtf8, NotUtf8 } from '../../text/encoding'
import { tableOutline, writeTable } from '../../text/write'
import { asRows, conformRows, type Grow } from './rows'
import type { TargetFile } from './target'

function planRows(
  file: TargetFile,
  rows: VariableNode,
  options: EncodeOptions,
): ReturnType<typeof planWrite> {
  const contents = { root: groupOf([entryOf(defaultName(0), rows)]), label: file.path }
  return planWrite(contents, file.format, { ...options, outLayout: 'C' }, file.scope)
}

/** `dtype` and `shape` describe the file; without them, its size must at least be whole rows like the new ones. */
export function rawRows(file: TargetFile, options: ReadOptions & EncodeOptions): Grow {
  const offset = offsetOf(options)
  return async (given) => {
    const size = file.store.size - offset
    const rowShape = options.shape ?? [-1, ...given.variable.shape.slice(1)]
    const rows =
      options.dtype === undefined
        ? asRows(given.variable)
        : conformRows(given, describedArray({ ...options, shape: rowShape }, size))
    const rowSize = rows.type.itemSize * sizeOf(rows.shape.slice(1))
    if (rowSize === 0 || size % rowSize !== 0) {
      throw new NdfileError(
        'usage',
        `its ${size} bytes are not whole rows of ${describeType(rows.type)} ${formatShape(rows.shape.slice(1))}, which take ${rowSize}. It holds something else, or its last row is torn.`,
      )
    }
    const { writer, root } = await planRows(file, rows, options)
    await file.extend((sink) => writer.write(root, sink, options, file.scope))
  }
}

export async function textRows(file: TargetFile, options: ReadOptions & EncodeOptions): Promise<Grow> {
  const { store, scope } = file
  const foreign = new NdfileError(
    'unsupported',
    'rows can be added only to UTF-8 text with decimal points. Rewrite it first with `ndfile convert`.',
  )
  const head = await readUpTo(store, 0, 4096)
  if (head.includes(0) || hasMagic(head, '\xff\xfe')) throw foreign
  const dialect = await detectDialect(
    await asUtf8(store, undefined, scope),
    file.format.name === 'tsv' ? '\t' : ',',
    options,
    () => {},
  ).catch((error: unknown) => Promise.reject(error instanceof NotUtf8 ? foreign : error))
  if (dialect.decimal !== POINT) throw foreign
  const { width, names, allNumbers } = dialect

  function check(root: FittedGroup, rows: VariableNode): void {
    const outline = tableOutline(root)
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

  return async ({ variable }) => {
    const rows = variable.type.dtype !== 'record' && width > 1 ? asRows(variable, [width]) : asRows(variable)
    const { root } = await planRows(file, rows, options)
    check(root, rows)
    const [last] = await readUpTo(store, store.size - 1, 1)
    await file.extend(async (sink) => {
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
