/** Goes through a table once, segment by segment, to learn its rows and what its columns hold. */
import { bytesOf, option, prepared } from '@ndfile/core'
import { platform } from '#platform'
import { breathe, type Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import type { ReadOptions } from '../../ops/options'
import { DataRows } from './body'
import type { Dialect } from './dialect'
import { ANY_RANGE, CELL, FORM, NOT_NUMBER } from './kinds'
import { ambiguous } from './sample'
import { scannerFor } from './scanner'
import { type Keep, MOST_LISTED, type Scanned, type ScanTask, scanSegment } from './segment'
import { ColumnSurvey } from './survey'

/** A run of whole rows, which can be parsed again by itself. */
export interface Segment {
  readonly start: number
  readonly end: number
  readonly line: number
  readonly firstRow: number
  readonly rows: number
  /** See `FORM`. They are kept while there is room. */
  kept?: { readonly forms: Uint8Array; readonly slots: Uint8Array }
}

export interface Scan {
  readonly rows: number
  /** The line after the last. */
  readonly endLine: number
  readonly segments: readonly Segment[]
  readonly survey: ColumnSurvey
}

const SEGMENT_BYTES = 2 ** 20
const LONGEST_ROW = 2 ** 26
/** Slots are kept up to here, so that loading a file of common size parses it once. */
const KEPT_BYTES = 48 * 2 ** 20
/** Each thread takes this from that room. */
const THREAD_BYTES = 12 * 2 ** 20
const BLOCK_BYTES = KEPT_BYTES / 3

/** The forms that the type of the table will probably need. */
function likelyForms({ kinds }: ColumnSurvey, { pattern }: Dialect): Uint8Array {
  const forms = new Uint8Array(kinds.length)
  for (let column = 0; column < kinds.length; column++) {
    const kind = kinds[column] & ~ANY_RANGE
    const sort = pattern.sorts[column]
    if (kind === 0 ? sort === 't' || sort === 'd' : kind & NOT_NUMBER) forms[column] = FORM.span
    else if ((kind | CELL.integer) === (CELL.integer | CELL.longInteger)) forms[column] = FORM.integer
  }
  return forms
}

/** Up to the last line feed, which ends a row unless it is within quotes. */
async function readLines(source: ByteSource, start: number, length: number): Promise<Uint8Array> {
  const bytes = await readUpTo(source, start, length)
  return start + bytes.length === source.size ? bytes : bytes.subarray(0, bytes.lastIndexOf(10) + 1 || length)
}

/** Keeps slots in large blocks, which cost far fewer page faults than a buffer for each segment. */
function keeper(textBytes: number): Keep {
  let free: Uint8Array = new Uint8Array(0)
  return (slots) => {
    if (slots.length > free.length) {
      const count = Math.ceil(Math.min(textBytes / SEGMENT_BYTES, BLOCK_BYTES / slots.length))
      free = prepared(new Uint8Array(count * slots.length))
    }
    const kept = free.subarray(0, slots.length)
    kept.set(slots)
    free = free.subarray(slots.length)
    return kept
  }
}

interface Piece {
  readonly bytes: Uint8Array
  readonly task: ScanTask
  readonly scanning: Promise<Scanned | undefined>
}

export async function scanTable(
  source: ByteSource,
  dialect: Dialect,
  dates: ReadOptions['dates'],
  scope: Scope,
): Promise<Scan> {
  const { width } = dialect
  const { grammar, threads, atOnce, scan } = scannerFor(source.size, dialect)
  const room = KEPT_BYTES - threads * THREAD_BYTES
  const survey = new ColumnSurvey(width)
  const keep = keeper(source.size)
  const segments: Segment[] = []
  const commentedOut: number[] = []
  let bareExponent: string | undefined
  let [start, line, total] = [dialect.start, dialect.line, 0]
  /** Not where the room is full, or would hold only a small part of all. */
  function isWorthKeeping(): boolean {
    const used = 8 * total * width
    return used < room && used * source.size <= 3 * room * start
  }
  // Pieces are scanned ahead in the hope that each starts a row, for as long as that is mostly true.
  let ahead: Piece[] = []
  let [next, length, misses] = [start, SEGMENT_BYTES, 0]
  while (start < source.size && width > 0) {
    while (next < source.size && ahead.length < (8 * misses <= segments.length ? atOnce : 1)) {
      const bytes = await readLines(source, next, length)
      ;[next, length] = [next + bytes.length, next === start ? length : SEGMENT_BYTES]
      const forms = likelyForms(survey, dialect)
      const task = { grammar, forms, final: next === source.size, keepsSlots: isWorthKeeping() }
      ahead.push({ bytes, task, scanning: scan(bytes, task, keep) })
      if (length > SEGMENT_BYTES) break
    }
    const [{ bytes, task, scanning }] = ahead.splice(0, 1)
    if (dates) survey.addDates(new DataRows(bytes, grammar, line, task.final), dates)
    const scanned = (await scanning) ?? scanSegment(bytes, task, line, keep)
    const end = start + scanned.length
    if (scanned.length < bytes.length) [ahead, next, misses] = [[], end, misses + 1]
    if (end === start && length >= LONGEST_ROW)
      throw ambiguous(
        line,
        `does not end, or opens a quote that never closes. If quotes are plain characters here, use ${option('quotes', false)}.`,
      )
    length = end === start ? 4 * length : SEGMENT_BYTES
    if (end > start) {
      const { rows, slots, columns } = scanned
      const keeps = task.keepsSlots && 8 * (total + rows) * width <= room
      segments.push({
        start,
        end,
        line,
        firstRow: total,
        rows,
        kept: keeps ? { forms: task.forms, slots } : undefined,
      })
      survey.add(columns, new DataRows(bytes, grammar, line, task.final).reader)
      bareExponent ??= scanned.bareExponent
      for (const found of scanned.commentedOut.slice(0, MOST_LISTED - commentedOut.length))
        commentedOut.push(line + found)
      ;[start, line, total] = [end, line + scanned.lines, total + rows]
    }
    platform.release?.([bytes, bytesOf(scanned.columns)])
    scope.checkAborted()
    await breathe()
  }
  if (commentedOut.length > 0)
    scope.warn(
      `rows that start with a comment mark are passed over; their lines: ${commentedOut.join(', ')}${commentedOut.length === MOST_LISTED ? ' and maybe more' : ''}`,
    )
  if (bareExponent !== undefined)
    scope.warn(
      `"${bareExponent}" is read as one number whose exponent has no letter, as Fortran writes it. If it is two columns that touch, give their ${option('widths')}`,
    )
  return { rows: total, endLine: line, segments, survey }
}
