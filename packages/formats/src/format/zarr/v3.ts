/** `zarr.json` for an array. Its codecs are a chain: those from array to array, one to bytes, then those on bytes. */
import {
  type ByteOrder,
  checkLimit,
  type DataType,
  isVariableLength,
  type Shape,
  sameShape,
  withByteOrder,
} from '@ndfile/core'
import type { CodecStep } from '../../storage/codecs/registry'
import {
  axesOfShape,
  checkedSeparator,
  checkRank,
  fileShape,
  fromOrderOf,
  inOrderOf,
  type Sharding,
  type ZarrArray,
} from './array'
import { codecJson, stepsFrom } from './codecs'
import { dataTypeOf, typeFromDataType } from './data-type'
import { fillFrom, fillJson } from './fill'
import {
  damaged,
  entriesOf,
  isList,
  isObject,
  type Json,
  type JsonObject,
  type Named,
  namedFrom,
  shapeFrom,
  unknownPart,
} from './json'

const KNOWN_FIELDS = new Set([
  ...['zarr_format', 'node_type', 'shape', 'data_type', 'chunk_grid', 'chunk_key_encoding', 'fill_value'],
  ...['codecs', 'attributes', 'dimension_names', 'storage_transformers'],
])

/** `endian` is the name that drafts had for `bytes`. */
const TO_BYTES = ['bytes', 'endian', 'vlen-utf8', 'sharding_indexed']

type Chain = Pick<ZarrArray, 'type' | 'chunks' | 'order' | 'codecs' | 'shards'>

function codecsIn(json: Json | undefined): Named[] {
  if (isList(json)) return json.map((codec) => namedFrom(codec, 'a codec'))
  throw damaged('its codecs are not a list')
}

function byteOrderOf({ settings: { endian = 'little' } }: Named): ByteOrder {
  if (endian === 'little' || endian === 'big') return endian
  throw damaged('its endian is neither little nor big')
}

function transposedOrder(order: readonly number[], given: Json | undefined): number[] {
  if (given === 'C' || given === 'F') return given === 'C' ? [...order] : order.toReversed()
  const axes = shapeFrom(given, 'a transpose')
  if (
    sameShape(
      axes.toSorted((a, b) => a - b),
      axesOfShape(order),
    )
  )
    return inOrderOf(axes, order)
  throw damaged('a transpose does not name each axis once')
}

function indexFrom({
  index_codecs,
  index_location = 'end',
}: JsonObject): Omit<Sharding, 'shape' | 'order' | 'codecs'> {
  const codecs = codecsIn(index_codecs)
  const names = codecs.map(({ name }) => name)
  if (!/^(bytes|endian)(,crc32c)?$/.test(names.join())) throw unknownPart('coding of a shard index', names)
  if (index_location !== 'start' && index_location !== 'end')
    throw unknownPart('index location', index_location)
  return { indexAt: index_location, indexOrder: byteOrderOf(codecs[0]), hasChecksum: names.length > 1 }
}

/** Follows a list of codecs, and those inside its shards, from what is known `before` them. */
function chainFrom(json: Json | undefined, before: Chain): Chain {
  checkLimit('nesting', before.shards.length)
  const codecs = codecsIn(json)
  const turn = codecs.findIndex(({ name }) => TO_BYTES.includes(name))
  if (turn < 0)
    throw unknownPart(
      'chain of codecs',
      codecs.map(({ name }) => name),
    )
  let { order } = before
  const filters: CodecStep[] = []
  for (const codec of codecs.slice(0, turn)) {
    if (codec.name !== 'transpose') filters.push(...stepsFrom([codec], before.type))
    else if (filters.length > 0) throw unknownPart('codec before a transpose', filters[0].name)
    else order = transposedOrder(order, codec.settings.order)
  }
  const { name, settings } = codecs[turn]
  const after = stepsFrom(codecs.slice(turn + 1), before.type)
  if (name === 'sharding_indexed') {
    if (filters.length > 0) throw unknownPart('codec before sharding', filters[0].name)
    const shape = before.chunks
    const chunks = fromOrderOf(order, checkRank(shapeFrom(settings.chunk_shape, 'its chunks', 1), shape))
    if (chunks.some((length, axis) => shape[axis] % length !== 0))
      throw damaged('its chunks do not divide its shards')
    const shards = [...before.shards, { shape, order, codecs: after, ...indexFrom(settings) }]
    return chainFrom(settings.codecs, { ...before, chunks, order, shards })
  }
  if ((name === 'vlen-utf8') !== isVariableLength(before.type))
    throw unknownPart(`codec for ${before.type.dtype}`, name)
  const ordered = (type: DataType): DataType => withByteOrder(type, byteOrderOf(codecs[turn]))
  const onValues = filters.map((step) =>
    step.name === 'delta' ? { ...step, type: ordered(step.type), stored: ordered(step.stored) } : step,
  )
  return { ...before, type: ordered(before.type), order, codecs: [...onValues, ...after] }
}

