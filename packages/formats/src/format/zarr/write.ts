import { option, parseShape } from '@ndfile/core'
import type { FolderSink } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { writeZip } from '../../io/zip/folder'
import type { EncodeOptions } from '../../ops/options'
import type { FittedGroup, Writer } from '../../ops/writer'
import type { Version } from './array'
import { capacityOf } from './capacity'
import { jsonBytes } from './json'
import { NODE_DOCUMENTS } from './names'
import { type Document, planStore, type StorePlan } from './plan'
import { strangerIn } from './recognise'
import { storageChooser } from './storage-plan'
import { writeFiles } from './write-files'

export function planFor(
  root: FittedGroup,
  version: Version,
  options: EncodeOptions,
  scope: Scope,
): StorePlan {
  const plan = planStore(root, version, storageChooser(options, version), scope.warn)
  for (const name of ['chunks', 'shards'] as const) {
    const rank = options[name] === undefined ? undefined : parseShape(options[name]).length
    if (rank !== undefined && !plan.arrays.some(({ array }) => array.shape.length === rank))
      scope.warn(`${option(name)} has ${rank} lengths, and no array has that many axes, so it is not used`)
  }
  return plan
}

export async function writeDocuments(folder: FolderSink, documents: readonly Document[]): Promise<void> {
  for (const [key, json] of documents) {
    const bytes = jsonBytes(json)
    await folder.put(key, [bytes], bytes.length)
  }
}

export function writerOf(version: Version): Writer {
  /** The metadata comes last, so that an interrupted store is no store. */
  async function write(
    root: FittedGroup,
    folder: FolderSink,
    options: EncodeOptions,
    scope: Scope,
  ): Promise<void> {
    const { arrays, documents } = planFor(root, version, options, scope)
    for (const planned of arrays) await writeFiles(folder, planned, scope)
    await writeDocuments(folder, documents)
  }
  return {
    capacity: capacityOf(version),
    seeks: true,
    write: (root, sink, options, scope) => writeZip(sink, (folder) => write(root, folder, options, scope)),
    folder: { write, strangerIn, marks: NODE_DOCUMENTS },
  }
}
