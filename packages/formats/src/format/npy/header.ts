/**
 * 0  "\x93NUMPY"
 * 6  major and minor version
 * 8  length of the text: 2 bytes in version 1, else 4, little-endian
 *    a Python dictionary of descr, fortran_order and shape: UTF-8 in version 3, else Latin-1
 *    spaces and a newline, then the data
 */
import {
  checkLimit,
  concatBytes,
  type DataType,
  decodeText,
  encodeLatin1,
  encodeUtf8,
  fromCodes,
  hasMagic,
  type Layout,
  layoutMatters,
  NdfileError,
  option,
  readUnsigned,
  type Shape,
  toHex,
  tuple,
  unsignedBytes,
} from '@ndfile/core'
import { asDamage } from '../../base/locate'
import { type ByteSource, checkRange, peek, truncated } from '../../base/source'
import type { ArrayHeader } from '../../storage/strided'
import { damagedHeader, formatDescr, parseDescr, parseDimensions } from './descr'
import { parseLiteral } from './literal'
import { MAGIC } from './magic'

export interface NpyHeader {
  /** Absent where the data is a pickle. */
  readonly type: DataType | undefined
  readonly shape: Shape
  readonly layout: Layout
  readonly dataOffset: number
}

const LONGEST_PREFIX = 12

/** Whether the bytes are the magic string, or as much of it as there is. */
export function startsLikeNpy(bytes: Uint8Array): boolean {
  return hasMagic(bytes, MAGIC.slice(0, bytes.length))
}

export async function readHeader(source: ByteSource, offset: number): Promise<NpyHeader> {
  const prefix = await peek(source, offset, LONGEST_PREFIX)
  if (!startsLikeNpy(prefix)) {
    const advice =
      prefix[0] === 0x80
        ? 'It looks like a Python pickle: load it in Python, and write it with np.save.'
        : `If it is another format, name that with ${option('from')}.`
    throw new NdfileError(
      'unknown-format',
      `not a .npy file: it should start with 93 4e 55 4d 50 59, and starts with ${toHex(prefix.subarray(0, 6), ' ')}. ${advice}`,
    )
  }
  if (prefix.length < LONGEST_PREFIX) throw truncated('the header', LONGEST_PREFIX, prefix.length)
  const [major, minor] = [prefix[6], prefix[7]]
  if (major < 1 || major > 3 || minor !== 0) {
    throw new NdfileError(
      'unsupported',
      `.npy version ${major}.${minor} is unknown; versions 1.0 to 3.0 can be read.`,
    )
  }
  const textOffset = offset + (major === 1 ? 10 : 12)
  const length = readUnsigned(prefix, 8, major === 1 ? 2 : 4)
  checkLimit('headerBytes', length)
  checkRange(source, textOffset, length, 'the header')
  const bytes = await peek(source, textOffset, length)

  const fields = parseLiteral(major === 3 ? decodeText(bytes) : fromCodes(bytes))
  if (!(fields instanceof Map)) throw damagedHeader('it is not a dictionary')
  const fortranOrder = fields.get('fortran_order')
  if (typeof fortranOrder !== 'boolean') throw damagedHeader('fortran_order is neither True nor False')
  const { type, shape: inner } = asDamage(() => parseDescr(fields.get('descr')))
  if (inner.length > 0 && fortranOrder) throw damagedHeader('a sub-array type cannot be in Fortran order')
  const shape = [...parseDimensions(fields.get('shape')), ...inner]
  return { type, shape, layout: fortranOrder ? 'F' : 'C', dataOffset: textOffset + length }
}

const ALIGNMENT = 64
/** NumPy leaves room for the slowest axis to grow to this many digits without moving the data. */
const GROWTH_DIGITS = 21

function dictionaryOf({ type, shape, layout }: ArrayHeader): string {
  const fortranOrder = layout === 'F' && layoutMatters(shape) ? 'True' : 'False'
  return `{'descr': ${formatDescr(type)}, 'fortran_order': ${fortranOrder}, 'shape': ${tuple(shape)}, }`
}

/** The header that `np.save` writes, byte for byte. */
export function formatHeader(header: ArrayHeader): Uint8Array {
  const slowest = header.shape.at(header.layout === 'F' && layoutMatters(header.shape) ? -1 : 0)
  const text =
    dictionaryOf(header) + ' '.repeat(slowest === undefined ? 0 : GROWTH_DIGITS - String(slowest).length)
  return wrap(text, (used) => ALIGNMENT - (used % ALIGNMENT))
}

/** A header of exactly `size` bytes, to replace one in front of its data; `undefined` if it needs more. */
export function resizedHeader(header: ArrayHeader, size: number): Uint8Array | undefined {
  const bytes = wrap(dictionaryOf(header), (used) => Math.max(size - used, 0))
  return bytes.length === size ? bytes : undefined
}

/** In the lowest version that holds the text. `padding` gives the spaces to add to so many bytes. */
function wrap(
  text: string,
  padding: (used: number) => number,
  major = /[\u0100-\uffff]/.test(text) ? 3 : 1,
): Uint8Array {
  const bytes = major === 3 ? encodeUtf8(text) : encodeLatin1(text)
  const lengthSize = major === 1 ? 2 : 4
  const spaces = padding(MAGIC.length + 2 + lengthSize + bytes.length + 1)
  const length = bytes.length + spaces + 1
  if (major === 1 && length > 0xffff) return wrap(text, padding, 2)
  return concatBytes([
    encodeLatin1(MAGIC),
    Uint8Array.of(major, 0),
    unsignedBytes(length, lengthSize),
    bytes,
    encodeLatin1(`${' '.repeat(spaces)}\n`),
  ])
}
