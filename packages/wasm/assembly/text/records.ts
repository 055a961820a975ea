/** Puts rows together from slots. */
import { byteAt, CR, characterAt, LF, QUOTE } from './bytes'

/** Writes a cell as UTF-32 over zeros. Gives whether the room holds it unchanged. */
function putText(
  start: usize,
  end: usize,
  isQuoted: bool,
  joinsBreaks: bool,
  room: usize,
  size: usize,
): bool {
  let to = room
  let code = -1
  for (let at = start; at < end; to += 4) {
    if (to === room + size) return false
    code = byteAt(at++)
    if (code >= 0x80) {
      const character = characterAt(at - 1)
      at += (character & 7) - 1
      if (character === 0 || at > end) return false
      code = character >> 3
    } else if (code <= QUOTE && isQuoted) {
      if (code === QUOTE) at++
      else if (code === CR && joinsBreaks) {
        code = LF
        if (byteAt(at) === LF) at++
      }
    }
    store<i32>(to, code)
  }
  // A last NUL would read back as padding.
  return code !== 0
}

/**
 * A column is two 32-bit integers: its place in a row, and its size if it is text, 0 if its slots are copied, or
 * -1 if it is left out. Spans count from `text`. Gives whether all text fits.
 */
export function putRows(
  slots: usize,
  count: usize,
  columns: usize,
  width: i32,
  text: usize,
  joinsBreaks: bool,
  rows: usize,
  rowSize: usize,
): bool {
  const rowsEnd = rows + count * rowSize
  memory.fill(rows, 0, rowsEnd - rows)
  let slot = slots
  for (let row = rows; row < rowsEnd; row += rowSize) {
    for (let column = columns; column < columns + 8 * width; column += 8) {
      const to = row + load<u32>(column)
      const size = load<i32>(column, 4)
      if (size === 0) store<u64>(to, load<u64>(slot))
      else if (size > 0) {
        const end = load<i32>(slot, 4)
        if (!putText(text + load<i32>(slot), text + (end ^ (end >> 31)), end < 0, joinsBreaks, to, size))
          return false
      }
      slot += 8
    }
  }
  return true
}
