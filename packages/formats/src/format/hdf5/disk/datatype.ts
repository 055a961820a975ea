/** A datatype message: class and version (1 byte), class bits (3), size (4), then properties by class. */
import { Cursor, checkLimit, roundUp, type Shape, sizeOf } from '@ndfile/core'
import { CLASSES } from '../wasm/module'

export interface FloatFields {
  readonly signAt: number
  readonly exponentAt: number
  readonly exponentBits: number
  readonly fractionAt: number
  readonly fractionBits: number
  readonly bias: number
  readonly impliedOne: boolean
  readonly vax: boolean
}

/** What h5wasm's description of a type leaves out. */
export interface TypeDetails {
  readonly typeClass: number
  readonly version: number
  readonly flags: number
  readonly size: number
  readonly bigEndian: boolean
  readonly signed: boolean
  /** The bits of a number that hold its value. */
  readonly bits?: { readonly offset: number; readonly count: number }
  readonly float?: FloatFields
  readonly tag?: string
  readonly labels?: readonly (readonly [name: string, value: bigint])[]
  readonly members?: ReadonlyMap<string, TypeDetails>
  readonly base?: TypeDetails
  /** Of an array. */
  readonly shape?: Shape
  /** Of a member. */
  readonly offset?: number
  /** What an element leads to, elsewhere in the file. Variable-length text is a sequence too. */
  readonly pointer?: 'object' | 'region' | 'sequence'
}

export function parseDatatype(cursor: Cursor, depth = 0): TypeDetails {
  checkLimit('nesting', depth)
  const first = cursor.uint(1)
  const [typeClass, version, flags, size] = [first & 0xf, first >> 4, cursor.uint(3), cursor.uint(4)]
  const common = { typeClass, version, flags, size, bigEndian: (flags & 1) !== 0, signed: (flags & 8) !== 0 }
  const inner = (): TypeDetails => parseDatatype(cursor, depth + 1)
  const count = flags & 0xffff

  function name(): string {
    const start = cursor.position
    const text = cursor.cString()
    if (version < 3) cursor.position = start + roundUp(cursor.position - start, 8)
    return text
  }

  function member(): [string, TypeDetails] {
    const label = name()
    // The offset takes as few bytes as the size needs from version 3 on. Version 1 has its own array fields.
    const offset = cursor.uint(version < 3 ? 4 : Math.floor(Math.log2(size) / 8) + 1)
    const array = new Cursor(cursor.bytes(version === 1 ? 28 : 0))
    const rank = version === 1 ? array.uint(1) : 0
    const base = inner()
    if (rank === 0) return [label, { ...base, offset }]
    array.skip(11)
    const count = sizeOf(Array.from({ length: rank }, () => array.uint(4)))
    return [label, { ...common, typeClass: CLASSES.array, size: count * base.size, base, offset }]
  }

  switch (typeClass) {
    case CLASSES.integer:
    case CLASSES.bitfield:
      return { ...common, bits: { offset: cursor.uint(2), count: cursor.uint(2) } }
    case CLASSES.float: {
      const bits = { offset: cursor.uint(2), count: cursor.uint(2) }
      const [exponentAt, exponentBits, fractionAt, fractionBits] = cursor.bytes(4)
      const fields = { exponentAt, exponentBits, fractionAt, fractionBits, bias: cursor.uint(4) }
      return {
        ...common,
        bits,
        float: {
          ...fields,
          signAt: (flags >> 8) & 0xff,
          impliedOne: (flags & 0x30) === 0x20,
          vax: (flags & 0x40) !== 0,
        },
      }
    }
    case CLASSES.time:
      cursor.skip(2)
      return common
    case CLASSES.opaque:
      return { ...common, tag: new Cursor(Uint8Array.of(...cursor.bytes(flags & 0xff), 0)).cString() }
    case CLASSES.compound:
      return { ...common, members: new Map(Array.from({ length: count }, member)) }
    case CLASSES.enum: {
      const base = inner()
      const names = Array.from({ length: count }, name)
      const values = new Cursor(cursor.bytes(count * base.size), base.bigEndian ? 'big' : 'little')
      const wrap = base.signed ? BigInt.asIntN : BigInt.asUintN
      return {
        ...base,
        ...{ typeClass, version, size, base },
        labels: names.map((label) => [label, wrap(8 * base.size, values.bigUint(base.size))]),
      }
    }
    case CLASSES.array: {
      const rank = cursor.uint(1)
      cursor.skip(version < 3 ? 3 : 0)
      const shape = Array.from({ length: rank }, () => cursor.uint(4))
      cursor.skip(version < 3 ? 4 * rank : 0)
      return { ...common, shape, base: inner() }
    }
    case CLASSES.reference:
      return { ...common, pointer: (flags & 0xf) === 0 ? 'object' : 'region' }
    case CLASSES.sequence:
      return { ...common, pointer: 'sequence', base: inner() }
    case CLASSES.complex:
      return { ...common, base: inner() }
    default:
      return common
  }
}
