import { option, parseShape } from '@ndfile/core'
import type { FolderSink } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { piecesOf } from '../../base/source'
import { writeZip } from '../../io/zip/folder'
import { arraysOf, type FittedGroup } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import type { Writer } from '../../ops/writer'
import { isBareDimension } from '../../tree/scale-marks'
import type { Version } from './array'
import { capacityOf } from './capacity'
import { consolidate } from './consolidate'
import { jsonBytes } from './json'
import { NODE_DOCUMENTS } from './names'
import { type Document, planStore, type StorePlan } from './plan'
import { strangerIn } from './recognise'
import { storageChooser } from './storage-plan'
import { writeFiles } from './write-files'

export async function planFor(
  root: FittedGroup,
  version: Version,
  options: EncodeOptions,
  scope: Scope,
): Promise<StorePlan> {
  const plan = await planStore(root, version, storageChooser(options, version), scope.warn)
  for (const name of ['chunks', 'shards'] as const) {
    const rank = options[name] === undefined ? undefined : parseShape(options[name]).length
    if (rank !== undefined && !(await hasRank(root, rank)))
      scope.warn(`${option(name)} has ${rank} lengths, and no array has that many axes, so it is not used`)
  }
  return plan
}

async function hasRank(root: FittedGroup, rank: number): Promise<boolean> {
  for await (const [, { shape, attrs }] of arraysOf(root))
    if (shape.length === rank && !isBareDimension(attrs)) return true
  return false
}

export async function writeDocuments(folder: FolderSink, documents: readonly Document[]): Promise<void> {
  for (const [key, json] of documents) {
    const bytes = jsonBytes(json)
    await folder.put(key, [bytes], bytes.length)
  }
}

/** The root's metadata comes last, so that an interrupted store is no store. */
export async function writeStore(
  folder: FolderSink,
  plan: StorePlan,
  scope: Scope,
  { hasChunks = false } = {},
): Promise<void> {
  async function* written(): AsyncGenerator<Document> {
    for await (const { planned, documents } of plan.members()) {
      if (planned && !hasChunks) await writeFiles(folder, planned, scope)
      await writeDocuments(folder, documents)
      yield* documents
    }
    if (plan.version === 3) return
    await writeDocuments(folder, plan.documents)
    yield* plan.documents
  }
  const { key, text } = await consolidate(plan, written(), scope)
  await folder.put(key, piecesOf(text), text.size)
}

export function writerOf(version: Version): Writer {
  async function write(
    root: FittedGroup,
    folder: FolderSink,
    options: EncodeOptions,
    scope: Scope,
  ): Promise<void> {
    await writeStore(folder, await planFor(root, version, options, scope), scope)
  }
  return {
    capacity: capacityOf(version),
    seeks: true,
    write: (root, sink, options, scope) => writeZip(sink, (folder) => write(root, folder, options, scope)),
    folder: { write, strangerIn, marks: NODE_DOCUMENTS },
  }
}
