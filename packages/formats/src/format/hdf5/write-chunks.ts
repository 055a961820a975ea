/**
 * The library would deflate chunks in turn, and cannot be handed finished ones. So it only creates the dataset;
 * once it has closed the file, the chunks and their index go at the end, and the dataset is pointed to them.
 */
import { NdfileError, type Shape, writeUnsigned } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { ByteSink } from '../../base/sink'
import type { ByteStore } from '../../base/store'
import { encodedChunks } from '../../ops/chunks'
import type { CodecStep } from '../../storage/codecs/registry'
import type { VariableNode } from '../../tree/nodes'
import { CHUNKED } from './disk/chunk-index'
import { Disk } from './disk/disk'
import { MESSAGES, ObjectHeader } from './disk/object-header'
import { type WrittenChunk, writeChunkIndex } from './disk/write-chunk-index'

/** A dataset that has been created, and has no data yet. */
export interface Unfilled {
  readonly address: number
  readonly variable: VariableNode
  readonly chunks: Shape
  readonly codecs: readonly CodecStep[]
}

export async function fillDataset(
  store: ByteStore,
  base: number,
  { address, variable, chunks, codecs }: Unfilled,
  scope: Scope,
): Promise<void> {
  const disk = new Disk(store, base)
  const header = new ObjectHeader(disk, address)
  // The layout's version, its class and a count of axes come before the address of the index.
  const layout = header.find(MESSAGES.layout)?.buffer
  if (layout?.[0] !== 3 || layout[1] !== CHUNKED)
    throw new NdfileError('io', 'the HDF5 library did not lay out the dataset as expected.')
  await ByteSink.fill(store, disk.end(), async (sink) => {
    const written: WrittenChunk[] = []
    for await (const { cell, bytes } of encodedChunks(variable, chunks, codecs, scope)) {
      const origin = cell.map((index, axis) => index * chunks[axis])
      written.push({ origin, size: bytes.length, address: sink.position - base })
      await sink.write(bytes)
    }
    writeUnsigned(layout, 3, 8, await writeChunkIndex(sink, base, written, chunks, variable.type.itemSize))
  })
  header.writeBack(store)
  disk.setEnd(store, store.size)
}
