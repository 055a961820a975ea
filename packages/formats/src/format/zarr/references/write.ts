/**
 * Version 1 of kerchunk's JSON: `refs` has each key of a Zarr store, with its text, its bytes after `base64:`, or
 * `[file, offset, length]`.
 */
import {
  concatBytes,
  copyOf,
  decode,
  decodeText,
  encodeUtf8,
  indicesOf,
  isFloat,
  NdfileError,
  option,
} from '@ndfile/core'
import type { FolderSink } from '../../../base/folder'
import { at } from '../../../base/locate'
import type { Scope } from '../../../base/scope'
import type { ByteSink } from '../../../base/sink'
import { type ByteSource, piecesOf } from '../../../base/source'
import type { FittedGroup } from '../../../ops/fitted'
import type { EncodeOptions } from '../../../ops/options'
import { Report } from '../../../ops/report'
import { withoutBareDimensions } from '../../../ops/scales'
import type { Capacity } from '../../../ops/writer'
import { joinPath, type VariableNode } from '../../../tree/nodes'
import { FILL_VALUE } from '../../../tree/undefined'
import { axesOfShape, keyOf } from '../array'
import { capacityOf } from '../capacity'
import { consolidate } from '../consolidate'
import { toBase64 } from '../fill'
import { formatJson, isList, type JsonObject } from '../json'
import { DOCUMENTS } from '../names'
import { type Document, type PlannedArray, planStore } from '../plan'
import { type Storage, storageChooser } from '../storage-plan'
import { v2Document } from '../v2'
import { gridOf, writeFiles } from '../write-files'
import { type Located, locateArrays } from './arrays'
import { filterOf } from './filters'
import { OWN_CODING } from './inline'
import { UNWRITTEN } from './survey'

const OF_STORE = capacityOf(2)

export const capacity: Capacity = {
  ...OF_STORE,
  compresses: false,
  // An enumeration's labels are simply not written. A cast to drop them would take a record out of its place.
  nearestType: (type) => ('labels' in type ? type : OF_STORE.nearestType(type)),
}

export const seeks = false

const FLUSHED_LENGTH = 2 ** 16

class Entries implements FolderSink {
  readonly #sink: ByteSink
  #text = '{"version": 1, "refs": {'
  #separator = '\n'

  constructor(sink: ByteSink) {
    this.#sink = sink
  }

  async add(key: string, json: string): Promise<void> {
    await this.#append(`${this.#separator}${formatJson(key)}: ${json}`)
    this.#separator = ',\n'
  }

  /** For ASCII of any length. */
  async addText(key: string, text: ByteSource): Promise<void> {
    await this.add(key, '"')
    for await (const piece of piecesOf(text)) await this.#append(formatJson(decodeText(piece)).slice(1, -1))
    await this.#append('"')
  }

  put: FolderSink['put'] = async (key, contents) => {
    const pieces = []
    for await (const piece of contents) pieces.push(copyOf(piece))
    const bytes = concatBytes(pieces)
    await this.add(key, inlineJson(bytes))
    return bytes.length
  }

  end(): Promise<void> {
    this.#text += '\n}}\n'
    return this.#flush()
  }

  async #append(text: string): Promise<void> {
    this.#text += text
    if (this.#text.length >= FLUSHED_LENGTH) await this.#flush()
  }

  async #flush(): Promise<void> {
    await this.#sink.write(encodeUtf8(this.#text))
    this.#text = ''
  }
}

function inlineJson(bytes: Uint8Array): string {
  return `"base64:${toBase64(bytes)}"`
}

function storageOf({ chunks, layout, coding = OWN_CODING }: Located): Storage {
  const order = axesOfShape(chunks)
  return { chunks, order: layout === 'F' ? order.reverse() : order, codecs: coding.codecs, shards: [] }
}

