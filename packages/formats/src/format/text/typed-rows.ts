/** The table as if it were stored in its type. */
import { bytesOf, copyOf, sizeOf } from '@ndfile/core'
import { platform } from '#platform'
import { forEachAtOnce } from '../../base/parallel'
import { type ByteSource, checkRange, lastAtOrBelow, readBytes } from '../../base/source'
import { DataRows } from './body'
import { type DecodedRows, decodedRows } from './decode'
import type { Dialect } from './dialect'
import { COLUMN } from './machine'
import type { Scan, Segment } from './scan'
import { type Scanner, scannerFor } from './scanner'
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
  decoded?: DecodedRows
  /** The reads that are under way, and one more while it is the latest. */
  users: number
}

function leave(opened: Opened | undefined): void {
  if (opened && --opened.users === 0)
    platform.release?.([opened.text, (!opened.segment.kept && opened.slots) || NO_TEXT])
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
  const orders = new Map([...survey.dates].map(([column, dates]) => [column, dates.order()]))
  const starts = segments.map(({ firstRow }) => firstRow * rowSize)
  const size = total * rowSize
  /** Reads mostly go on where the last one ended. */
  let latest: Opened | undefined

  for (const segment of segments)
    if (segment.kept?.forms.some((form, column) => form !== maker?.forms[column])) segment.kept = undefined

  const textOf = ({ start, end }: Segment): Promise<Uint8Array> => readBytes(source, start, end - start)

  async function open(segment: Segment, { grammar, scan }: Scanner): Promise<Opened> {
    const text = segment.kept && !maker?.needsText ? NO_TEXT : await textOf(segment)
    if (segment.kept || !maker) return { segment, text, slots: segment.kept?.slots, users: 0 }
    const again = await scan(text, { grammar, forms: maker.forms, final: true, keepsSlots: true }, copyOf)
    // The file may have changed since the first scan.
    const isAsBefore =
      again?.rows === segment.rows &&
      survey.kinds.every((kinds, column) => !(again.columns[COLUMN.size * column + COLUMN.kinds] & ~kinds))
    if (again) platform.release?.([bytesOf(again.columns)])
    return { segment, text, slots: isAsBefore ? again.slots : undefined, users: 0 }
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
    if (!opened.decoded && putFromSlots(opened, offset, into)) return
    const { segment } = opened
    const text = opened.text === NO_TEXT ? await textOf(segment) : opened.text
    const fromStart = (): DataRows => new DataRows(text, dialect, segment.line, true)
    opened.decoded ??= decodedRows(fromStart, segment.rows, typed, rowSize, orders)
    opened.decoded(offset, into)
  }

  async function read(offset: number, into: Uint8Array): Promise<void> {
    checkRange({ size }, offset, into.length)
    if (into.length === 0) return
    const [first, last] = [offset, offset + into.length - 1].map((place) => lastAtOrBelow(starts, place))
    const filled = segments.slice(first, last + 1).filter(({ rows }) => rows > 0)
    // A conversion reads small blocks, and so leaves the threads and their memory to its codecs.
    const scanner = scannerFor(maker ? into.length : 0, dialect)
    await forEachAtOnce(filled, scanner.atOnce, async (segment) => {
      const opened = latest?.segment === segment ? latest : await open(segment, scanner)
      opened.users++
      if (segment === segments[last] && opened !== latest) {
        leave(latest)
        latest = opened
        opened.users++
      }
      const from = segment.firstRow * rowSize - offset
      await put(opened, Math.max(-from, 0), into.subarray(Math.max(from, 0), from + segment.rows * rowSize))
      leave(opened)
    })
  }

  return { size, read }
}
