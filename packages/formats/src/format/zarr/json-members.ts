/** Finds the members of a JSON object without parsing them, which would take many times the size of the text. */
import { decodeText } from '@ndfile/core'

const [QUOTE, BACKSLASH, COLON, COMMA, OPEN_OBJECT, OPEN_LIST, CLOSE_OBJECT, CLOSE_LIST] = Array.from(
  '"\\:,{[}]',
  (char) => char.charCodeAt(0),
)

/** Where a value lies, with the space around it. */
export type Span = readonly [start: number, end: number]

/** Nothing where the value at `start` is no whole object. The members themselves are not checked. */
function membersAt(bytes: Uint8Array, start: number): Map<string, Span> | undefined {
  const members = new Map<string, Span>()
  let [depth, nameAt, valueAt] = [0, 0, 0]
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at]
    if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++
    } else if (depth === 0) {
      if (byte === OPEN_LIST || byte === COMMA || byte === CLOSE_OBJECT) return undefined
      if (byte === OPEN_OBJECT) [depth, nameAt] = [1, at + 1]
    } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      depth++
    } else if (depth > 1) {
      if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) depth--
    } else if (byte === COLON) {
      valueAt = at + 1
    } else if (byte === COMMA || byte === CLOSE_OBJECT) {
      if (valueAt > nameAt) {
        const name = nameFrom(bytes.subarray(nameAt, valueAt - 1))
        if (name === undefined) return undefined
        members.set(name, [valueAt, at])
      }
      if (byte === CLOSE_OBJECT) return members
      nameAt = at + 1
    }
  }
  return undefined
}

function nameFrom(bytes: Uint8Array): string | undefined {
  try {
    const name: unknown = JSON.parse(decodeText(bytes))
    return typeof name === 'string' ? name : undefined
  } catch {
    return undefined
  }
}

/** The object that `path` leads to, if there is one. */
export function findObject(
  bytes: Uint8Array,
  path: readonly string[],
): { span: Span; members: Map<string, Span> } | undefined {
  let span: Span | undefined = [0, bytes.length]
  for (const name of path) span = span && membersAt(bytes, span[0])?.get(name)
  const members = span && membersAt(bytes, span[0])
  return span && members && { span, members }
}
