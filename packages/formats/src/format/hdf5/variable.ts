/** Presents a dataset as a node of the tree. */

import {
  castStored,
  checkLimit,
  type DataType,
  LIMITS,
  leafTypes,
  mapLeafTypes,
  opaqueType,
  refuseLoss,
  type Stored,
  sizeOf,
  storedBytes,
  withByteOrder,
} from '@ndfile/core'
import { once } from '../../base/once'
import { breathe } from '../../base/scope'
import { type ByteSource, bytesSource } from '../../base/source'
import { withPages } from '../../io/pages'
import { BLOCK_BYTES, blockShape, gridRegions } from '../../ops/blocks'
import { readTiled } from '../../storage/grid'
import { withInnerAxes } from '../../storage/in-memory'
import { stridedVariable } from '../../storage/strided'
import { changed, type GroupNode, isGroup, type VariableNode } from '../../tree/nodes'
import { type Region, regionSize, wholeRegion } from '../../tree/region'
import { storedChunks, storedItemSize } from './chunks'
import { type Dataset, readSlab } from './dataset'
import { heapIdSize, readHeapStrings } from './disk/global-heap'
import { compactBytes, contiguousAddress, externalParts } from './disk/storage'
import { externalSource } from './external'
import { decodeItems, decodePlain, emptyItems, type Items, needsDecoding } from './items'
import { unreadable } from './numbers'
import { sequenceList } from './sequence-list'
import { materialize } from './sequences'
import { contains } from './types'
import { placedIfUnwritten, unwrittenRun } from './unwritten'

export async function datasetNode(dataset: Dataset): Promise<VariableNode | GroupNode> {
  const { object, shape, stored, delivered } = dataset
  const { disk } = object.file
  const itemSize = storedItemSize(dataset)
  const { parts, address, chunks } = await withPages(() => ({
    parts: externalParts(disk, object.header),
    address: contiguousAddress(disk, object.header),
    chunks: storedChunks(dataset),
  }))
  if (parts) {
    if (contains(stored, 'text', 'reference', 'sequence'))
      throw unreadable('it keeps variable-length data in external storage.')
    const source = await externalSource(object.file, parts, sizeOf(shape) * stored.size)
    return directVariable(dataset, source, 0, stored.size)
  }
  if (delivered.kind === 'sequence')
    return sequenceList(dataset, delivered.base, await withPages(() => heapIdsOf(dataset, address)))
  if (contains(stored, 'sequence')) return sequenceNode(dataset)
  if (address !== undefined && itemSize !== undefined)
    return directVariable(dataset, disk.source, disk.base + address, itemSize)
  const compact =
    object.isOrdinary && itemSize === stored.size && stored.kind !== 'text' && compactBytes(object.header)
  if (compact && compact.length === sizeOf(shape) * stored.size)
    return directVariable(dataset, bytesSource(compact), 0, stored.size)
  const unwritten = chunks ? undefined : await withPages(() => unwrittenRun(dataset))
  if (unwritten) return placedIfUnwritten(dataset, decoded(dataset, unwritten))
  const variable = chunks ? decoded(dataset, chunks) : placedIfUnwritten(dataset, await slabVariable(dataset))
  return changed(variable, { compression: dataset.pipeline.names.join(', ') || undefined })
}

function heapIdsOf(dataset: Dataset, address: number | undefined): VariableNode | undefined {
  const { disk } = dataset.object.file
  const header = { type: opaqueType(heapIdSize(disk)), shape: dataset.shape, layout: 'C' } as const
  return address === undefined
    ? storedChunks(dataset, header.type.itemSize)
    : stridedVariable(disk.source, disk.base + address, header)
}

/** Data in one run is read like that of any other format, straight into its final place. */
function directVariable(
  dataset: Dataset,
  source: ByteSource,
  offset: number,
  itemSize: number,
): VariableNode {
  const header = { type: opaqueType(itemSize), shape: dataset.shape, layout: 'C' } as const
  return decoded(dataset, stridedVariable(source, offset, header))
}

