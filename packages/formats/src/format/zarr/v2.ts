/** `.zarray`, the document of an array in version 2. Its attributes are in `.zattrs` beside it. */
import { isVariableLength, NdfileError, VARIABLE_STRING } from '@ndfile/core'
import { axesOfShape, checkedSeparator, checkRank, type ZarrArray } from './array'
import { codecJson, stepsFrom } from './codecs'
import { dtypeOf, typeFromDtype } from './data-type'
import { fillFrom, fillJson } from './fill'
import {
  damaged,
  isList,
  isObject,
  type Json,
  type JsonObject,
  type Named,
  shapeFrom,
  unknownPart,
} from './json'

const TEXT_FILTER = 'vlen-utf8'

function namedCodec(json: Json): Named {
  if (isObject(json) && typeof json.id === 'string') return { name: json.id, settings: json }
  throw damaged('a codec has no id')
}

/** The first filter turns Python's objects into bytes. */
function checkObjectsAreText(filter: Named | undefined): void {
  if (filter?.name === 'pickle')
    throw new NdfileError(
      'unsupported',
      'it holds Python pickles, which are never run. If you trust it, load it in Python and store numbers or text.',
    )
  if (filter?.name !== TEXT_FILTER) throw unknownPart('codec for Python objects', filter?.name ?? null)
}

export function arrayFromV2(document: JsonObject): ZarrArray {
  const { dtype, order, filters, compressor } = document
  const shape = shapeFrom(document.shape, 'its shape')
  const codecs = [
    ...(isList(filters) ? filters : filters ? [filters] : []),
    ...(compressor ? [compressor] : []),
  ].map(namedCodec)
  const holdsObjects = typeof dtype === 'string' && /^[|<>]?O\d*$/.test(dtype)
  if (holdsObjects) checkObjectsAreText(codecs.shift())
  if (order !== 'C' && order !== 'F') throw damaged('its order is neither C nor F')
  const type = holdsObjects ? VARIABLE_STRING : typeFromDtype(dtype)
  return {
    type,
    shape,
    chunks: checkRank(shapeFrom(document.chunks, 'its chunks', shape.includes(0) ? 0 : 1), shape).map(
      (length) => length || 1,
    ),
    order: order === 'C' ? axesOfShape(shape) : axesOfShape(shape).reverse(),
    codecs: stepsFrom(codecs, type),
    shards: [],
    fill: fillFrom(document.fill_value, type),
    keys: { separator: checkedSeparator(document.dimension_separator ?? '.') },
  }
}

export function v2Document({ type, shape, chunks, order, codecs, fill }: ZarrArray): JsonObject {
  const steps = codecs.map((step) => codecJson(step, 2))
  const compressor = codecs.at(-1)?.name === 'shuffle' ? null : (steps.pop() ?? null)
  const filters = [...(isVariableLength(type) ? [{ id: TEXT_FILTER }] : []), ...steps]
  return {
    zarr_format: 2n,
    shape: shape.map(BigInt),
    chunks: chunks.map(BigInt),
    dtype: dtypeOf(type),
    order: order[0] > 0 ? 'F' : 'C',
    fill_value: fill === undefined ? null : fillJson(fill, type),
    filters: filters.length > 0 ? filters : null,
    compressor,
  }
}
