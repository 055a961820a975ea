/** What an appender holds: a file, or a Zarr store in a folder. */
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { zarr3 } from '../../format/zarr/format'
import { DOCUMENTS, NODE_DOCUMENTS } from '../../format/zarr/names'
import type { Rows } from '../../ops/append/adders'
import type { Contents } from '../../ops/write'
import { namesFolder } from '../../ops/write-folder'
import { sniff } from '../detect'
import { storedFile } from '../overwrite'
import { GrowingFile } from './growing-file'
import { type AppendOptions, LOCK_WAIT_MS } from './options'

/** The steps of one transaction. */
export interface Addition {
  addArrays(contents: Contents): Promise<void>
  addRows(rows: Rows): Promise<void>
}

/** All that `work` adds is stored, or none of it. */
export type Destination = (work: (addition: Addition) => Promise<void>) => Promise<void>

type Options = AppendOptions & { lockTimeout: number; sync: boolean }

/** An empty file may be one that such a program has only just made. */
async function othersLock(file: ByteSource): Promise<boolean> {
  return file.size === 0 || (await sniff(file))?.isLocked === true
}

async function holdFile(target: string | URL, options: Options, scope: Scope): Promise<Destination> {
  const { HeldFile } = await import('../../platform/node/transaction/held-file')
  const held = await HeldFile.open(target, { ...options, othersLock }, scope)
  let known: GrowingFile | undefined
  return (work) =>
    held.change((file, isKnown) => {
      const growing = (isKnown && known) || new GrowingFile(held.path, options, scope)
      known = growing
      return work({
        addArrays: (contents) => growing.addArrays(file, contents),
        addRows: (rows) => growing.addRows(file, rows),
      })
    })
}

function isDocument(key: string): boolean {
  return Object.values(DOCUMENTS).includes(key.slice(key.lastIndexOf('/') + 1))
}

async function holdStore(
  target: string | URL,
  options: Options,
  scope: Scope,
): Promise<Destination | undefined> {
  const { HeldFolder, outermost } = await import('../../platform/node/transaction/held-folder')
  const found = outermost(target, NODE_DOCUMENTS)
  const isNamed = options.format ? options.format.startsWith('zarr') : /\.zarr[/\\]*$/i.test(String(target))
  if (!found && !(isNamed && namesFolder(target))) return undefined
  const { GrowingStore } = await import('../../format/zarr/append')
  const held = await HeldFolder.open(found?.path ?? target, options, scope)
  const growing = new GrowingStore(found?.key ?? '', options.format === zarr3.name ? 3 : 2, options, scope)
  return (work) =>
    held.change(
      (draft) =>
        work({
          addArrays: (contents) => growing.addArrays(draft, contents),
          addRows: (rows) => growing.addRows(draft, rows),
        }),
      isDocument,
    )
}

/** It is held until `scope` closes. */
export async function hold(target: string | URL, given: AppendOptions, scope: Scope): Promise<Destination> {
  const options = { ...given, lockTimeout: given.lockTimeout ?? LOCK_WAIT_MS, sync: given.sync ?? false }
  const store = storedFile(target) ? undefined : await holdStore(target, options, scope)
  return store ?? holdFile(target, options, scope)
}
