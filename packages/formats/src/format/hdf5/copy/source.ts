/** Decides whether a dataset can be copied as its file stores it, and how the copy is to be stored. */

import { opaqueType, sameShape, sizeOf } from '@ndfile/core'
import { withPages } from '../../../io/pages'
import type { EncodeOptions } from '../../../ops/options'
import { type ChunkedArray, chunkedVariable } from '../../../storage/chunked'
import { storedVariable } from '../../../storage/in-memory'
import { stridedVariable } from '../../../storage/strided'
import type { TreeNode, VariableNode } from '../../../tree/nodes'
import { filtersOf } from '../dataset'
import { parseLayout } from '../disk/layout'
import { MESSAGES } from '../disk/object-header'
import { fillValue } from '../disk/storage'
import { isTelling } from '../hints'
import type { ParsedType } from '../known-types'
import { type Data, finderOf, originOf } from '../origin'
import { type Storage, storageFrom } from '../storage-plan'
import { FILTER_IDS } from '../write-chunks'
import { canRelocate, hasPointers } from './relocate'

export interface Source extends Data, ParsedType {
  /** Where the chunks go across as they are, whatever their filters. */
  readonly findChunk?: ReturnType<typeof finderOf>
  /** Otherwise the stored bytes of each element, unless none has been written. */
  readonly elements?: VariableNode
}

type Copied = Pick<TreeNode, 'origin' | 'shape'>

function isStorageGiven({ compress, level, chunks }: EncodeOptions): boolean {
  return (compress ?? level ?? chunks) !== undefined
}

/** Of an untouched node. Absent for what has to be written from its values all the same. */
export async function sourceOf(node: Copied, options: EncodeOptions): Promise<Source | undefined> {
  const { data, hints } = originOf(node)?.reading ?? {}
  // What has a hint is a stand-in, and may have a true type by now.
  if (!data || options.outByteOrder || isTelling(hints?.type)) return undefined
  const { dataset } = data
  const { object, shape, chunks, pipeline } = dataset
  const { file, header } = object
  const { disk } = file

  return withPages((): Source | undefined => {
    const message = header.find(MESSAGES.datatype)
    const parsed = message && file.types.parse(message)
    const layout = parseLayout(disk, header)
    const fill = parsed && fillValue(header, parsed.type.size)
    if (!parsed || !layout || !fill || !canRelocate(file, parsed.type)) return undefined
    const { type, typeMessage } = parsed
    const source = { type, typeMessage, elements: undefined, findChunk: undefined, ...data }
    const outline = { type: opaqueType(type.size), shape, layout: 'C' } as const
    if (sizeOf(shape) === 0 && !chunks) return source
    if (layout.kind === 'compact') return { ...source, elements: storedVariable(layout.bytes, outline) }
    if (layout.kind === 'contiguous') {
      const { address } = layout
      return address === undefined
        ? source
        : { ...source, elements: stridedVariable(disk.source, disk.base + address, outline) }
    }

    const find = sizeOf(shape) === 0 ? () => undefined : finderOf(dataset, type.size)
    const { codecs } = pipeline
    if (!find || !chunks) return undefined
    const hasPipeline = !header.has(MESSAGES.filters) || header.find(MESSAGES.filters) !== undefined
    if (hasPipeline && !isStorageGiven(options) && !hasPointers(type)) return { ...source, findChunk: find }
    if (!codecs) return undefined
    const locate: ChunkedArray['locate'] = async (cell) => {
      const chunk = await withPages(() => find(cell))
      if (!chunk) return undefined
      const applied = codecs.filter((_, i) => !((chunk.skippedFilters >> i) & 1))
      return { source: disk.source, offset: disk.base + chunk.address, length: chunk.size, codecs: applied }
    }
    return { ...source, elements: chunkedVariable({ ...outline, chunks, fill, locate }) }
  })
}

/** What stands in for a filter that we cannot apply. */
const GZIP_LEVEL = 4

/** The source's chunks, filters and maximum shape, as far as the options and any change to `node` leave them. */
export async function inheritedStorage(
  node: Copied & Pick<VariableNode, 'chunks'>,
  options: EncodeOptions,
  report: (topic: string) => void,
): Promise<Storage> {
  const given = storageFrom(options)
  const data = originOf(node)?.reading?.data
  if (!data?.dataset.chunks) return given
  const { object, pipeline } = data.dataset
  const filters = await filtersOf(object)
  const filter = (id: number): (typeof filters)[number] | undefined =>
    filters.find((other) => other.id === id)
  const others = pipeline.names.filter((_, i) => !Object.values(FILTER_IDS).includes(filters[i].id))
  const shape = node.shape ?? []
  const isSameShape = sameShape(shape.slice(0, data.dataset.shape.length), data.dataset.shape)
  const kept = {
    chunks:
      given.chunks ??
      (isSameShape ? shape.map((length, axis) => data.dataset.chunks?.[axis] ?? length) : node.chunks),
    maxShape: isSameShape ? shape.map((length, axis) => data.dataset.maxShape[axis] ?? length) : undefined,
    hasChecksums: filter(FILTER_IDS.fletcher32) !== undefined,
  }
  if ((options.compress ?? options.level) !== undefined) return { ...given, ...kept }
  if (others.length > 0) {
    report(`${others.join(' and ')} cannot be written, so gzip takes its place`)
    return { ...kept, level: GZIP_LEVEL }
  }
  const level = filter(FILTER_IDS.gzip)?.cd_values[0]
  return { ...kept, level, shuffles: filter(FILTER_IDS.shuffle) !== undefined }
}
