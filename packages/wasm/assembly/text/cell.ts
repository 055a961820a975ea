/** Tells what a cell holds, where its bytes leave no doubt. `cells.ts` reads the others as strings. */
import { byteAt, COLON, isDigit, isLetter, MINUS, PLUS, SLASH, SPACE } from './bytes'
import { CODE, INTEGER, MISSING, REAL, TEXT, UNDECIDED } from './kinds'
import { kind, readNumber, setValue } from './number'

/** Words in lower case, with the first letter in the lowest byte. */
const NA = 0x616e
const NAN = 0x6e616e
const INF = 0x666e69
const NULL = 0x6c6c756e
const NONE = 0x656e6f6e

/** A bit for each letter, from `a` in the lowest: `i` and `j`; and with those `d`, `e` and `q`. */
const IMAGINARY_UNITS = 0x300
const WITHIN_NUMBERS = 0x10318

function isLetterOutside(byte: i32, letters: i32): bool {
  return isLetter(byte) && ((letters >> ((byte | 0x20) - 0x61)) & 1) === 0
}

/** The letters at a place, up to four. */
function wordAt(start: usize, end: usize): i32 {
  let word = 0
  for (let at = start; at < min(end, start + 4) && isLetter(byteAt(at)); at++)
    word |= (byteAt(at) | 0x20) << (8 * i32(at - start))
  return word
}

/** For a cell that starts with `n` or `i`. */
function classifyWord(start: usize, end: usize): i32 {
  const word = wordAt(start, end)
  const length = end - start
  if (length === 3 && word === INF) setValue(f64.POSITIVE_INFINITY)
  if (length === 3 && (word === NAN || word === INF)) return REAL
  if (word === NA) return length === 2 ? MISSING : mayBeSpaceOrSign(start + 2) ? UNDECIDED : TEXT
  if (word === NULL || word === NONE) return length === 4 ? MISSING : UNDECIDED
  const stem = word & 0xffffff
  return stem === NAN || stem === INF || (length > 1 && byteAt(start + 1) === SLASH) ? UNDECIDED : TEXT
}

/** Whether a character may be a space of any kind, or the signs beyond ASCII for minus and infinity. */
function mayBeSpaceOrSign(at: usize): bool {
  const lead = byteAt(at)
  if (lead < 0x80) return lead <= SPACE
  return lead < 0xc3 || lead === 0xe1 || lead === 0xe2 || lead === 0xef || load<u16>(at) === 0x80e3
}

/** Whether a cell's first letters show that it is text. `n`, `in` and `i/` may start something else. */
export function isPlainWord(start: usize): bool {
  const initial = byteAt(start) | 0x20
  const second = byteAt(start + 1) | 0x20
  if (initial === (INF & 0xff)) return second !== ((INF >> 8) & 0xff) && second !== SLASH
  return initial !== (NAN & 0xff) && isLetter(initial)
}

/** Gives a kind, and leaves the value as that of the latest number. The byte at `end` is none of a number. */
export function classify(start: usize, end: usize, mark: i32): i32 {
  setValue(f64.NaN)
  if (start === end) return MISSING
  const initial = byteAt(start)
  if (isLetter(initial)) return isPlainWord(start) ? TEXT : classifyWord(start, end)
  if (initial >= 0x80) return mayBeSpaceOrSign(start) ? UNDECIDED : TEXT
  if ((initial === MINUS || initial === PLUS) && end - start === 4 && wordAt(start + 1, end) === INF) {
    setValue(initial === MINUS ? f64.NEGATIVE_INFINITY : f64.POSITIVE_INFINITY)
    return REAL
  }

  const stop = readNumber(start, mark)
  if (stop === end || kind === UNDECIDED) return kind
  setValue(f64.NaN)
  const next = byteAt(stop)
  const last = byteAt(end - 1)
  // A date, a time or a range.
  const isChained =
    (kind & (INTEGER | CODE)) !== 0 &&
    (next === MINUS || next === SLASH || next === COLON) &&
    (isDigit(last) || isLetterOutside(last, IMAGINARY_UNITS))
  return isChained || isLetterOutside(next, WITHIN_NUMBERS) ? TEXT : UNDECIDED
}
