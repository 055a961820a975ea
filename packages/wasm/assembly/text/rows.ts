/**
 * Splits, reads and surveys rows in one pass. It stops before a row that needs judgement: one with a comment mark,
 * too few or too many cells, a stray quote, a control character, or a cell that `classify` leaves undecided.
 */
import { BRACKET, byteAt, CR, HASH, LF, PERCENT, QUOTE, SPACE, TAB } from './bytes'
import { classify } from './cell'
import { Column, Job } from './job'
import { AS_DOUBLE, AS_SPAN, CODE, TEXT, UNDECIDED } from './kinds'
import { integer, kind, readNumber, value } from './number'
import { cellEnd, innerLines, passCell, startRow, surplus } from './passes'
import { scanShortRows } from './short-rows'

/** Whether a line has more than delimiters and empty cells. */
function hasContent(start: usize, delimiter: i32): bool {
  let at = start
  while (byteAt(at) === delimiter || byteAt(at) === SPACE || byteAt(at) === QUOTE) at++
  return byteAt(at) > SPACE
}

/** Gives the place after a line end, or 0 if there is none, or only the half of one. */
function passLineEnd(at: usize, job: Job): usize {
  if (byteAt(at) === LF) return at + 1
  if (byteAt(at) !== CR || at + 1 === job.textEnd) return 0
  return at + 1 + usize(byteAt(at + 1) === LF)
}

/** Gives the place after the row, or 0. */
function scanRow(from: usize, job: Job): usize {
  const delimiter = job.delimiter
  const bySpaces = delimiter === SPACE
  const padding = delimiter === TAB ? SPACE : TAB
  const alsoEnds = bySpaces ? TAB : delimiter
  const bareMark = job.mark === delimiter ? -1 : job.mark
  const last = job.columns + offsetof<Column>() * (job.width - 1)
  let at = from
  let slot = job.slot
  for (let place = job.columns; ; place += offsetof<Column>()) {
    const column = changetype<Column>(place)
    let byte = byteAt(at)
    while (byte === SPACE || byte === padding) byte = byteAt(++at)
    let start = at
    let found = UNDECIDED
    let quoted = 0
    if (column.form !== AS_SPAN) {
      at = inline.always(readNumber(start, bareMark))
      found = kind
    }
    let end = at
    let length = i32(end - start)
    let next = byteAt(at)
    if (found === UNDECIDED || !(i32(next === delimiter) | i32(next === LF) | i32(next === CR))) {
      if (bySpaces && (byte === HASH || byte === BRACKET)) return 0
      quoted = i32(byte === QUOTE) & job.quotes
      start += quoted
      at = passCell(start, quoted, delimiter)
      if (!at) return 0
      end = cellEnd
      next = byteAt(at)
      if (next !== delimiter && next !== LF && next !== CR && next !== alsoEnds) return 0
      if (bySpaces && end === start && !quoted) return 0
      found = classify(start, end, quoted ? job.mark : bareMark)
      if (found === UNDECIDED) return 0
      length = i32(end - start) - surplus
    }

    // The end of a quoted cell is stored as its complement.
    const spanEnd = i32(end - job.text) ^ -quoted
    column.kinds |= found
    if (length > column.longest) column.longest = length
    if (found & (TEXT | CODE)) {
      column.latestLine = job.line
      if (column.texts++ === 0) {
        column.firstLine = job.line
        column.firstStart = i32(start - job.text)
        column.firstEnd = spanEnd
      }
    }
    if (column.form === AS_DOUBLE) store<f64>(slot, value)
    else if (column.form === AS_SPAN) {
      store<i32>(slot, i32(start - job.text))
      store<i32>(slot, spanEnd, 4)
    } else store<u64>(slot, integer)
    slot += 8

    if (place === last) break
    if (next === LF || next === CR) return 0
    at++
  }
  for (let next = byteAt(at); next === delimiter || next === SPACE || next === padding; ) next = byteAt(++at)
  return passLineEnd(at, job)
}

/** The next reader of a row surveys it again, which changes nothing but these counts. */
function forgetRow(job: Job): void {
  for (let i = 0; i < job.width; i++) {
    const column = changetype<Column>(job.columns + offsetof<Column>() * i)
    if (column.texts > 0 && column.latestLine === job.line) column.texts--
    column.latestLine = -1
  }
}

export function scanRows(job: Job): void {
  const rowBytes = usize(8 * job.width)
  while (job.slot + rowBytes <= job.slotsEnd) {
    if (job.line >= job.retryLine) {
      const line = job.line
      scanShortRows(job)
      // A try that gives no row is wasted, so each makes the wait for the next twice as long.
      job.wait = job.line > line ? 1 : 2 * job.wait + 1
      job.retryLine = job.line + job.wait
      continue
    }
    let at = job.position
    while (byteAt(at) === SPACE || (byteAt(at) === TAB && job.delimiter !== TAB)) at++
    const initial = byteAt(at)
    startRow()
    if (initial === LF || initial === CR) at = passLineEnd(at, job)
    else if (initial === HASH || initial === PERCENT || !hasContent(at, job.delimiter)) return
    else {
      at = scanRow(at, job)
      if (at) job.slot += rowBytes
      else forgetRow(job)
    }
    if (!at) return
    job.position = at
    job.line += 1 + innerLines
  }
}
