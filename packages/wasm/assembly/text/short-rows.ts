/**
 * Rows of text that starts with a letter, and of plain numbers of up to 15 characters, whose digits are read all at once. It leaves what
 * `scanRow` would. In that large loop the same steps gain nothing, since V8 runs out of registers there.
 */
import { byteAt, CR, isLetter, LF, MINUS, QUOTE, ZERO } from './bytes'
import { classify, isPlainWord } from './cell'
import { Column, Job } from './job'
import { AS_DOUBLE, AS_SPAN, INTEGER, NEGATIVE, REAL, TEXT } from './kinds'
import { cellEnd, innerLines, passCell, startRow, surplus } from './passes'
import { exactPower } from './rounding'

/** For each place of the end and of the mark: the lanes that put the digits at the right, after zeros. */
const LANES = memory.data(16 * 16 * 16, 16)
for (let end = 0; end < 16; end++) {
  for (let mark = 0; mark <= end; mark++) {
    for (let lane = 15, from = end - 1; lane >= 0; lane--, from--) {
      if (from === mark) from--
      store<i8>(LANES + 256 * end + 16 * mark + lane, from)
    }
  }
}

/** Constants are loaded, since V8 would build a literal anew in each turn. */
const CONSTANTS = memory.data<u32>(
  // '0'; what makes the digits the lowest signed bytes, and '9' after that; the weights of digits, pairs and fours.
  [0x30303030, 0xb0b0b0b0, 0x89898989, 0x0a010a01, 0x10064, 0x12710],
)
const SIGNS = memory.data<f64>([1, -1])

export function scanShortRows(job: Job): void {
  if (!ASC_FEATURE_SIMD) return
  const zeros = v128.load32_splat(CONSTANTS)
  const bias = v128.load32_splat(CONSTANTS, 4)
  const nines = v128.load32_splat(CONSTANTS, 8)
  const tens = v128.load32_splat(CONSTANTS, 12)
  const hundreds = v128.load32_splat(CONSTANTS, 16)
  const tenThousands = v128.load32_splat(CONSTANTS, 20)
  const delimiter = job.delimiter
  const mark = job.mark === delimiter ? -1 : job.mark
  const last = job.columns + offsetof<Column>() * (job.width - 1)
  let at = job.position
  let slot = job.slot
  const firstLine = job.line
  startRow()
  for (let place = job.columns; slot < job.slotsEnd; ) {
    const column = changetype<Column>(place)
    let length: i32
    let kind = REAL
    if (column.form === AS_DOUBLE) {
      const bytes = v128.load(at)
      const negative = i32(byteAt(at) === MINUS)
      const nonDigits = i8x16.bitmask(i8x16.gt_s(i8x16.sub(bytes, bias), nines)) ^ negative
      const point = ctz(nonDigits)
      let places = 0
      length = point
      if (byteAt(at + point) === mark) {
        length = ctz(nonDigits & (nonDigits - 1))
        places = length - point - 1
        if (places === 0) break
      } else {
        if (length === negative) break
        // Such as 007 and -0, which need more care.
        if (byteAt(at + negative) === ZERO && length > 1) break
        kind = INTEGER | (negative * NEGATIVE)
      }
      if (length > 15) break
      // A sign is below '0', and so counts as a leading zero.
      const digits = i8x16.swizzle(i8x16.sub_sat_u(bytes, zeros), v128.load(256 * length + 16 * point, LANES))
      const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds)
      const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), tenThousands)
      const both = u64(i64x2.extract_lane(eights, 0))
      const whole = f64(i64(u64(u32(both)) * 100_000_000 + (both >> 32)))
      store<f64>(slot, (whole / exactPower(places)) * load<f64>(8 * negative, SIGNS))
      at += length
    } else {
      // A column's first text is noted with its line, which is left to the general loop.
      if (column.form !== AS_SPAN || column.texts === 0) break
      const quoted = i32(byteAt(at) === QUOTE) & job.quotes
      const start = at + quoted
      if (!isLetter(byteAt(start))) break
      at = passCell(start, quoted, delimiter)
      if (!at || innerLines > 0) break
      if (!inline.always(isPlainWord(start)) && classify(start, cellEnd, mark) !== TEXT) break
      length = i32(cellEnd - start) - surplus
      kind = TEXT
      store<i32>(slot, i32(start - job.text))
      store<i32>(slot, i32(cellEnd - job.text) ^ -quoted, 4)
    }

    const next = byteAt(at++)
    if (place !== last) {
      if (next !== delimiter) break
    } else if (next !== LF) {
      if (next !== CR || byteAt(at++) !== LF) break
    }
    slot += 8
    column.kinds |= kind
    if (length > column.longest) column.longest = length

    if (place === last) {
      job.position = at
      job.slot = slot
      job.line++
      place = job.columns
    } else place += offsetof<Column>()
  }
  for (let place = job.columns; job.line > firstLine && place <= last; place += offsetof<Column>()) {
    const column = changetype<Column>(place)
    if (column.form === AS_SPAN) column.texts += job.line - firstLine
  }
}
