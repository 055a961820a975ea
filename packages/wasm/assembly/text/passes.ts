/** Finds the end of a cell that is no plain number. */
import { byteAt, characterAt, LF, QUOTE, SPACE } from './bytes'

/** Of the latest cell: its end, its bytes less its UTF-16 units, and the line feeds of its row so far. */
export let cellEnd: usize = 0
export let surplus = 0
export let innerLines = 0

/** Gives the place after a character beyond ASCII, or 0. */
function passCharacter(at: usize): usize {
  const length = characterAt(at) & 7
  surplus += length === 4 ? 2 : length - 1
  return length ? at + length : 0
}

/** Passes printable ASCII, up to the byte `stop`. */
function passPlain(from: usize, stop: i32): usize {
  let at = from
  if (ASC_FEATURE_SIMD) {
    for (; ; at += 16) {
      const bytes = v128.load(at)
      const others = v128.or(
        i8x16.lt_s(bytes, i8x16.splat(i8(SPACE))),
        i8x16.eq(bytes, i8x16.splat(i8(stop))),
      )
      const found = i8x16.bitmask(others)
      if (found) return at + ctz(found)
    }
  }
  while (load<i8>(at) >= SPACE && byteAt(at) !== stop) at++
  return at
}

function passQuoted(start: usize, delimiter: i32): usize {
  let at = start
  while (at) {
    at = passPlain(at, QUOTE)
    const byte = byteAt(at)
    if (byte === QUOTE) {
      cellEnd = at++
      if (byteAt(at++) !== QUOTE) break
      surplus++
    } else if (byte === LF && delimiter > SPACE) {
      innerLines++
      at++
    } else at = byte >= 0x80 ? passCharacter(at) : 0
  }
  if (!at) return 0
  at = cellEnd + 1
  while (delimiter !== SPACE && byteAt(at) === SPACE) at++
  return at
}

function passBare(start: usize, delimiter: i32): usize {
  let at = passPlain(start, delimiter)
  while (byteAt(at) >= 0x80) {
    at = passCharacter(at)
    if (!at) return 0
    at = passPlain(at, delimiter)
  }
  cellEnd = at
  while (cellEnd > start && byteAt(cellEnd - 1) === SPACE) cellEnd--
  return at
}

export function startRow(): void {
  innerLines = 0
}

/** Gives the place of what ends the cell, or 0. `start` is after any opening quote. */
export function passCell(start: usize, quoted: i32, delimiter: i32): usize {
  surplus = 0
  return quoted ? passQuoted(start, delimiter) : passBare(start, delimiter)
}
