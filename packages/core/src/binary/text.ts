/** A string to and from bytes. */
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
const utf8 = new TextEncoder()

/** Arguments passed to one call of `String.fromCodePoint`; the stack has room for only so many. */
const CODES_PER_CALL = 8192

export function fromCodes(codes: Uint8Array | Uint16Array | Uint32Array): string {
  let text = ''
  for (let at = 0; at < codes.length; at += CODES_PER_CALL) {
    const part = codes.length > CODES_PER_CALL ? codes.subarray(at, at + CODES_PER_CALL) : codes
    text += Reflect.apply(String.fromCodePoint, undefined, part)
  }
  return text
}

export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes)
  } catch {
    return undefined
  }
}

/** UTF-8 where the bytes are valid as such, else Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUtf8(bytes) ?? fromCodes(bytes)
}

export function encodeUtf8(text: string): Uint8Array {
  return utf8.encode(text)
}

export function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i)
  return bytes
}
