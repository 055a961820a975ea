export const TAB = 9
export const LF = 10
export const CR = 13
export const SPACE = 32
export const QUOTE = 34
export const HASH = 35
export const PERCENT = 37
export const BRACKET = 40
export const PLUS = 43
export const MINUS = 45
export const SLASH = 47
export const ZERO = 48
export const COLON = 58

export function byteAt(at: usize): i32 {
  return load<u8>(at)
}

export function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10
}

export function isLetter(byte: i32): bool {
  return u32((byte | 0x20) - 0x61) < 26
}

/** For a byte from 0x80 on: the character that starts there, times 8, plus its bytes. 0 if that is not UTF-8. */
export function characterAt(at: usize): i32 {
  const lead = byteAt(at)
  const length = clz(~(lead << 24))
  if (length < 2 || length > 4) return 0
  let code = lead & (0x7f >> length)
  for (let i = 1; i < length; i++) {
    const byte = byteAt(at + i)
    if (byte >> 6 !== 2) return 0
    code = (code << 6) | (byte & 0x3f)
  }
  const least = length === 2 ? 0x80 : length === 3 ? 0x800 : 0x10000
  const isSurrogate = code >> 11 === 0x1b
  return code < least || code > 0x10ffff || isSurrogate ? 0 : (code << 3) | length
}
