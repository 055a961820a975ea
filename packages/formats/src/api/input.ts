import { bytesOf, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { type Folder, isFolder } from '../base/folder'
import { at } from '../base/locate'
import type { Scope } from '../base/scope'
import { type ByteSource, blobSource, bytesSource } from '../base/source'
import type { Format } from '../format/format'
import { namesStore, zarr2, zarr3, zarrVersions } from '../format/zarr/format'
import { checkedHeaders } from '../io/http/headers'
import { labelOf } from '../io/label'
import type { Input, RemoteOptions } from '../io/options'
import { spool } from '../io/spool'
import type { OpenOptions, ReadOptions } from '../ops/options'
import { locateTree } from '../tree/locate'
import { listNames } from '../tree/names'
import type { GroupNode } from '../tree/nodes'
import { detect, warnOfUnused } from './detect'

export interface OpenedInput {
  /** Names the input in messages. */
  readonly label: string
  readonly format: Format
  readonly root: GroupNode
  /** A folder has none of these three. */
  readonly source?: ByteSource
  /** Bytes of the input as it is stored. */
  readonly size?: number
  readonly version?: ByteSource['version']
  readonly gzip: boolean
  /** Closes the input, and names it in warnings. */
  readonly scope: Scope
}

/** `undefined` unless the input is fetched. */
export function originOf(input: Input): string | undefined {
  return typeof input === 'string' || input instanceof URL ? platform.remoteUrl(input)?.origin : undefined
}

/** Headers are keys to one server, and nothing says which of several that is. */
export function checkOneOrigin(inputs: readonly Input[], { headers }: RemoteOptions): void {
  const origins = new Set(inputs.flatMap((input) => originOf(input) ?? []))
  if (origins.size > 1 && Object.keys(checkedHeaders(headers)).length > 0)
    throw new NdfileError(
      'usage',
      `headers are sent to one origin only, and these inputs are on ${listNames([...origins])}. Download those of one origin first, or use signed URLs.`,
    )
}

export async function openStored(
  input: Input,
  options: ReadOptions,
  scope: Scope,
): Promise<ByteSource | Folder> {
  if (typeof input === 'string' || input instanceof URL) {
    const url = platform.remoteUrl(input)
    if (url && namesStore(url, options.from))
      return (await import('../io/http/folder')).urlFolder(url, options, scope)
    if (url) return (await import('../io/http/source')).openUrl(url, options, scope)
    const opened = await platform.openPath(input, scope, options.followExternal)
    return Symbol.asyncIterator in opened ? spool(opened, scope) : opened
  }
  if (ArrayBuffer.isView(input)) return bytesSource(bytesOf(input))
  if (input instanceof Blob) return blobSource(input)
  if (typeof input?.byteLength === 'number') return bytesSource(new Uint8Array(input))
  throw new NdfileError(
    'usage',
    `expected a path, a URL, a Blob or bytes, found ${input === null ? 'null' : typeof input}.`,
  )
}

function notAFile(): NdfileError {
  return new NdfileError('io', 'this is a folder, not a file. Name a file inside it.')
}

export async function openSource(input: Input, options: ReadOptions, scope: Scope): Promise<ByteSource> {
  const stored = await openStored(input, options, scope)
  if (isFolder(stored)) throw notAFile()
  return stored
}

/** A remote file leads only to its own server. */
function placesBeside(location: string | URL, name: string): (string | URL)[] {
  const url = platform.remoteUrl(location)
  if (!url) return platform.placesBeside(location, name)
  return [new URL(name.split('/').map(encodeURIComponent).join('/'), url)].filter(
    ({ origin }) => origin === url.origin,
  )
}

function openOptions(input: Input | undefined, options: ReadOptions, scope: Scope): OpenOptions {
  const location = (typeof input === 'string' && input !== '-') || input instanceof URL ? input : undefined
  async function openBeside(name: string): ReturnType<OpenOptions['openBeside']> {
    for (const place of location === undefined ? [] : placesBeside(location, name)) {
      try {
        return {
          source: await openSource(place, options, scope),
          options: openOptions(place, options, scope),
        }
      } catch (error) {
        if (!(error instanceof NdfileError && error.code === 'not-found')) throw error
      }
    }
    throw new NdfileError('not-found', `there is no file "${name}" beside this one.`)
  }
  return { ...options, location: location?.toString(), openBeside }
}

async function treeOf(
  stored: ByteSource | Folder,
  label: string,
  options: OpenOptions,
  scope: Scope,
): Promise<OpenedInput> {
  if (isFolder(stored)) {
    const versions = zarrVersions(options.from)
    if (versions.length === 0) throw notAFile()
    const { openFolder } = await import('../format/zarr/read')
    const { version, root } = await openFolder(stored, versions, options, scope)
    const format = version === 2 ? zarr2 : zarr3
    warnOfUnused(format, options, scope)
    return { label, format, root: locateTree(root, label), gzip: false, scope }
  }
  const { format, source, gzip } = await detect(stored, label, options, scope)
  const root = await (await format.reader()).open(source, options, scope)
  const { size, version } = stored
  return { label, format, root: locateTree(root, label), source, size, version, gzip, scope }
}

export function openInput(input: Input, options: ReadOptions, parent: Scope): Promise<OpenedInput> {
  const label = labelOf(input)
  const scope = parent.within(label)
  return at(label, async () =>
    treeOf(await openStored(input, options, scope), label, openOptions(input, options, scope), scope),
  )
}

/** For bytes or a folder that the caller has opened, and beside which there is nothing. */
export function openContents(
  stored: ByteSource | Folder,
  label: string,
  options: ReadOptions,
  parent: Scope,
): Promise<OpenedInput> {
  const scope = parent.within(label)
  return at(label, () => treeOf(stored, label, openOptions(undefined, options, scope), scope))
}
