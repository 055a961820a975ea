import { type Attributes, checkLimit, NdfileError, option } from '@ndfile/core'
import { once, onceEach } from '../../base/once'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { OpenOptions } from '../../ops/options'
import { readArray } from '../../ops/read'
import { plainValue } from '../../tree/attributes'
import { HINTS_ATTRIBUTE, withHints } from '../../tree/hints'
import {
  changed,
  childPath,
  type Entry,
  entryOf,
  type GroupNode,
  LightEntry,
  type TreeNode,
  unsupportedNode,
} from '../../tree/nodes'
import { variableName } from '../../tree/scale-marks'
import { reportingUndefined } from '../../tree/undefined'
import { sameValues, untouched } from '../../tree/untouched'
import { readAttributes } from './attributes'
import { metadataOf, openDataset } from './dataset'
import { linkedFile } from './external'
import { H5File, type H5Object, type LooseLink, mayBeGarbled } from './file'
import { numericFill } from './fill'
import { type Hints, hintNamed, parseHints } from './hints'
import { unreadable } from './numbers'
import { H5Origin, type Members, type Reading } from './origin'
import { restoreVariable } from './restore'
import { listedName, withConventions } from './scales'
import { datasetNode } from './variable'

export async function open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const file = await H5File.open(source, options, scope)
  return groupNode(await file.object('/'), [], (reading) => new H5Origin(file, '/', reading))
}

/** An object's attributes, and apart from them, our hints about it. */
export async function describeObject(
  object: H5Object,
  wanted?: (name: string) => boolean,
): Promise<{ attrs: Attributes; hints: Hints }> {
  const raw = await readAttributes(object, wanted)
  const ours = raw.get(HINTS_ATTRIBUTE)
  const hints = ours ? parseHints((await readArray(ours)).toArray()) : undefined
  if (hints) raw.delete(HINTS_ATTRIBUTE)
  const attrs: [string, Attributes[string]][] = []
  for (const [name, variable] of raw) {
    const restored = variable && hints ? restoreVariable(variable, hintNamed(hints.attrs, name)) : variable
    attrs.push([name, restored && (await readArray(restored))])
  }
  return { attrs: Object.fromEntries(attrs), hints: hints ?? {} }
}

const octaveFiles = new WeakSet<H5File>()

function warnOfOctave(file: H5File): void {
  if (octaveFiles.has(file)) return
  octaveFiles.add(file)
  file.scope.warn(
    `this is Octave's own HDF5 layout, read as it is stored: each variable is NAME/value, transposed (${option('transpose', true)} undoes that), and text is int8. In Octave, save it again with \`save -v7\``,
  )
}

async function groupNode(
  group: H5Object,
  ancestors: readonly H5Object[],
  originFrom: (reading: Reading) => H5Origin,
): Promise<GroupNode> {
  const { attrs, hints } = await describeObject(group)
  if ('OCTAVE_NEW_FORMAT' in attrs) warnOfOctave(group.file)
  const listed: Members = { types: [] }
  const entries = listing(group, [...ancestors, group], listed)
  const origin = originFrom({ object: group, attrs, hints, members: listed })
  return withHints({ kind: 'group', attrs, origin, entries }, hints)
}

/** Whether a member is listed depends on its header, so only those of wanted names are read. */
function listing(group: H5Object, ancestors: readonly H5Object[], listed: Members): GroupNode['entries'] {
  const names = once(() => group.file.names(group))
  const entryNamed = membersOf(group, ancestors, listed)
  /** Even the names of a large group may lie all over its file. */
  async function withoutListing(name: string): Promise<Entry | undefined> {
    if (/^\.?$|\0/.test(name)) return undefined
    group.file.listIfSmall(group)
    const found = await group.file.locate(childPath(group.path, name)).catch(() => undefined)
    const entry = found && (await entryNamed(name))
    return entry?.name === name ? entry : undefined
  }
  let isListed = false
  return async (wanted) => {
    checkLimit('nesting', ancestors.length)
    const only = wanted?.only === undefined || isListed ? undefined : await withoutListing(wanted.only)
    if (only) return [only]
    const entries: Entry[] = []
    const all = await names()
    isListed = true
    const chosen = all.filter((name) => !wanted || wanted.has(name) || wanted.has(variableName(name)))
    for (const name of chosen) {
      const entry = await entryNamed(name)
      if (entry) entries.push(entry)
    }
    if (chosen.length === all.length) listed.count = entries.length
    return entries
  }
}

/** About what an object's header takes in memory. */
const HEADER_BYTES = 1024

