/** A dataset's description, and its bytes as the library delivers them. */

import { Cursor, NdfileError, type Shape, sameShape, sizeOf } from '@ndfile/core'
import type { Filter } from 'h5wasm'
import { readBytes } from '../../base/source'
import { withPages } from '../../io/pages'
import { type Region, regionSize, wholeRegion } from '../../tree/region'
import { soundSpace } from './disk/dataspace'
import { unlessOdd } from './disk/disk'
import { chunkLengths, runLength } from './disk/layout'
import { MESSAGES } from './disk/object-header'
import { parsePipeline } from './disk/pipeline'
import { compactBytes, contiguousAddress } from './disk/storage'
import { virtualConnection } from './external'
import type { H5File, H5Object } from './file'
import { hasCodec, type Pipeline, pipelineOf } from './filters'
import type { Pointees } from './items'
import { unreadable } from './numbers'
import { contains, ENUM_ORDER_REPORT, type H5Type } from './types'
import type { Connection } from './wasm/connection'
import { LibraryError } from './wasm/library'
import { hyperslab, type Metadata } from './wasm/module'

export interface Dataset {
  readonly object: H5Object
  /** A null dataspace, which holds nothing at all, has the shape [0]. */
  readonly shape: Shape
  /** Infinity for an unlimited axis. */
  readonly maxShape: Shape
  readonly chunks?: Shape
  readonly stored: H5Type
  readonly delivered: H5Type
  readonly pipeline: Pipeline
  readonly connection: Connection
}

export async function metadataOf(object: H5Object): Promise<Metadata> {
  const { file, path } = object
  return (
    unlessOdd(() => ordinaryMetadata(object)) ??
    file.connection.use(({ call }) => call((module, id) => module.get_dataset_metadata(id, path)))
  )
}

/**
 * What the library would say of a known type: in one run of bytes, which has just the length that its shape needs,
 * or in chunks that suit the type and the shape.
 */
function ordinaryMetadata({ file, header, isOrdinary }: H5Object): Metadata | undefined {
  if (!isOrdinary || header.has(MESSAGES.externalFiles)) return undefined
  const { disk, types } = file
  const [datatype, dataspace] = [header.own(MESSAGES.datatype), header.own(MESSAGES.dataspace)]
  const type = datatype && types.find(datatype.body)
  const space = dataspace && soundSpace(disk, dataspace.body)
  if (!type || !space) return undefined
  const { shape, maxShape } = space
  const chunks = chunkLengths(disk, header)
  const isSound = chunks
    ? chunks.pop() === type.itemSize && chunks.length === shape.length && isChunkSize(chunks, type.itemSize)
    : !header.has(MESSAGES.filters) &&
      sameShape(shape, maxShape) &&
      runLength(disk, header) === sizeOf(shape) * type.itemSize
  if (!isSound) return undefined
  return { ...type.meta, shape, maxshape: maxShape, chunks: chunks ?? null, total_size: sizeOf(shape) }
}

function isChunkSize(chunks: Shape, itemSize: number): boolean {
  return chunks.length > 0 && sizeOf(chunks) > 0 && sizeOf(chunks) * itemSize < 2 ** 32
}

/** From the header, where all are codecs of ours. Only the library has the names of others. */
export async function filtersOf({ file, path, header, isOrdinary }: H5Object): Promise<Filter[]> {
  if (!header.has(MESSAGES.filters)) return []
  const message = isOrdinary ? header.find(MESSAGES.filters) : undefined
  const filters = message && unlessOdd(() => parsePipeline(message))
  if (filters?.every(hasCodec)) return filters
  return file.connection.use(({ call }) => call((module, id) => module.get_dataset_filters(id, path)))
}

const NO_FILTERS = pipelineOf([])

async function readPipeline(object: H5Object): Promise<Pipeline> {
  return object.header.has(MESSAGES.filters) ? pipelineOf(await filtersOf(object)) : NO_FILTERS
}