function gridFrom(json: Json | undefined, shape: Shape): Shape {
  const { name, settings } = namedFrom(json, 'its chunk grid')
  if (name !== 'regular') throw unknownPart('chunk grid', name)
  const chunks = shapeFrom(settings.chunk_shape, 'its chunks', shape.includes(0) ? 0 : 1)
  return checkRank(chunks, shape).map((length) => length || 1)
}

function keysFrom(json: Json | undefined): ZarrArray['keys'] {
  const { name, settings } = namedFrom(json, 'its chunk key encoding')
  if (name === 'default') return { prefix: 'c', separator: checkedSeparator(settings.separator ?? '/') }
  if (name === 'v2') return { separator: checkedSeparator(settings.separator ?? '.') }
  throw unknownPart('chunk key encoding', name)
}

export function arrayFromV3(document: JsonObject): ZarrArray {
  for (const [name, value] of entriesOf(document))
    if (!KNOWN_FIELDS.has(name) && !(isObject(value) && value.must_understand === false))
      throw unknownPart('extension', name)
  const [transformer] = isList(document.storage_transformers) ? document.storage_transformers : []
  if (transformer) throw unknownPart('storage transformer', namedFrom(transformer, 'a transformer').name)
  const shape = shapeFrom(document.shape, 'its shape')
  const chain = chainFrom(document.codecs, {
    type: typeFromDataType(document.data_type),
    chunks: gridFrom(document.chunk_grid, shape),
    order: axesOfShape(shape),
    codecs: [],
    shards: [],
  })
  return {
    ...chain,
    shape,
    fill: fillFrom(document.fill_value, chain.type),
    keys: keysFrom(document.chunk_key_encoding),
  }
}

const bytesCodec = (endian: ByteOrder): Json => ({ name: 'bytes', configuration: { endian } })

/** For an array with one level of shards at most. */
export function v3Document(array: ZarrArray, attributes: JsonObject): JsonObject {
  const { type, shape, dims, chunks, order, codecs, shards, fill } = array
  const chain = [
    ...(order[0] > 0 ? [{ name: 'transpose', configuration: { order: order.map(BigInt) } }] : []),
    isVariableLength(type) ? { name: 'vlen-utf8', configuration: {} } : bytesCodec(type.byteOrder),
    ...codecs.map((step) => codecJson(step, 3)),
  ]
  const sharded = shards.map(({ indexAt, indexOrder, hasChecksum }) => ({
    name: 'sharding_indexed',
    configuration: {
      chunk_shape: chunks.map(BigInt),
      codecs: chain,
      index_codecs: [bytesCodec(indexOrder), ...(hasChecksum ? [{ name: 'crc32c' }] : [])],
      index_location: indexAt,
    },
  }))
  return {
    zarr_format: 3n,
    node_type: 'array',
    shape: shape.map(BigInt),
    data_type: dataTypeOf(type),
    chunk_grid: { name: 'regular', configuration: { chunk_shape: fileShape(array).map(BigInt) } },
    chunk_key_encoding: { name: 'default', configuration: { separator: array.keys.separator } },
    fill_value: fillJson(fill ?? (isVariableLength(type) ? '' : new Uint8Array(type.itemSize)), type),
    codecs: sharded.length > 0 ? sharded : chain,
    dimension_names: dims,
    attributes,
  }
}
