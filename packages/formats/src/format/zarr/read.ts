import { checkLimit, isNumber, type NDArray, NdfileError, option, VARIABLE_STRING } from '@ndfile/core'
import { type Folder, isPlainName } from '../../base/folder'
import { once, onceEach } from '../../base/once'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { OpenOptions } from '../../ops/options'
import { readArray } from '../../ops/read'
import { unpackedIfAsked } from '../../ops/unpack'
import { storedVariable } from '../../storage/in-memory'
import { HINTS_ATTRIBUTE, withHints } from '../../tree/hints'
import {
  defaultName,
  type Entry,
  type GroupNode,
  groupOf,
  joinPath,
  type TreeNode,
  unsupportedNode,
  type Wanted,
} from '../../tree/nodes'
import { FILL_VALUE, reportingUndefined } from '../../tree/undefined'
import { archivedStore } from './archive'
import type { Version, ZarrArray } from './array'
import { attributesFrom } from './attributes'
import { type Catalog, type Described, openCatalog } from './catalog'
import { compressionOf } from './codecs'
import { dimsOf, hintsFrom, missingValueOf } from './conventions'
import { type JsonObject, shapeFrom } from './json'
import { DIMENSIONS } from './names'
import { arrayFromV2 } from './v2'
import { arrayFromV3 } from './v3'
import { zarrVariable } from './variable'

interface Store {
  readonly folder: Folder
  readonly catalog: Catalog
  readonly options: OpenOptions
  readonly scope: Scope
}

export async function openFolder(
  folder: Folder,
  versions: readonly Version[],
  options: OpenOptions,
  scope: Scope,
): Promise<{ version: Version; root: GroupNode }> {
  const catalog = await openCatalog(folder, versions)
  return { version: catalog.version, root: await rootOf({ folder, catalog, options, scope }) }
}

export async function rootOf(store: Store): Promise<GroupNode> {
  const { root } = store.catalog
  if (!root.array) return groupNode(store, '', root)
  return groupOf([{ name: defaultName(0), open: once(() => openNode(store, '', root)) }])
}

export async function open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const archived = await archivedStore(source)
  if (archived) return (await openFolder(archived.folder, [archived.version], options, scope)).root
  throw new NdfileError(
    'unknown-format',
    `a Zarr store is a folder, or a ZIP of one, and this is neither. If it is another format, name that with ${option('from')}.`,
  )
}

function asUnsupported(error: unknown, className: string, array?: JsonObject): TreeNode {
  if (!(error instanceof NdfileError && error.code === 'unsupported')) throw error
  return unsupportedNode(className, error.message, array && shapeFrom(array.shape, 'its shape'))
}

function openNode(store: Store, path: string, described: Described): Promise<TreeNode> {
  const { array } = described
  if (!array) return groupNode(store, path, described)
  return arrayNode(store, path, described, array).catch((error: unknown) =>
    asUnsupported(error, 'array', array),
  )
}

function elementOf(stored: Uint8Array | string, { type }: ZarrArray): Promise<NDArray> {
  const header = {
    type: typeof stored === 'string' ? VARIABLE_STRING : type,
    shape: [],
    layout: 'C' as const,
  }
  return readArray(storedVariable(typeof stored === 'string' ? [stored] : stored, header))
}

async function arrayNode(
  store: Store,
  path: string,
  described: Described,
  document: JsonObject,
): Promise<TreeNode> {
  const array = described.version === 2 ? arrayFromV2(document) : arrayFromV3(document)
  const { type, shape, chunks, codecs, shards, fill } = array
  const attrs = attributesFrom(described.attributes, [DIMENSIONS])
  const missing = missingValueOf(described, array)
  if (missing !== undefined) attrs[FILL_VALUE] = await elementOf(missing, array)
  const variable = {
    ...zarrVariable(store.folder, path, array),
    attrs,
    dims: dimsOf(described, shape),
    compression: compressionOf(codecs),
    fill:
      isNumber(type) && fill instanceof Uint8Array && fill.some(Boolean)
        ? await elementOf(fill, array)
        : undefined,
    origin: {
      facts: async () => ({ chunks: shape.length > 0 ? chunks : undefined, shards: shards.at(0)?.shape }),
    },
  }
  const warn = (message: string): void => store.scope.warn(`${path || defaultName(0)}: ${message}`)
  return reportingUndefined(await unpackedIfAsked(variable, store.options, { fillsBytes: false, warn }), warn)
}

function groupNode(store: Store, path: string, { attributes }: Described): Promise<GroupNode> {
  checkLimit('nesting', path.split('/').length)
  const hints = hintsFrom(attributes[HINTS_ATTRIBUTE])
  const member = onceEach((name: string) => memberOf(store, joinPath(path, name), name))
  const candidates = once(() => store.catalog.candidates(path))
  async function entries(wanted?: Wanted): Promise<Entry[]> {
    const names = (await candidates()) ?? guessedNames(wanted)
    const found: Entry[] = []
    for (const name of names) {
      const entry = wanted?.has(name) === false ? undefined : await member(name)
      if (entry) found.push(entry)
    }
    return found
  }
  return withHints(
    { kind: 'group', attrs: attributesFrom(attributes, hints ? [HINTS_ATTRIBUTE] : []), entries },
    hints,
  )
}

/** A server does not list its files, but can be asked for one. */
function guessedNames(wanted: Wanted | undefined): string[] {
  if (wanted?.only !== undefined) return [wanted.only]
  throw new NdfileError(
    'unsupported',
    `this store has no consolidated metadata, and a server does not list its files. Name one array with ${option('var')} or in the address, or run zarr.consolidate_metadata on the store.`,
  )
}

function gone(path: string): never {
  throw new NdfileError('io', `${path} was removed while the store was being read. Open it again.`)
}

/** A failure to describe one member belongs to that member, and waits until it is opened. */
async function memberOf(store: Store, path: string, name: string): Promise<Entry | undefined> {
  const entry = (open: Entry['open']): Entry => ({ name, open: store.scope.recent.keep(open) })
  if (!isPlainName(name))
    return entry(async () => unsupportedNode('member', 'its name could lead outside the store.'))
  try {
    if (await store.catalog.describe(path))
      return entry(async () => openNode(store, path, (await store.catalog.describe(path)) ?? gone(path)))
    // Some writers give a group no document.
    const group = await groupNode(store, path, { version: store.catalog.version, attributes: {} })
    const isListed = (await store.catalog.candidates(path)) !== undefined
    return isListed && (await group.entries()).length > 0 ? entry(async () => group) : undefined
  } catch (error) {
    return entry(async () => asUnsupported(error, 'member'))
  }
}
