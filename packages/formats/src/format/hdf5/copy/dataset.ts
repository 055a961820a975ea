/** Copies a dataset as it is stored: its type, fill value and shapes, and its elements or its very chunks. */

import { copyOf, indicesOf, type Shape, sizeOf, storedBytes } from '@ndfile/core'
import { breathe, type Scope } from '../../../base/scope'
import { readBytes } from '../../../base/source'
import { withPages } from '../../../io/pages'
import { blocksOf } from '../../../ops/blocks'
import { onGrid } from '../../../ops/chunks'
import type { VariableNode } from '../../../tree/nodes'
import { regionSize } from '../../../tree/region'
import { ChunkList } from '../disk/chunk-list'
import { dataspaceMessage } from '../disk/dataspace'
import { contiguousLayout } from '../disk/layout'
import { MESSAGES } from '../disk/object-header'
import type { Messages } from '../disk/rewrite-header'
import { fillValue } from '../disk/storage'
import type { Tail } from '../disk/tail'
import { gridOf } from '../origin'
import { type Space, type Storage, spaceFor } from '../storage-plan'
import { chunkedLayout, cornerOf, LONGEST_PIPELINE, writeChunks } from '../write-chunks'
import type { H5Writer } from '../writer'
import type { Source } from './source'

export interface DatasetCopy {
  readonly source: Source
  readonly storage: Storage
  readonly scope: Scope
  relocate(elements: Uint8Array, tail: Tail): Promise<Uint8Array>
  /** Is told each share of the dataset that has been copied. */
  onCopied(share: number): void
}

export async function copyDataset(writer: H5Writer, path: string, copy: DatasetCopy): Promise<void> {
  const { dataset, meta, type, typeMessage, findChunk, elements } = copy.source
  const { shape, chunks, object } = dataset
  const { header } = object
  const space = elements
    ? spaceFor(elements, copy.storage)
    : { shape, chunks, maxShape: chunks && dataset.maxShape }
  const fillType = header.has(MESSAGES.fillValue) ? MESSAGES.fillValue : MESSAGES.oldFillValue
  const { fill, pipeline } = await withPages(() => ({
    fill: header.find(fillType)?.buffer,
    pipeline: findChunk ? header.find(MESSAGES.filters)?.buffer : space.chunks && LONGEST_PIPELINE,
  }))
  const room = [typeMessage, fill, pipeline].filter((message) => message !== undefined)

  await writer.rawDataset(path, type.size, space, room, async (tail) => {
    const messages = new Map<number, Uint8Array | null>([[MESSAGES.datatype, typeMessage]])
    if (!meta.shape) messages.set(MESSAGES.dataspace, dataspaceMessage(null))
    if (fill) messages.set(MESSAGES.fillValue, null).set(fillType, await relocatedFill(fill, copy, tail))
    if (findChunk && chunks) {
      messages.set(MESSAGES.filters, pipeline ?? null)
      return messages.set(MESSAGES.layout, await passChunks(tail, chunks, copy))
    }
    if (elements) return new Map([...messages, ...(await writeElements(tail, elements, space, copy))])
    copy.onCopied(1)
    return messages
  })
}

async function relocatedFill(
  message: Uint8Array,
  { source, relocate }: DatasetCopy,
  tail: Tail,
): Promise<Uint8Array> {
  const value = fillValue(source.dataset.object.header, source.type.size)
  if (value?.buffer !== message.buffer) return message
  const result = copyOf(message)
  result.set(await relocate(value, tail), value.byteOffset - message.byteOffset)
  return result
}

/** Chunks are looked up, and then read, this many at a time. */
const BATCH = { chunks: 4096, bytes: 2 ** 22 }

/** Gives the layout. Chunks that were never written stay so. */
async function passChunks(
  tail: Tail,
  chunks: Shape,
  { source, scope, onCopied }: DatasetCopy,
): Promise<Uint8Array> {
  const { shape, object } = source.dataset
  const { disk } = object.file
  const grid = gridOf(shape, chunks)
  const written = new ChunkList(chunks.length)

  async function pass(cells: readonly Shape[]): Promise<void> {
    const found = await withPages(() =>
      cells.flatMap((cell) => {
        const chunk = source.findChunk?.(cell)
        return chunk ? [{ ...chunk, origin: cornerOf(cell, chunks) }] : []
      }),
    )
    for (let first = 0, next = 0; first < found.length; first = next) {
      // Neighbours in the file are read as one.
      const start = found[first].address
      let length = 0
      while (found.at(next)?.address === start + length && length < BATCH.bytes) length += found[next++].size
      const address = tail.write(await readBytes(disk.source, disk.base + start, length, 'a chunk'))
      for (const chunk of found.slice(first, next))
        written.push({ ...chunk, address: chunk.address - start + address })
      onCopied((next - first) / sizeOf(grid))
      scope.checkAborted()
    }
    onCopied((cells.length - found.length) / sizeOf(grid))
    await breathe()
    scope.checkAborted()
  }

  const cells: Shape[] = []
  for (const cell of indicesOf(grid, 'C'))
    if (cells.push([...cell]) === BATCH.chunks) await pass(cells.splice(0))
  if (cells.length > 0) await pass(cells)
  return chunkedLayout(tail, written, chunks, source.type.size)
}

async function writeElements(
  tail: Tail,
  elements: VariableNode,
  { shape, chunks }: Space,
  { storage, scope, relocate, onCopied }: DatasetCopy,
): Promise<Messages> {
  const read: VariableNode['read'] = async (region) => {
    scope.checkAborted()
    const bytes = await relocate(storedBytes(await elements.read(region)), tail)
    onCopied(regionSize(region) / sizeOf(shape))
    return bytes
  }
  const variable = { ...elements, read }
  if (chunks) return writeChunks(tail, variable, chunks, storage, scope)
  const size = sizeOf(shape) * elements.type.itemSize
  if (size === 0) return new Map()
  const start = tail.reserve(size)
  let address = start
  for await (const { stored } of blocksOf(onGrid(variable, undefined, scope)))
    address = tail.write(storedBytes(stored), address) + stored.length
  return new Map([[MESSAGES.layout, contiguousLayout(start, size)]])
}
