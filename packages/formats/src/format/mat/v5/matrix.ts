/** A matrix element: flags, dimensions and a name, then contents that depend on its class. */

import {
  bytesOf,
  checkLimit,
  createArray,
  decodeText,
  type NumberDType,
  numberType,
  type Shape,
  sizeOf,
} from '@ndfile/core'
import { once } from '../../../base/once'
import { buffered, readBytes } from '../../../base/source'
import { readArray } from '../../../ops/read'
import { storedVariable } from '../../../storage/in-memory'
import { arrayVariable } from '../../../tree/from-values'
import type { LoadItems, VariableNode } from '../../../tree/nodes'
import { withUtf8Pairs } from '../chars'
import { asClass, withImaginary } from '../numbers'
import { damaged, EMPTY, type MatSparse, type MatStruct, type MatValue } from '../value'
import { CLASSES, FLAGS, NUMERIC_CLASSES, STORAGE, TAG_SIZE, TYPES } from './codes'
import { dataVariable, decodeFieldNames, type Element, ElementReader, type Stream } from './elements'
import { SmallItems } from './small-items'

export interface MatrixHeader {
  readonly flags: number
  readonly dims: Shape
  readonly name: string
}

export async function readMatrixHeader(reader: ElementReader): Promise<MatrixHeader> {
  const [flags = 0] = await reader.words('its flags')
  // An object keeps its dimensions with its contents.
  const dims = (flags & 0xff) === CLASSES.opaque ? [1, 1] : await reader.words('its dimensions')
  checkLimit('rank', dims.length)
  if (dims.some((length) => length >= 2 ** 31)) throw damaged('it has a negative dimension')
  while (dims.length < 2) dims.push(1)
  return { flags, dims, name: await reader.text('its name') }
}

export async function readMatrix(stream: Stream, { type, start, size }: Element): Promise<MatValue> {
  if (type !== TYPES.matrix)
    throw damaged(`expected a matrix at byte ${start - TAG_SIZE}, found an element of type ${type}`)
  if (size === 0) return EMPTY
  const reader = new ElementReader(stream, start, start + size)
  const { flags, dims } = await readMatrixHeader(reader)
  const dtype = NUMERIC_CLASSES[flags & 0xff]
  if (dtype === 'uint8' && flags & FLAGS.logical && (await startsWithIndices(reader)))
    return readSparse(reader, flags, dims)
  if (dtype) return { kind: 'numeric', variable: await readNumbers(reader, flags, dtype, dims) }

  switch (flags & 0xff) {
    case CLASSES.char:
      return { kind: 'char', codes: await readCodes(reader, dims) }
    case CLASSES.sparse:
      return readSparse(reader, flags, dims)
    case CLASSES.cell:
      return {
        kind: 'cell',
        dims,
        item: children(reader, sizeOf(dims)),
        loadItems: itemLoader(reader, sizeOf(dims)),
      }
    case CLASSES.struct:
      return readStruct(reader, dims)
    case CLASSES.object:
      return readStruct(reader, dims, await reader.text('its class name'))
    case CLASSES.function:
      return opaque(reader, 'function', 'function_handle')
    case CLASSES.opaque:
      return opaque(reader, await reader.text('its type system'), await reader.text('its class name'))
    default:
      return opaque(reader, 'unknown', `class ${flags & 0xff}`)
  }
}

/** Octave gives a sparse logical the class of a full one. Its row indices, with more after them, show what it is. */
async function startsWithIndices(reader: ElementReader): Promise<boolean> {
  const { position } = reader
  const { type, next } = await reader.next('its data')
  reader.position = position
  return type === TYPES.int32 && next < reader.end
}

function opaque(reader: ElementReader, system: string, className: string): MatValue {
  return {
    kind: 'opaque',
    system,
    className,
    content: once(async () => readMatrix(reader.stream, await reader.next('its contents'))),
  }
}

async function readNumbers(
  reader: ElementReader,
  flags: number,
  dtype: NumberDType,
  shape: Shape,
  isSparse = false,
): Promise<VariableNode> {
  async function part(what: string): Promise<VariableNode> {
    const element = await reader.next(what)
    // MATLAB tags the values of a logical sparse matrix as double, and writes a byte for each.
    const areBytes =
      isSparse &&
      flags & FLAGS.logical &&
      element.size < 8 * sizeOf(shape) &&
      STORAGE[element.type] === 'float64'
    const stored = dataVariable(
      reader.stream,
      areBytes ? { ...element, type: TYPES.uint8 } : element,
      shape,
      isSparse,
    )
    return asClass(stored, flags & FLAGS.logical ? 'bool' : dtype)
  }
  const real = await part('its data')
  return flags & FLAGS.complex && !(flags & FLAGS.logical)
    ? withImaginary(
        real,
        once(() => part('its imaginary part')),
      )
    : real
}

