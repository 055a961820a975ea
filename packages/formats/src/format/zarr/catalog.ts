/**
 * The metadata of a store. Consolidated metadata is a copy, which writers often leave behind, so it is believed only
 * where the store cannot be listed. Elsewhere it gives the members their order.
 */
import { checkLimit, concatBytes, encodeUtf8, NdfileError, option } from '@ndfile/core'
import { type Folder, isPlainName } from '../../base/folder'
import { once } from '../../base/once'
import { Recent } from '../../base/recent'
import { Refusal } from '../../io/http/refusal'
import { joinPath } from '../../tree/nodes'
import type { Version } from './array'
import { damaged, isObject, type Json, type JsonObject, parseJson } from './json'
import { findObject, type Span } from './json-members'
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

function documentIn(bytes: Uint8Array, key: string): JsonObject {
  return objectIn(parseJson(bytes, key), key)
}

const MOST_DOCUMENTS_KEPT = 1024

function storedDocuments(folder: Folder): Documents {
  return new Recent(MOST_DOCUMENTS_KEPT).keepEach((key: string) =>
    folder.bytes(key).then((bytes) => bytes && documentIn(bytes, key)),
  )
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

/** Documents from one file at the root of a store. Each is parsed when it is asked for. */
interface Copies {
  /** Absent unless the metadata is consolidated. */
  readonly keys?: readonly string[]
  readonly documents: Documents
}

async function consolidated(folder: Folder, version: Version): Promise<Copies | undefined> {
  const holder = version === 2 ? DOCUMENTS.consolidated : DOCUMENTS.node
  const bytes = await folder.bytes(holder)
  if (!bytes) return undefined
  const found = findObject(bytes, version === 2 ? ['metadata'] : ['consolidated_metadata', 'metadata'])
  const own = documentIn(
    found
      ? concatBytes([bytes.subarray(0, found.span[0]), encodeUtf8('{}'), bytes.subarray(found.span[1])])
      : bytes,
    holder,
  )
  const spans = new Map<string, Span>()
  for (const [name, span] of found?.members ?? [])
    spans.set(version === 2 ? name : joinPath(name, holder), span)
  return {
    keys: found && [...spans.keys()],
    async documents(key) {
      const span = spans.get(key)
      return key === holder ? own : span && documentIn(bytes.subarray(...span), key)
    },
  }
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

let collator: Intl.Collator | undefined

/** `localeCompare` would make a collator for each pair. */
function inNumberOrder(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true })
  return collator.compare(a, b)
}

/** Where the documents of a store come from. */
interface Metadata {
  readonly ofRoot: Documents
  readonly ofMembers: Documents
  /** Those of the consolidated metadata. */
  keys(): Promise<readonly string[] | undefined>
}

async function metadataOfV2(folder: Folder, stored: Documents): Promise<Metadata> {
  if (folder.list) {
    const keys: Metadata['keys'] = async () => (await consolidated(folder, 2).catch(() => undefined))?.keys
    return { ofRoot: stored, ofMembers: stored, keys }
  }
  const copies = await consolidated(folder, 2).catch(unlessRefused)
  const documents = copies?.keys ? copies.documents : stored
  return { ofRoot: documents, ofMembers: documents, keys: async () => copies?.keys }
}

/** The copies lie in the root's own document. */
async function metadataOfV3(folder: Folder, stored: Documents): Promise<Metadata> {
  const { keys, documents = async () => undefined } = (await consolidated(folder, 3)) ?? {}
  return { ofRoot: documents, ofMembers: keys && !folder.list ? documents : stored, keys: async () => keys }
}

async function catalogAs(folder: Folder, stored: Documents, version: Version): Promise<Catalog | undefined> {
  const { ofRoot, ofMembers, keys } = await (version === 2 ? metadataOfV2 : metadataOfV3)(folder, stored)
  const root = await describe(ofRoot, '', version)
  if (!root) return undefined
  const listed = once(async () => {
    const known = await keys()
    return known && membersIn(known)
  })
  return {
    version,
    root,
    describe: async (path) =>
      (path === '' ? root : await describe(ofMembers, path, version)) ??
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
