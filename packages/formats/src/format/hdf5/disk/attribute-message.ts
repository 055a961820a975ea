/**
 * An attribute: a version, flags, and the sizes of its name, type and space (2 each); from version 3 on, the name's
 * encoding (1); then those three, padded to 8 in version 1, and the data.
 */
import { Cursor, concatBytes, decodeText, roundUp, writeUnsigned } from '@ndfile/core'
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
}

export function parseAttribute(span: Span): AttributeMessage {
  const cursor = new Cursor(span.body)
  const version = cursor.uint(1)
  const flags = cursor.uint(1) & (version > 1 ? 3 : 0)
  const [nameSize, typeSize, spaceSize] = [cursor.uint(2), cursor.uint(2), cursor.uint(2)]
  const field = (size: number): Uint8Array =>
    cursor.bytes(version === 1 ? roundUp(size, 8) : size).subarray(0, size)
  cursor.skip(version === 3 ? 1 : 0)
  const name = decodeText(field(nameSize).subarray(0, -1))
  const [typeAt, type, space] = [cursor.position, field(typeSize), field(spaceSize)]
  const shared = { isTypeShared: (flags & 1) !== 0, isSpaceShared: (flags & 2) !== 0 }
  return { name, span, type, space, typeAt, dataAt: cursor.position, ...shared }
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