export async function openDataset(object: H5Object, meta: Metadata): Promise<Dataset> {
  const { header, isOrdinary } = object
  const findType = (): Cursor | undefined => header.find(MESSAGES.datatype)
  // A committed type lies elsewhere in the file.
  const message = isOrdinary ? findType() : await withPages(findType)
  const { stored, delivered } = object.file.types.learn(message, meta)
  const dataset: Dataset = {
    object,
    shape: meta.shape ?? [0],
    maxShape: (meta.maxshape ?? meta.shape ?? [0]).map((length) =>
      Number.isSafeInteger(length) ? length : Number.POSITIVE_INFINITY,
    ),
    chunks: meta.chunks ?? undefined,
    stored,
    delivered,
    pipeline: await readPipeline(object),
    connection: object.file.connection,
  }
  if (!dataset.shape.every(Number.isSafeInteger)) throw unreadable('one of its axes is longer than 2^53.')
  if (!meta.virtual_sources) return dataset

  const { connection, members } = await virtualConnection(object.file, meta.virtual_sources)
  const sources: Pipeline[] = []
  for (const { file, path } of members) sources.push(await checkSource(file, path))
  const plugins = [...new Set(sources.flatMap((source) => source.plugins))]
  const libraryLacks = sources.find((source) => source.libraryLacks)?.libraryLacks
  return { ...dataset, connection, pipeline: { names: ['virtual'], plugins, libraryLacks } }
}

/** The library gives the fill value for a source that it cannot reach, so each is looked at first. */
async function checkSource(file: H5File, path: string): Promise<Pipeline> {
  const source = await file.locate(path).catch((error: unknown) => {
    if (error instanceof NdfileError && error.code === 'corrupt') return undefined
    throw error
  })
  if (source?.kind !== 'dataset')
    throw unreadable(`its source "${path}" is missing, or is a link to yet another file.`)
  if (source.header.has(MESSAGES.externalFiles) || (await metadataOf(source)).virtual_sources) {
    throw unreadable(`its source "${path}" is itself virtual or external.`)
  }
  return readPipeline(source)
}

/** Reads a hyperslab. Its pointers are valid only while `use` runs. */
export function readSlab<T>(
  dataset: Dataset,
  region: Region,
  use: (bytes: Uint8Array, pointees: Pointees) => T,
): Promise<T> {
  const { object, delivered, connection, pipeline } = dataset
  const length = regionSize(region) * delivered.size
  const [counts, starts, steps] = hyperslab(region)
  return connection.use(
    (handle) => {
      const { library, call } = handle
      if (length === 0) return use(new Uint8Array(0), object.file.pointees(handle))
      return library.withMemory(length, (pointer) => {
        const address = BigInt(pointer)
        try {
          call(
            (module, id) => module.get_dataset_data(id, object.path, counts, starts, steps, address),
            ENUM_ORDER_REPORT,
          )
          return use(library.heap(pointer, length).slice(), object.file.pointees(handle))
        } catch (error) {
          if (
            !(
              pipeline.libraryLacks &&
              error instanceof LibraryError &&
              error.mentions(/filter returned failure/)
            )
          )
            throw error
          throw unreadable(
            `only the HDF5 library can read it here, and that lacks ${pipeline.libraryLacks} inside Blosc. Store it again with LZ4 or gzip.`,
          )
        } finally {
          if (contains(delivered, 'text', 'sequence') && !library.broken) {
            call((module, id) => module.reclaim_vlen_memory_count(id, object.path, '', address, counts ?? []))
          }
        }
      })
    },
    pipeline.plugins,
    length + sizeOf(dataset.chunks ?? []) * delivered.size,
  )
}

/** The addresses that a dataset of object references holds; 0 for a null one. */
export async function readAddresses(dataset: Dataset): Promise<number[]> {
  const bytes =
    (await storedAddresses(dataset)) ?? (await readSlab(dataset, wholeRegion(dataset.shape), (read) => read))
  const cursor = new Cursor(bytes)
  return Array.from({ length: bytes.length / 8 }, () => cursor.uint(8))
}

/** Where they lie in one run, and take 8 bytes each as in the library's memory. */
async function storedAddresses({ object, shape }: Dataset): Promise<Uint8Array | undefined> {
  const {
    file: { disk },
    header,
    isOrdinary,
  } = object
  const length = 8 * sizeOf(shape)
  if (!isOrdinary || disk.addressSize !== 8 || runLength(disk, header) !== length) return undefined
  const address = contiguousAddress(disk, header)
  return address === undefined ? compactBytes(header) : readBytes(disk.source, disk.base + address, length)
}
