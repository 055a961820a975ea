/** The end of every road: fit a tree to a format, and stream it out. */

import { checkLayout, checkOrder, NdfileError, option, sizeOf } from '@ndfile/core'
import { at } from '../base/locate'
import type { Scope } from '../base/scope'
import { ByteSink } from '../base/sink'
import { type ByteStore, MemoryStore } from '../base/store'
import { writeAtomically } from '../io/atomic'
import { outputLabelOf } from '../io/label'
import { changed, type GroupNode, type VariableNode } from '../tree/nodes'
import { surrounded } from '../tree/place'
import { regionSize } from '../tree/region'
import { fit } from './fit'
import { arraysOf, type FittedGroup, type FittedNode, mapFitted } from './fitted'
import { compressionLevel, type EncodeOptions, type WriteOptions } from './options'
import { Report } from './report'
import { namesFolder, writeFolder } from './write-folder'
import type { Writable, Writer } from './writer'

export interface Contents {
  readonly root: GroupNode
  /** Names the source in messages. */
  readonly label: string
  /** Whether the values were read from text, which gives numbers no type. */
  readonly isText?: boolean
  /** Set where the root holds just a sparse matrix, which was asked for by itself. */
  readonly loneSparse?: GroupNode
  /** Whether they go from their files into a new one, which may then be a copy. */
  readonly keepsOrigins?: boolean
}

export interface Plan {
  readonly writer: Writer
  readonly root: FittedGroup
}

export async function planWrite(
  contents: Contents,
  format: Writable,
  options: EncodeOptions,
  scope: Scope,
): Promise<Plan> {
  const writer = await format.writer()
  const { capacity } = writer
  checkOptions(format, writer, options, scope)
  const root = (contents.loneSparse && (await capacity.loneSparse?.(contents.loneSparse))) ?? contents.root
  const report = new Report()
  const fitted = await fit(root, contents.label, writer, {
    format: format.name,
    capacity,
    options,
    report,
    scope,
    keepsOrigins: contents.keepsOrigins,
  })
  report.send(scope.warn)
  if (capacity.structure === 'sequence' && fitted.children.size === 0) {
    throw new NdfileError(
      'not-found',
      `${contents.label}: there is no array to write, and ${format.name} needs one.`,
    )
  }
  return { writer, root: await watched(fitted, options, scope) }
}

function checkOptions(
  { name }: Writable,
  { capacity, folder }: Writer,
  options: EncodeOptions,
  scope: Scope,
): void {
  const level = compressionLevel(options)
  if (level !== undefined && !(Number.isInteger(level) && level >= 0 && level <= 9)) {
    throw new NdfileError('usage', `the compression level must be from 0 to 9, found ${level}.`)
  }
  if (level !== undefined && !capacity.compresses) scope.warn(`${name} has no compression; written without`)
  for (const unused of (['codec', 'shards'] as const).filter((key) => options[key] !== undefined && !folder))
    scope.warn(`${option(unused)} is for Zarr, and ${name} has no use for it`)
  const { strings = 'char' } = options
  if (strings !== 'char' && strings !== 'cell')
    throw new NdfileError('usage', `strings must be "char" or "cell", found ${JSON.stringify(strings)}.`)
  if (strings === 'cell' && !capacity.textCells)
    scope.warn(`${name} has no cells of text, so strings are written in its own way`)
  const castsToBig = 'as' in options && String(options.as).includes('>')
  const byteOrder = options.outByteOrder ? checkOrder(options.outByteOrder) : castsToBig && 'big'
  if (byteOrder && (capacity.byteOrder ?? byteOrder) !== byteOrder)
    scope.warn(`${name} is always written ${capacity.byteOrder}-endian`)
  const layout = options.outLayout && checkLayout(options.outLayout)
  if (layout && capacity.layout && 'only' in capacity.layout && capacity.layout.only !== layout) {
    throw new NdfileError(
      'usage',
      `${name} is always in ${capacity.layout.only} order. To reverse the axes, use ${option('transpose', true)}.`,
    )
  }
}

function workOf({ type }: VariableNode, elements: number): number {
  return elements * (type.itemSize || 1)
}

/** Makes each read a chance to stop, and a step of progress. */
async function watched(root: FittedGroup, { onProgress }: EncodeOptions, scope: Scope): Promise<FittedGroup> {
  if (!onProgress && !scope.signal) return root
  let [done, total] = [0, 0]
  if (onProgress)
    for await (const [, variable] of arraysOf(root)) total += workOf(variable, sizeOf(variable.shape))
  /** Some writers read an array twice; progress counts it once. */
  const counted = new Map<string, number>()

  function watch(variable: VariableNode, name: string): FittedNode {
    const size = workOf(variable, sizeOf(variable.shape))
    function advance(bytes: number): void {
      if (!onProgress) return
      const before = counted.get(name) ?? 0
      const step = Math.min(bytes, size - before)
      counted.set(name, before + step)
      done += step
      onProgress({ done, total, name })
    }
    return changed<FittedNode>(variable, {
      onCopied: (share) => advance(Math.ceil(share * size)),
      read: surrounded(variable.read, async (read, region) => {
        scope.checkAborted()
        const result = await read()
        advance(workOf(variable, regionSize(region)))
        return result
      }),
    })
  }
  return mapFitted(root, { array: watch })
}

async function writeTo(
  store: ByteStore,
  { writer, root }: Plan,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  await ByteSink.fill(store, 0, (sink) => writer.write(root, sink, options, scope))
  scope.checkAborted()
}

export async function writeBytes(
  plan: Plan,
  options: EncodeOptions,
  scope: Scope,
): Promise<Uint8Array<ArrayBuffer>> {
  const store = new MemoryStore()
  await at('encoding', () => writeTo(store, plan, options, scope))
  return store.toBytes()
}

export function writeFile(
  path: string | URL,
  plan: Plan,
  options: WriteOptions & { replace: boolean },
  scope: Scope,
): Promise<void> {
  const { replace, sync = false } = options
  const { folder } = plan.writer
  if (folder && namesFolder(path))
    return at(outputLabelOf(path), () => writeFolder(path, folder, plan.root, options, scope))
  return at(outputLabelOf(path), () =>
    writeAtomically(path, { replace, sync, seeks: plan.writer.seeks }, scope, (store) =>
      writeTo(store, plan, options, scope),
    ),
  )
}