/** Gives the entry for a name in the group, unless that is not listed. */
function membersOf(
  group: H5Object,
  ancestors: readonly H5Object[],
  listed: Members,
): (name: string) => Promise<Entry | undefined> {
  const { file } = group
  const unopened = new Map<string, H5Object | LooseLink>()
  const open = file.scope.recent.keepEach(async (name: string) => {
    const path = childPath(group.path, name)
    const found = unopened.get(name) ?? (await file.locate(path))
    unopened.delete(name)
    return openNode(found, file, path, ancestors)
  })
  return onceEach(async (name) => {
    // A failure to find one member belongs to that member, and waits until it is opened.
    const found = await file.locate(childPath(group.path, name)).catch(() => undefined)
    if (found?.kind === 'type') {
      listed.types.push({ name, object: found, ...(await describeType(found)) })
      return undefined
    }
    if (!found && mayBeGarbled(name))
      return entryOf(name, unsupportedNode('object', 'its name is not valid UTF-8.'))
    const shownName = found && 'header' in found ? await listedName(found, name) : name
    if (shownName === undefined) return undefined
    if (found && file.scope.recent.mayHandOver(HEADER_BYTES)) unopened.set(name, found)
    return new LightEntry(shownName, name, open)
  })
}

/** A committed type holds no data, and the datasets that use it describe themselves. Only a copy keeps it. */
async function describeType(type: H5Object): ReturnType<typeof describeObject> {
  const described = await describeObject(type)
  const names = Object.keys(described.attrs)
  if (names.length > 0)
    type.file.scope.warn(
      `the attributes of the committed type ${type.path} are left out, except from a copy to HDF5: ${names.join(', ')}`,
    )
  return described
}

async function openNode(
  found: H5Object | LooseLink,
  file: H5File,
  path: string,
  ancestors: readonly H5Object[],
): Promise<TreeNode> {
  let className = found.kind === 'soft' || found.kind === 'external' ? `${found.kind} link` : found.kind
  let shape: number[] | undefined
  const loose = 'header' in found ? undefined : found
  const originFrom = (reading?: Reading): H5Origin => new H5Origin(file, path, reading, loose)
  // Of a link that leads to nothing new, which a copy can keep all the same.
  let origin = loose && originFrom()
  try {
    const object = 'header' in found ? found : await follow(found, file, path)
    origin = undefined
    className = object.kind === 'group' ? 'link' : object.kind
    if (object.kind === 'type') throw unreadable('a committed type holds no data.')
    if (object.kind === 'group') {
      const ancestor = ancestors.find(
        (other) =>
          other.address === object.address && other.file.options.location === object.file.options.location,
      )
      if (!ancestor) return await groupNode(object, ancestors, originFrom)
      origin = originFrom({ object: ancestor })
      throw unreadable(`it leads back to ${ancestor.path}, which holds it.`)
    }
    const meta = await metadataOf(object)
    shape = meta.shape ?? undefined
    const dataset = await openDataset(object, meta)
    const node = await datasetNode(dataset)
    const { attrs, hints } = await describeObject(object)
    if (dataset.stored.kind === 'reference' && dataset.stored.region) {
      file.scope.warn(
        `${path}: region references are read as the paths of their datasets, without the regions, which only a copy to HDF5 keeps`,
      )
    }
    const warn = (message: string): void => file.scope.warn(`${path}: ${message}`)
    if (plainValue(attrs.PSEUDOATOM ?? null) === 'object')
      warn(
        'holds Python pickles, as PyTables and pandas write for objects. They are never run, and read as bytes',
      )
    const ofData = originFrom({ object, attrs, hints, data: { dataset, meta, node } })
    if (node.kind !== 'array') return untouched(changed(node, { attrs, origin: ofData }))
    const fill = hints.type ? undefined : await numericFill(dataset)
    const restored = hints.type ? restoreVariable(node, hints.type) : node
    const stored = untouched(changed(restored, { attrs, origin: ofData, fill }))
    const shown = await withConventions(stored, object)
    return sameValues(shown, reportingUndefined(shown, warn))
  } catch (error) {
    if (error instanceof NdfileError && error.code === 'unsupported')
      return { ...unsupportedNode(className, error.message, shape), origin }
    throw error
  }
}

/** The library's own limit. */
const MOST_HOPS = 16

/** Walks a link's path a step at a time, since any step may lead into another file. */
async function follow(
  link: LooseLink,
  file: H5File,
  from: string,
  hops = { left: MOST_HOPS },
): Promise<H5Object> {
  const nowhere = unreadable(
    `it leads to ${link.kind === 'external' ? `${link.fileName}:` : ''}${link.path}, where there is nothing.`,
  )
  if (hops.left-- === 0) throw unreadable('it leads in a circle.')
  const relative = link.kind === 'soft' && !link.path.startsWith('/')
  const holder = link.kind === 'external' ? await linkedFile(file, link.fileName) : file
  let object = await holder.object((relative && from.slice(0, from.lastIndexOf('/'))) || '/')
  for (const name of link.path.split('/').filter((part) => part !== '' && part !== '.')) {
    if (object.kind !== 'group' || !(await object.file.names(object)).includes(name)) throw nowhere
    const path = childPath(object.path, name)
    const found = await object.file.locate(path)
    object = 'header' in found ? found : await follow(found, object.file, path, hops)
  }
  return object
}