async function readCodes(reader: ElementReader, dims: Shape): Promise<VariableNode> {
  const element = await reader.next('its text')
  const count = sizeOf(dims)
  if (element.size === 0 && count > 0) {
    // Old versions of MATLAB leave out the data of a blank array.
    checkLimit('headerBytes', count)
    return storedVariable(bytesOf(new Uint16Array(count).fill(0x20)), {
      type: numberType('uint16'),
      shape: dims,
      layout: 'F',
    })
  }
  if (element.type !== TYPES.utf8 || element.size === count) {
    const codes = dataVariable(reader.stream, element, dims)
    const { fromUnix, compressed } = reader.stream
    if (fromUnix && !compressed && element.type === TYPES.uint16) return withUtf8Pairs(codes)
    return codes.type.dtype.startsWith('float') || codes.type.itemSize === 8
      ? asClass(codes, 'uint16')
      : codes
  }

  // The dimensions count UTF-16 units where MATLAB wrote them, and characters where SciPy did.
  const text = decodeText(await readBytes(reader.stream.source, element.start, element.size))
  const codes =
    text.length === count
      ? Uint16Array.from({ length: count }, (_, i) => text.charCodeAt(i))
      : Uint32Array.from(text, (char) => char.codePointAt(0) ?? 0)
  if (codes.length !== count)
    throw damaged(`${dims.join('×')} characters are declared, and its text has ${codes.length}`)
  return arrayVariable(createArray(codes, { shape: dims, layout: 'F' }), 'F')
}

async function readSparse(reader: ElementReader, flags: number, dims: Shape): Promise<MatSparse> {
  const rows = await reader.next('its row indices')
  const indptr = dataVariable(reader.stream, await reader.next('its column pointers'), [dims[1] + 1], true)
  // Room may have been set aside for more values than there are; the last pointer has their number.
  const count = Number((await readArray(indptr, undefined, [{ start: dims[1], step: 1, count: 1 }])).get(0))
  if (!(Number.isInteger(count) && count >= 0)) throw damaged(`its last column pointer is ${count}`)
  const indices = dataVariable(reader.stream, rows, [count], true)
  return {
    kind: 'sparse',
    dims,
    indices,
    indptr,
    data: await readNumbers(reader, flags, 'float64', [count], true),
  }
}

async function readStruct(reader: ElementReader, dims: Shape, className?: string): Promise<MatStruct> {
  const [nameLength] = await reader.words('the length of its field names')
  const fields = decodeFieldNames(await reader.bytes('its field names'), nameLength)
  const child = children(reader, sizeOf(dims) * fields.length)
  const item = (index: number, field: number): Promise<MatValue> => child(index * fields.length + field)
  return {
    kind: 'struct',
    dims,
    fields,
    className,
    item,
    loadItems: itemLoader(reader, sizeOf(dims), fields),
  }
}

/** Children that are this small on average are read many at a time. */
const SMALL_CHILD = 4096

function itemLoader(
  { stream, position, end }: ElementReader,
  count: number,
  fields?: string[],
): LoadItems | undefined {
  if (stream.byteOrder !== 'little' || end - position >= count * (fields?.length ?? 1) * SMALL_CHILD)
    return undefined
  return async (reshape) =>
    new SmallItems(await readBytes(stream.source, position, Math.max(end - position, 0)), reshape).items(
      count,
      fields,
    )
}

/** Opens children by number. Each is found from the one before, so reading in order is a single pass. */
function children(parent: ElementReader, count: number): (index: number) => Promise<MatValue> {
  const room = parent.end - parent.position
  if (count * TAG_SIZE > Math.max(room, 0)) throw damaged(`${count} items cannot fit in its ${room} bytes`)
  const { source } = parent.stream
  const stream = {
    ...parent.stream,
    source: room < count * SMALL_CHILD ? buffered(source, parent.end) : source,
  }
  const found: Element[] = []
  return async (index) => {
    const reader = new ElementReader(stream, 0, parent.end)
    for (let next = found.length; next <= index; next++) {
      reader.position = next === 0 ? parent.position : found[next - 1].next
      found[next] = await reader.next(`its item ${next}`)
    }
    return readMatrix(stream, found[index])
  }
}
