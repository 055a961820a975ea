/** The table as if it were stored in its type. */
import { copyOf, sizeOf } from '@ndfile/core'
import { platform } from '#platform'
import { forEachAtOnce } from '../../base/parallel'
import { type ByteSource, checkRange, lastAtOrBelow, readBytes } from '../../base/source'
import { DataRows } from './body'
import { decodeRows } from './decode'
import type { Dialect } from './dialect'
import { COLUMN } from './machine'
import type { Scan, Segment } from './scan'
import { scannerFor } from './scanner'
import { rowMaker } from './slots'
import type { TableType } from './types'

/** Rows are put together in runs that stay in the processor's cache. */
const RUN_BYTES = 2 ** 18
const NO_TEXT = new Uint8Array(0)

/** What a segment's rows are read from: its slots, or failing those, the rows themselves. */
interface Opened {
  readonly segment: Segment
  readonly text: Uint8Array
  readonly slots?: Uint8Array
  rows?: Uint8Array
}

export function typedRows(
  source: ByteSource,
  dialect: Dialect,
  { rows: total, segments, survey }: Scan,
  typed: TableType,
): ByteSource {
  const rowSize = typed.type.itemSize * sizeOf(typed.shape.slice(1))
  const slotBytes = 8 * dialect.width
  const maker = rowMaker(typed, survey.kinds, rowSize, dialect.carriageReturns)
  const { grammar, atOnce, scan } = scannerFor(source, dialect)
  const orders = new Map([...survey.dates].map(([column, dates]) => [column, dates.order()]))
  const starts = segments.map(({ firstRow }) => firstRow * rowSize)
  const size = total * rowSize
  /** Reads mostly go on where the last one ended. */
  let latest: Opened | undefined

  for (const segment of segments)
    if (segment.kept?.forms.some((form, column) => form !== maker?.forms[column])) segment.kept = undefined

  const textOf = ({ start, end }: Segment): Promise<Uint8Array> => readBytes(source, start, end - start)

  async function open(segment: Segment): Promise<Opened> {
    const text = segment.kept && !maker?.needsText ? NO_TEXT : await textOf(segment)
    if (segment.kept || !maker) return { segment, text, slots: segment.kept?.slots }
    const again = await scan(text, { grammar, forms: maker.forms, final: true, keepsSlots: true }, copyOf)
    // The file may have changed since the first scan.
    const isAsBefore =
      again?.rows === segment.rows &&
      survey.kinds.every((kinds, column) => !(again.columns[COLUMN.size * column + COLUMN.kinds] & ~kinds))
    return { segment, text, slots: isAsBefore ? again.slots : undefined }
  }

  /** Gives whether the slots could fill it. */
  function putFromSlots({ text, slots }: Opened, offset: number, into: Uint8Array): boolean {
    if (!slots) return false
    const run = Math.ceil(RUN_BYTES / Math.max(rowSize, slotBytes))
    const end = Math.ceil((offset + into.length) / rowSize)
    for (let row = Math.floor(offset / rowSize); row < end; row += run) {
      const rows = maker?.make(slots.subarray(row * slotBytes, Math.min(row + run, end) * slotBytes), text)
      if (!rows) return false
      const skipped = offset - row * rowSize
      into.set(rows.subarray(Math.max(skipped, 0), skipped + into.length), Math.max(-skipped, 0))
    }
    return true
  }

  async function put(opened: Opened, offset: number, into: Uint8Array): Promise<void> {
    if (!opened.rows && putFromSlots(opened, offset, into)) return
    const { segment, text } = opened
    const data = async (): Promise<DataRows> =>
      new DataRows(text === NO_TEXT ? await textOf(segment) : text, grammar, segment.line, true)
    opened.rows ??= decodeRows(await data(), segment.rows, typed, rowSize, orders)
    into.set(opened.rows.subarray(offset, offset + into.length))
  }

  async function read(offset: number, into: Uint8Array): Promise<void> {
    checkRange({ size }, offset, into.length)
    if (into.length === 0) return
    const [first, last] = [offset, offset + into.length - 1].map((place) => lastAtOrBelow(starts, place))
    const filled = segments.slice(first, last + 1).filter(({ rows }) => rows > 0)
    await forEachAtOnce(filled, maker ? atOnce : 1, async (segment) => {
      const isShared = latest?.segment === segment || segment === segments[last]
      const opened = latest?.segment === segment ? latest : await open(segment)
      if (segment === segments[last]) latest = opened
      const from = segment.firstRow * rowSize - offset
      await put(opened, Math.max(-from, 0), into.subarray(Math.max(from, 0), from + segment.rows * rowSize))
      if (!isShared) platform.release?.([opened.text, (!segment.kept && opened.slots) || NO_TEXT])
    })
  }

  return { size, read }
}
