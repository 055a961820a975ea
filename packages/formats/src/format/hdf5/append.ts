import { advice, NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { Transaction } from '../../base/transaction'
import type { ArrayAdder, GrowOptions, RowAdder } from '../../ops/append/adders'
import { ALONE, namesIn, nameTaken } from '../../ops/append/arrays'
import { conformRows, firstRows, planRows } from '../../ops/append/rows'
import type { FittedGroup, FittedNode } from '../../ops/fitted'
import { checkSameMeaning, checkSameUnits } from '../../ops/meaning'
import { inLayout } from '../../ops/reorder'
import { soleNode } from '../../ops/select'
import { childPath } from '../../tree/nodes'
import { findNode } from '../../tree/paths'
import { metadataOf, openDataset } from './dataset'
import type { H5File } from './file'
import { emptyItems } from './items'
import { describeObject, open } from './read'
import { asStored } from './restore'
import type { StorageOptions } from './storage-plan'
import type { H5Type } from './types'
import { inspect, namesAt, update } from './update'
import * as writer from './write'
import { withLabelsOnly } from './write-scales'
import { TreeWriter } from './write-tree'

/** The highest nodes of the new tree that the file lacks. Groups that it has are entered. */
async function newNodes(h5: H5File, group: FittedGroup, path: string): Promise<[string, FittedNode][]> {
  const names = new Set(await namesAt(h5, path))
  const found: [string, FittedNode][] = []
  for await (const [name, node] of group.children) {
    const inner = childPath(path, name)
    if (!names.has(name)) found.push([inner, node])
    else if (node.kind === 'group' && (await h5.locate(inner)).kind === 'group')
      found.push(...(await newNodes(h5, node, inner)))
    else throw nameTaken(inner.slice(1))
  }
  return found
}

async function addNodes(
  file: Transaction,
  root: FittedGroup,
  options: StorageOptions,
  scope: Scope,
): Promise<void> {
  const labelled = await withLabelsOnly(root, scope.warn)
  const nodes = await inspect(file.store, scope, (h5) => newNodes(h5, labelled, '/'))
  await update(file, scope, async (h5) => {
    const tree = new TreeWriter(h5, root, options, scope)
    for (const [path, node] of nodes) await tree.write(path, node)
    tree.report.send(scope.warn)
  })
}

export async function arrayAdder(
  source: ByteSource,
  _options: GrowOptions,
  scope: Scope,
): Promise<ArrayAdder> {
  return {
    names: await namesIn(open, source, scope),
    entersGroups: true,
    add: (file, root, options) => addNodes(file, root, options, scope),
  }
}

/** The types among those of `type` whose bytes are not ours. */
function foreignTypes(type: H5Type): H5Type[] {
  if (type.kind === 'compound') return type.members.flatMap((member) => foreignTypes(member.type))
  if (type.kind === 'array') return foreignTypes(type.base)
  return type.kind === 'value' && !type.convert ? [] : [type]
}

/** A dataset that the file lacks is created. */
export async function rowAdder(_source: ByteSource, options: GrowOptions, scope: Scope): Promise<RowAdder> {
  const { name } = options
  return async (file, given) => {
    const plan = await inspect(file.store, scope, async (h5) => {
      const root = await open(file.store, ALONE, h5.scope)
      const found = await (name === undefined
        ? soleNode(root, 'array', `Choose one with ${option('name')}.`)
        : findNode(root, name)
      ).catch((error: unknown) =>
        error instanceof NdfileError && error.code === 'not-found' ? undefined : Promise.reject(error),
      )
      if (!found) return undefined
      const { path, node } = found
      if (node.kind !== 'array') throw new NdfileError('usage', `"${path}" is not an array that can grow.`)
      checkSameMeaning(node, given.variable, `"${path}" and the new rows`)
      checkSameUnits(node, given.variable, path, options.lossy, scope.warn)
      const rows = inLayout(conformRows(given, node), 'C', scope)
      const object = await h5.object(`/${path}`)
      const meta = await metadataOf(object)
      const { shape, delivered, pipeline } = await openDataset(object, meta)
      if (!((meta.maxshape?.[0] ?? 0) >= shape[0] + rows.shape[0])) {
        throw new NdfileError(
          'unsupported',
          `"${path}" was not made to grow beyond a length of ${meta.maxshape?.[0] ?? shape[0]}. Append it to a new file with ${advice({ program: 'appendRows', shell: '--rows' })}, which makes it so.`,
        )
      }
      const { type } = emptyItems(delivered)
      const hint = (await describeObject(object)).hints.type
      const stored = asStored(rows, type, hint)
      const foreign = foreignTypes(delivered)
      // Text can be written all the same, since NULs pad it under any rule.
      if (
        delivered.kind !== 'text' &&
        !foreign.every((part) => part.kind === 'value' && part.type.dtype === 'string')
      )
        throw new NdfileError('unsupported', `"${path}" has a type that can be read but not written.`)
      return {
        path: object.path,
        shape,
        rows: stored,
        plugins: pipeline.plugins,
        keepsNuls: foreign.length === 0,
      }
    })
    if (plan) return update(file, scope, (h5) => h5.grow(plan.path, plan))
    const { root } = await planRows(
      firstRows(given, options),
      { name: 'hdf5', writer: async () => writer },
      options,
      scope,
    )
    await addNodes(file, root, { ...options, extendable: true }, scope)
  }
}