/** A chunk that is left out reads as the fill value, which xarray also takes for missing. */
function fillFor({ array, path }: PlannedArray, { unwritten }: Located, report: Report): typeof array.fill {
  if (!unwritten || unwritten.chunk) return array.fill
  const { value } = unwritten
  const isNan = (bytes: Uint8Array | string): boolean =>
    isFloat(array.type) && typeof bytes !== 'string' && Number.isNaN(decode(bytes, 1, array.type)[0])
  if (
    array.fill !== undefined &&
    String(array.fill) !== String(value) &&
    !(isNan(value) && isNan(array.fill))
  )
    throw new NdfileError(
      'unsupported',
      `it cannot be referenced, since much of it was never written, and reads as another value than its ${FILL_VALUE}. Copy it with ${option('to', 'zarr')}, or choose other arrays with ${option('var')}.`,
    )
  if (array.fill === undefined && !isNan(value))
    report.add(
      'what was never written is given by the fill value, which xarray shows as missing wherever it occurs, unless mask_and_scale=False',
      path,
    )
  return value
}

function documentOf(planned: PlannedArray, located: Located, report: Report): JsonObject {
  const document = v2Document({ ...planned.array, fill: fillFor(planned, located, report) })
  const decoding = located.coding?.decoding
  if (!decoding) return document
  return { ...document, filters: [filterOf(decoding), ...(isList(document.filters) ? document.filters : [])] }
}

/** Gives whether the chunks, in C order, follow each other by file name and offset. */
async function addChunks(
  entries: Entries,
  { path, array }: PlannedArray,
  { table, files, copies, unwritten }: Located,
): Promise<boolean> {
  const names = files.map(formatJson)
  const filled = unwritten?.chunk && inlineJson(unwritten.chunk)
  let [index, last, rises] = [0, { file: '', offset: 0 }, true]
  for (const cell of indicesOf(gridOf(array), 'C')) {
    const [file, offset, length] = table.subarray(3 * index, 3 * index + 3)
    const copy = copies.get(index++)
    const json = copy
      ? inlineJson(copy)
      : file === UNWRITTEN
        ? filled
        : `[${names[file]}, ${offset}, ${length}]`
    if (json) await entries.add(joinPath(path, keyOf(array, cell)), json)
    if (file < 0) continue
    rises &&= files[file] === last.file ? offset > last.offset : files[file] > last.file
    last = { file: files[file], offset }
  }
  return rises
}

export async function write(
  source: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const report = new Report()
  // It also checks the shape that was given.
  storageChooser({ chunks: options.chunks }, 2)
  const ofCopy = storageChooser({ codec: 'gzip' }, 2)
  const { root, located } = await locateArrays(await withoutBareDimensions(source), options, report, scope)
  function storageFor(variable: VariableNode, path: string): Storage {
    const found = located.get(path)
    return found ? storageOf(found) : ofCopy(variable)
  }
  const plan = await planStore(root, 2, storageFor, scope.warn)
  const entries = new Entries(sink)

  async function addArray(
    planned: PlannedArray,
    documents: readonly Document[],
  ): Promise<readonly Document[]> {
    const { path } = planned
    const found = located.get(path)
    if (!found) {
      await writeFiles(entries, planned, scope)
      return documents
    }
    const document = await at(path, () => documentOf(planned, found, report))
    if (!(await addChunks(entries, planned, found)))
      report.add(
        'old releases of fsspec, such as 2022.11, mix up chunks that do not lie in order when they fetch several at once. With those, read these through Dask',
        path,
      )
    return documents.map(([key, json]) => [key, key === joinPath(path, DOCUMENTS.array) ? document : json])
  }

  async function* added(documents: readonly Document[]): AsyncGenerator<Document> {
    for (const [key, json] of documents) await entries.add(key, formatJson(formatJson(json)))
    yield* documents
  }

  async function* allAdded(): AsyncGenerator<Document> {
    for await (const { planned, documents } of plan.members())
      yield* added(planned ? await addArray(planned, documents) : documents)
    yield* added(plan.documents)
  }

  const { key, text } = await consolidate(plan, allAdded(), scope)
  await entries.addText(key, text)
  await entries.end()
  report.send(scope.warn)
}
