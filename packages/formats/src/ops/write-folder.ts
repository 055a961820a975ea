/** Writes a format that is a folder. It takes its name only once it is whole. */
import { NdfileError, option } from '@ndfile/core'
import { platform } from '#platform'
import type { Scope } from '../base/scope'
import type { LocalFolders } from '../platform/platform'
import type { FittedGroup } from './fitted'
import type { WriteOptions } from './options'
import type { FolderWriter } from './writer'

/** Otherwise such a format goes into a ZIP archive. */
export function namesFolder(path: string | URL): boolean {
  return !/^-$|\.zip$|^\/dev\/(stdout|fd\/\d+)$/i.test(String(path))
}

/** Tells whether there is something to replace. Refuses anything but what `writer` could have written. */
export async function checkReplaceable(
  folders: LocalFolders,
  path: string | URL,
  writer: FolderWriter,
  replace: boolean,
): Promise<boolean> {
  const existing = folders.existing(path)
  if (!existing || (await existing.list('')).length === 0) return false
  const stranger = await writer.strangerIn(existing)
  if (stranger !== undefined)
    throw new NdfileError(
      'usage',
      `this folder exists, and holds ${stranger}, which is no part of a Zarr store, so it is not replaced. Give another name, or remove the folder first.`,
    )
  const outer = await folders.existing(path instanceof URL ? new URL(`${path}/..`) : `${path}/..`)?.list('')
  if (outer?.some(({ name }) => writer.marks.includes(name)))
    throw new NdfileError(
      'usage',
      'this is a member of a store, whose metadata would no longer fit. Convert the whole store, or remove this folder and append the new array to the store.',
    )
  if (replace) return true
  throw new NdfileError('usage', `the store exists. To replace it, use ${option('force', true)}.`)
}

export async function writeFolder(
  path: string | URL,
  writer: FolderWriter,
  root: FittedGroup,
  options: WriteOptions & { replace: boolean },
  scope: Scope,
): Promise<void> {
  const folders = await platform.loadFolders()
  const replaces = await checkReplaceable(folders, path, writer, options.replace)
  const draft = folders.temporary(path, { sync: replaces || options.sync === true }, scope)
  await writer.write(root, draft, options, scope)
  scope.checkAborted()
  await checkReplaceable(folders, path, writer, options.replace)
  draft.moveTo(path)
}