/** Our elements, from the bytes that the file has for each. */
function decoded({ object, stored }: Dataset, raw: VariableNode): VariableNode {
  const { type, inner } = emptyItems(stored)
  if (!needsDecoding(stored) && type.itemSize === raw.type.itemSize && inner.length === 0)
    return { ...raw, type }
  async function read(region: Region): Promise<Stored> {
    if (stored.kind === 'text') checkLimit('strings', regionSize(region))
    const bytes = storedBytes(await raw.read(region))
    return stored.kind === 'text'
      ? readHeapStrings(object.file.disk, bytes)
      : decodePlain(stored, bytes, regionSize(region)).stored
  }
  return withInnerAxes({ ...raw, type, read }, inner)
}

/** So many are followed on opening, where one without a path marks the dataset as unsupported. More fail when read. */
const MOST_REFERENCES_TRIED = 2 ** 16

async function slabVariable(dataset: Dataset): Promise<VariableNode> {
  const { shape, chunks, stored, delivered } = dataset
  const { type: narrowest, inner } = emptyItems(stored)
  const outline = { type: narrowest, shape, layout: 'C', chunks, itemCost: delivered.size } as const
  // Slabs follow the chunk grid, so that no chunk is inflated twice, and stay far below the library's 2 GiB.
  const slab = blockShape(outline, BLOCK_BYTES)
  const readItems = (region: Region): Promise<Items> =>
    readSlab(dataset, region, (bytes, pointees) =>
      decodeItems(delivered, bytes, regionSize(region), pointees),
    )

  let type = narrowest
  const holdsText = type.dtype === 'record' && contains(stored, 'text', 'reference')
  if (holdsText || (contains(stored, 'reference') && sizeOf(shape) <= MOST_REFERENCES_TRIED)) {
    if (sizeOf(shape) > LIMITS.strings)
      throw unreadable(`its ${sizeOf(shape)} records are too many to measure their text.`)
    for (const region of gridRegions(outline, slab)) {
      type = widened(type, (await readItems(region)).type)
      dataset.object.file.scope.checkAborted()
      await breathe()
    }
  }

  async function read(region: Region): Promise<Stored> {
    const item =
      type.dtype === 'string' && type.variableLength ? type : opaqueType(type.itemSize * sizeOf(inner))
    const readPart = async (part: Region): Promise<Stored> => {
      const items = await readItems(part)
      return castStored(items.stored, regionSize(part) * sizeOf(inner), items.type, type, {
        onLoss: refuseLoss,
      })
    }
    // Strings in an array type are several entries to an element, which a grid of elements cannot place.
    if (item === type && inner.length > 0) return readPart(region)
    return readTiled({ ...outline, type: item }, slab, region, (tile) => readPart(tile.region))
  }

  return withInnerAxes({ ...outline, kind: 'array', type, attrs: {}, read }, inner)
}

/** The record type with each text field as wide as it is in either. */
function widened(type: DataType, other: DataType): DataType {
  const others = leafTypes(other)
  let next = 0
  return mapLeafTypes(type, (leaf) => {
    const twin = others[next++]
    return twin.itemSize > leaf.itemSize ? withByteOrder(twin, leaf.byteOrder) : leaf
  })
}

/** Sequences inside records or arrays are all read when the dataset is entered. */
function sequenceNode(dataset: Dataset): GroupNode {
  const { shape, delivered } = dataset
  const read = (region: Region): Promise<GroupNode> =>
    readSlab(dataset, region, (bytes, pointees) => {
      const node = materialize(delivered, bytes, shape, pointees)
      if (isGroup(node)) return node
      throw new TypeError('sequences did not make a group')
    })
  let element = delivered
  const listShape = [...shape]
  for (; element.kind === 'array'; element = element.base) listShape.push(...element.shape)
  const entries = once(async () => (await read(wholeRegion(shape))).entries())
  return element.kind === 'sequence'
    ? { kind: 'list', shape: listShape, attrs: {}, entries }
    : { kind: 'group', attrs: {}, entries }
}
