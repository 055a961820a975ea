/**
 * The library would deflate chunks in turn, and cannot be handed finished ones. So it only creates the dataset;
 * once it has closed the file, the chunks and their index go at the end, and the dataset is pointed to them.
 */

import { concatBytes, type Shape, storedBytes, unsignedBytes } from '@ndfile/core'
import { joined } from '../../base/joined'
import type { Scope } from '../../base/scope'
import { encodedBatches } from '../../ops/chunks'
import { watching } from '../../ops/watching'
import { type CodecStep, runCoding } from '../../storage/codecs/registry'
import type { VariableNode } from '../../tree/nodes'
import { CHUNKED } from './disk/chunk-index'
import { ChunkList } from './disk/chunk-list'
import { MESSAGES } from './disk/object-header'
import type { Messages } from './disk/rewrite-header'
import type { Tail } from './disk/tail'
import { writeChunkIndex } from './disk/write-chunk-index'
import type { Storage } from './storage-plan'

export const FILTER_IDS = { gzip: 1, shuffle: 2, fletcher32: 3 }
const OPTIONAL = 1

/** A version and a count; then each filter's number, flags and count of parameters (2 each), and those (4 each). */
export function pipelineMessage({ level, shuffles, hasChecksums }: Storage, itemSize: number): Uint8Array {
  const filter = (id: number, flags: number, ...parameters: number[]): Uint8Array =>
    concatBytes([
      ...[id, flags, parameters.length].map((value) => unsignedBytes(value, 2)),
      ...parameters.map((value) => unsignedBytes(value, 4)),
    ])
  const filters = [
    ...(shuffles ? [filter(FILTER_IDS.shuffle, OPTIONAL, itemSize)] : []),
    ...(level === undefined ? [] : [filter(FILTER_IDS.gzip, OPTIONAL, level)]),
    ...(hasChecksums ? [filter(FILTER_IDS.fletcher32, 0)] : []),
  ]
  return concatBytes([Uint8Array.of(2, filters.length), ...filters])
}

/** As long as any that `writeChunks` gives. */
export const LONGEST_PIPELINE = pipelineMessage({ level: 0, shuffles: true, hasChecksums: true }, 1)

function stepsOf({ level, shuffles, hasChecksums }: Storage, itemSize: number): CodecStep[] {
  return [
    ...(shuffles ? [{ name: 'shuffle', itemSize } as const] : []),
    ...(level === undefined ? [] : [{ name: 'zlib', wrapper: 'zlib', level } as const]),
    ...(hasChecksums ? [{ name: 'fletcher32' } as const] : []),
  ]
}

const SAMPLE_BYTES = 2 ** 16
/** Readers pay a little for a shuffle, so it has to save at least this share. */
const LEAST_SAVING = 0.03

async function shuffleHelps(bytes: Uint8Array, itemSize: number, level: number): Promise<boolean> {
  const length = Math.ceil(SAMPLE_BYTES / itemSize) * itemSize
  const middle = Math.max(Math.floor((bytes.length - length) / 2 / itemSize), 0) * itemSize
  const isBlank = bytes.subarray(middle, middle + length).every((byte) => byte === 0)
  const start = isBlank ? Math.floor(bytes.findIndex((byte) => byte !== 0) / itemSize) * itemSize : middle
  const [plain, shuffled] = await Promise.all(
    [false, true].map((shuffles) =>
      runCoding({ steps: stepsOf({ level, shuffles }, itemSize) }, bytes.slice(start, start + length)),
    ),
  )
  return shuffled.length < (1 - LEAST_SAVING) * plain.length
}

/** Gives the dataset's layout and its filters. */
export async function writeChunks(
  tail: Tail,
  source: VariableNode,
  chunks: Shape,
  storage: Storage,
  scope: Scope,
): Promise<Messages> {
  const { itemSize } = source.type
  const { level } = storage
  const steps = stepsOf(storage, itemSize)
  let { shuffles } = storage
  let trial: Promise<void> | undefined
  // Zeros are the same shuffled or not, so the choice can wait for the first block that holds anything else.
  const watched = watching(source, async (stored) => {
    const bytes = storedBytes(stored)
    if (level && itemSize > 1 && shuffles === undefined && !trial && bytes.some((byte) => byte !== 0)) {
      trial = shuffleHelps(bytes, itemSize, level).then((helps) => {
        shuffles = helps
        if (helps) steps.unshift({ name: 'shuffle', itemSize })
      })
    }
    await trial
  })

  const written = new ChunkList(chunks.length)
  for await (const batch of encodedBatches(watched, chunks, steps, scope)) {
    let address = tail.write(joined(batch.map(({ bytes }) => bytes)))
    for (const { cell, bytes } of batch) {
      written.push({ origin: cornerOf(cell, chunks), size: bytes.length, address })
      address += bytes.length
    }
  }
  return new Map([
    [MESSAGES.layout, await chunkedLayout(tail, written, chunks, itemSize)],
    [MESSAGES.filters, steps.length > 0 ? pipelineMessage({ ...storage, shuffles }, itemSize) : null],
  ])
}

export function cornerOf(cell: Shape, chunks: Shape): Shape {
  return cell.map((index, axis) => index * chunks[axis])
}

/** Writes the index. The layout is a version, a class, a count of lengths, the index's address, and the lengths. */
export async function chunkedLayout(
  tail: Tail,
  written: ChunkList,
  chunks: Shape,
  itemSize: number,
): Promise<Uint8Array> {
  const index =
    written.length === 0
      ? new Uint8Array(8).fill(0xff)
      : unsignedBytes(
          await tail.stream((sink) => writeChunkIndex(sink, tail.disk.base, written, chunks, itemSize)),
          8,
        )
  const lengths = [...chunks, itemSize].map((length) => unsignedBytes(length, 4))
  return concatBytes([Uint8Array.of(3, CHUNKED, lengths.length), index, ...lengths])
}
