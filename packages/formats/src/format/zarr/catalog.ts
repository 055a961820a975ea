/**
 * The metadata of a store. Consolidated metadata is a copy, which writers often leave behind, so it is believed only
 * where the store cannot be listed. Elsewhere it gives the members their order.
 */
import { checkLimit, NdfileError, option } from '@ndfile/core'
import { type Folder, isPlainName } from '../../base/folder'
import { once } from '../../base/once'
import { Refusal } from '../../io/http/refusal'
import { joinPath } from '../../tree/nodes'
import type { Version } from './array'
import { damaged, entriesOf, isObject, type Json, type JsonObject, parseJson } from './json'
import { DOCUMENTS, PARTS_FOLDER } from './names'

export interface Described {
  readonly version: Version
  /** Absent for a group. */
  readonly array?: JsonObject
  readonly attributes: JsonObject
}

type Documents = (key: string) => Promise<JsonObject | undefined>

function objectIn(json: Json, key: string): JsonObject {
  if (isObject(json)) return json
  throw damaged(`${key} is not a JSON object`)
}

function storedDocuments(folder: Folder): Documents {
  const read = new Map<string, Promise<JsonObject | undefined>>()
  return (key) => {
    const document =
      read.get(key) ?? folder.bytes(key).then((bytes) => bytes && objectIn(parseJson(bytes, key), key))
    read.set(key, document)
    return document
  }
}

function checkVersion({ zarr_format: found }: JsonObject, version: Version): void {
  if (Number(found) !== version)
    throw new NdfileError(
      'unsupported',
      `its zarr_format is ${found}, where ${version} belongs. Versions 2 and 3 are read.`,
    )
}

async function describe(
  documents: Documents,
  path: string,
  version: Version,
): Promise<Described | undefined> {
  const read = (name: string): ReturnType<Documents> => documents(joinPath(path, name))
  const array = version === 2 ? await read(DOCUMENTS.array) : undefined
  const own = array ?? (await read(version === 2 ? DOCUMENTS.group : DOCUMENTS.node))
  if (!own) return undefined
  checkVersion(own, version)
  if (version === 2) return { version, array, attributes: (await read(DOCUMENTS.attributes)) ?? {} }
  if (own.node_type !== 'array' && own.node_type !== 'group')
    throw damaged('its node_type is neither array nor group')
  const attributes = objectIn(own.attributes ?? {}, 'attributes')
  return { version, array: own.node_type === 'array' ? own : undefined, attributes }
}

/** Every document by its key. */
async function consolidated(stored: Documents, version: Version): Promise<Map<string, Json> | undefined> {
  const root = await stored(version === 2 ? DOCUMENTS.consolidated : DOCUMENTS.node)
  const holder = version === 2 ? root : root?.consolidated_metadata
  if (!root || !isObject(holder) || !isObject(holder.metadata)) return undefined
  const copies = entriesOf(holder.metadata)
  if (version === 2) return new Map(copies)
  return new Map([
    [DOCUMENTS.node, root],
    ...copies.map(([path, json]) => [joinPath(path, DOCUMENTS.node), json] as const),
  ])
}

/** The names in each group, by its path. */
function membersIn(keys: Iterable<string>): Map<string, Set<string>> {
  const groups = new Map<string, Set<string>>()
  for (const key of keys) {
    const names = key.split('/').slice(0, -1)
    checkLimit('nesting', names.length)
    for (const [depth, name] of names.entries()) {
      const parent = names.slice(0, depth).join('/')
      groups.set(parent, (groups.get(parent) ?? new Set()).add(name))
    }
  }
  return groups
}

export interface Catalog {
  readonly version: Version
  readonly root: Described
  /** Nothing where there is no array or group. */
  describe(path: string): Promise<Described | undefined>
  /** The names that may be members of a group. Nothing where there is no way to know. */
  candidates(path: string): Promise<string[] | undefined>
}

const inNumberOrder = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true })

async function catalogAs(folder: Folder, stored: Documents, version: Version): Promise<Catalog | undefined> {
  const copies = folder.list ? undefined : await consolidated(stored, version).catch(unlessRefused)
  const documents: Documents = copies
    ? async (key) => (copies.has(key) ? objectIn(copies.get(key) ?? null, key) : undefined)
    : stored
  const root = await describe(documents, '', version)
  if (!root) return undefined
  const listed = once(async () => {
    const known = copies ?? (await consolidated(stored, version).catch(() => undefined))
    return known && membersIn(known.keys())
  })
  return {
    version,
    root,
    describe: async (path) =>
      (await describe(documents, path, version)) ??
      (folder.list && describe(stored, path, version === 2 ? 3 : 2)),
    async candidates(path) {
      const groups = await listed()
      const known = [...(groups?.get(path) ?? [])]
      if (!folder.list) return groups && known
      const inside = (await folder.list(path)).filter(
        ({ name, isFolder }) => isFolder && name !== PARTS_FOLDER,
      )
      const names = new Set(inside.map(({ name }) => name).sort(inNumberOrder))
      return [...known.filter((name) => isPlainName(name) && names.delete(name)), ...names]
    },
  }
}

/** S3 answers 403 for a missing file to those who may not list. */
function unlessRefused(error: unknown): undefined {
  if (isRefusal(error)) return undefined
  throw error
}

function isRefusal(error: unknown): boolean {
  return error instanceof NdfileError && error.cause instanceof Refusal
}

export async function openCatalog(folder: Folder, versions: readonly Version[]): Promise<Catalog> {
  const stored = storedDocuments(folder)
  const refusals: unknown[] = []
  for (const version of versions) {
    const catalog = await catalogAs(folder, stored, version).catch((error: unknown) => {
      refusals.push(error)
      return unlessRefused(error)
    })
    if (catalog) return catalog
  }
  if (refusals.length > 0) throw refusals[0]
  if ((await folder.list?.(PARTS_FOLDER))?.length)
    throw new NdfileError(
      'truncated',
      `this store is being written in parts. Once all have run, convert again with ${option('finish', true)}.`,
    )
  const wanted = versions.map((version) => (version === 2 ? '.zgroup, .zarray' : DOCUMENTS.node)).join(' or ')
  throw folder.list
    ? new NdfileError(
        'io',
        `this is a folder, and no Zarr store: it has no ${wanted}. Name a file inside it.`,
      )
    : new NdfileError(
        'not-found',
        `there is no Zarr store here: the server has no ${wanted}. Check the address.`,
      )
}
