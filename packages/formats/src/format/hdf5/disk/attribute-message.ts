/**
 * An attribute: a version, flags, and the sizes of its name, type and space (2 each); from version 3 on, the name's
 * encoding (1); then those three, padded to 8 in version 1, and the data.
 */
import { Cursor, concatBytes, decodeText, roundUp, writeUnsigned } from '@ndfile/core'
import { isAsciiName } from './order'
import type { Span } from './seal'

export interface AttributeParts {
  readonly type: Uint8Array
  readonly space: Uint8Array
  readonly data: Uint8Array
}

/** Without the other parts, those stay as they are. */
export type NewParts = AttributeParts | Pick<AttributeParts, 'type'>

export interface AttributeMessage extends Omit<AttributeParts, 'data'> {
  readonly name: string
  readonly span: Span
  readonly typeAt: number
  readonly dataAt: number
  readonly isTypeShared: boolean
  readonly isSpaceShared: boolean
  /** Whether its version and flags are known, and its name is as long as it says. */
  readonly isWellFormed: boolean
}

export function parseAttribute(span: Span): AttributeMessage {
  const cursor = new Cursor(span.body)
  const version = cursor.uint(1)
  const flags = cursor.uint(1) & (version > 1 ? 0xff : 0)
  const [nameSize, typeSize, spaceSize] = [cursor.uint(2), cursor.uint(2), cursor.uint(2)]
  function field(size: number): Uint8Array {
    const bytes = cursor.bytes(size)
    if (version === 1) cursor.skip(roundUp(size, 8) - size)
    return bytes
  }
  cursor.skip(version === 3 ? 1 : 0)
  const terminated = field(nameSize)
  const [typeAt, type, space] = [cursor.position, field(typeSize), field(spaceSize)]
  return {
    name: decodeText(terminated.subarray(0, -1)),
    span,
    type,
    space,
    typeAt,
    dataAt: cursor.position,
    isTypeShared: (flags & 1) !== 0,
    isSpaceShared: (flags & 2) !== 0,
    isWellFormed: version >= 1 && version <= 3 && flags <= 3 && terminated.indexOf(0) === nameSize - 1,
  }
}

/** The last of that name. One whose own name has too few or too many bytes to be it is not parsed. */
export function findAttribute(spans: readonly Span[], name: string): AttributeMessage | undefined {
  const most = isAsciiName(name) ? name.length : 3 * name.length
  let found: AttributeMessage | undefined
  for (const span of spans) {
    const length = new Cursor(span.body).skip(2).uint(2) - 1
    const attribute = length >= name.length && length <= most ? parseAttribute(span) : undefined
    if (attribute?.name === name) found = attribute
  }
  return found
}

/** The bytes to write over the message, or none if the parts do not fit. What is left over counts as part of the type. */
export function withParts(old: AttributeMessage, parts: NewParts): Uint8Array | undefined {
  const { span, typeAt } = old
  const rest = 'data' in parts ? [parts.space, parts.data] : []
  const typeSize =
    'data' in parts ? span.length - typeAt - parts.space.length - parts.data.length : old.type.length
  if (span.body[0] === 1 || typeSize < parts.type.length || typeSize > 0xffff) return undefined
  const padding = new Uint8Array(typeSize - parts.type.length)
  const body = concatBytes([span.body.subarray(0, typeAt), parts.type, padding, ...rest])
  writeUnsigned(body, 4, 2, typeSize)
  if ('data' in parts) writeUnsigned(body, 6, 2, parts.space.length)
  return body
}
