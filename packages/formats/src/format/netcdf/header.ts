/**
 * The header of classic (1), 64-bit offset (2) and CDF-5 (5) files, all big-endian: "CDF", the version, the count of
 * records, then lists of dimensions, attributes and variables. Names and values are padded to 4 bytes.
 */
import {
  type Attributes,
  Cursor,
  checkLimit,
  type DataType,
  type DType,
  decode,
  decodeText,
  hasMagic,
  LIMITS,
  NdfileError,
  narrowed,
  numberType,
  option,
  packedArray,
  roundUp,
  stringType,
} from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../base/source'

export interface Dimension {
  readonly name: string
  /** 0 for the record dimension. */
  readonly length: number
}

export interface Declaration {
  readonly name: string
  readonly dimensions: readonly Dimension[]
  readonly attrs: Attributes
  readonly type: DataType
  readonly offset: number
}

export interface Header {
  readonly version: number
  /** Absent where the file was streamed, and its size has to tell. */
  readonly records?: number
  readonly attrs: Attributes
  readonly variables: readonly Declaration[]
}

/** By their codes, from 1. */
const TYPES = (
  [
    'int8',
    'char',
    'int16',
    'int32',
    'float32',
    'float64',
    'uint8',
    'uint16',
    'uint32',
    'int64',
    'uint64',
  ] as const
).map((name) => (name === 'char' ? stringType('utf-8', 1) : numberType(name, 'big')))

const TAGS = { dimensions: 10, variables: 11, attributes: 12 }
const FIRST_READ = 2 ** 13

export function damaged(problem: string): NdfileError {
  return new NdfileError('corrupt', `${problem}. The file is damaged: restore it from a good copy.`)
}

/** Nothing states the header's length, so more is read until it is all there. */
export async function readHeader(source: ByteSource): Promise<Header> {
  for (let length = FIRST_READ; ; length *= 8) {
    const bytes = await readUpTo(source, 0, length)
    try {
      return parseHeader(bytes)
    } catch (error) {
      if (!(error instanceof NdfileError && error.code === 'truncated')) throw error
      if (length >= source.size)
        throw new NdfileError('truncated', 'the file ends inside its header: copy or download it again.')
      if (length >= LIMITS.headerBytes) checkLimit('headerBytes', length + 1)
    }
  }
}

function parseHeader(bytes: Uint8Array): Header {
  const version = bytes[3]
  if (!hasMagic(bytes, 'CDF') || ![1, 2, 5].includes(version)) {
    throw new NdfileError(
      'unknown-format',
      `not a NetCDF file: it starts with neither "CDF" nor the signature of HDF5. If it is another format, name that with ${option('from')}.`,
    )
  }
  const cursor = new Cursor(bytes, 'big', 4)
  const countSize = version === 5 ? 8 : 4
  const count = (): number => cursor.uint(countSize)
  const padded = (length: number): Uint8Array => cursor.bytes(roundUp(length, 4)).subarray(0, length)
  // C writers often count a string's closing NUL.
  const text = (): string => {
    const letters = padded(count())
    return decodeText(letters.subarray(0, letters.findLastIndex((byte) => byte !== 0) + 1))
  }

  function repeat<T>(length: number, item: () => T): T[] {
    const items: T[] = []
    while (items.length < length) items.push(item())
    return items
  }

  function list<T>(kind: keyof typeof TAGS, item: () => T): T[] {
    const [tag, length] = [cursor.uint(4), count()]
    if (tag !== TAGS[kind] && length > 0) throw damaged(`the list of ${kind} has the tag ${tag}`)
    return repeat(length, item)
  }

  function elementType(): DataType {
    const code = cursor.uint(4)
    if (code < 1 || code > TYPES.length) throw damaged(`${code} is not the code of a type`)
    return TYPES[code - 1]
  }

  function attribute(): [string, Attributes[string]] {
    const [name, type] = [text(), elementType()]
    if (type.dtype === 'string') return [name, text()]
    const length = count()
    const data = decode(padded(length * type.itemSize), length, type)
    return [name, narrowed(packedArray<DType>(type, data, length === 1 ? [] : [length], 'C'))]
  }

  function variable(): Declaration {
    const [name, rank] = [text(), count()]
    checkLimit('rank', rank)
    const own = repeat(rank, () => dimensions.at(count())).filter((dimension) => dimension !== undefined)
    if (own.length < rank) throw damaged(`"${name}" has a dimension that the file lacks`)
    const [attrs, type] = [Object.fromEntries(list('attributes', attribute)), elementType()]
    // The stated size is passed over: it cannot tell of more than 4 GiB, and the shape can.
    const offset = cursor.skip(countSize).uint(version === 1 ? 4 : 8)
    return { name, dimensions: own, attrs, type, offset }
  }

  const recordField = cursor.bytes(countSize)
  const isStreamed = recordField.every((byte) => byte === 0xff)
  const records = isStreamed ? undefined : new Cursor(recordField, 'big').uint(countSize)
  const dimensions = list('dimensions', () => ({ name: text(), length: count() }))
  const attrs = Object.fromEntries(list('attributes', attribute))
  return { version, records, attrs, variables: list('variables', variable) }
}
