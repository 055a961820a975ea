import { NdfileError, option } from '@ndfile/core'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import type { Target } from '../format/format'
import { targetFormat } from '../format/registry'
import type { Input } from '../io/options'
import type { ReadOptions, TargetName, TransformOptions, WriteOptions } from '../ops/options'
import { soleNode } from '../ops/select'
import { type Contents, type Plan, planWrite, writeFile } from '../ops/write'
import { defaultName, entryOf, type GroupNode, type TreeNode } from '../tree/nodes'
import { nestByPath } from '../tree/paths'
import { checkNothingChanges } from './in-place'
import { checkOneOrigin } from './input'
import type { InParts } from './join-inputs'
import { merge } from './merge'
import { holdIfInput, protectInputs } from './overwrite'
import { type PreparedInput, prepareInput } from './prepare'

export interface ConvertOptions extends ReadOptions, TransformOptions, WriteOptions {
  /** Default: what the output's extension stands for. */
  to?: TargetName
  /** Allows an existing output to be replaced, unless it is of another format and may be one more input. */
  force?: boolean
  /** Joins all arrays of all inputs along a new first axis. */
  stack?: boolean
  /** Joins them along the first axis that they have. */
  concat?: boolean
  /** `'K/N'`: writes only share K, from 1, of the chunks of a Zarr store. The shares may run anywhere, at any time. */
  part?: string
  /** Checks that all parts are there, and then writes the store's metadata. */
  finish?: boolean
}

/** Converts a file of any format and size to any other. Several inputs are merged. */
export function convert(
  inputs: Input | readonly Input[],
  output: string | URL,
  options: ConvertOptions = {},
): Promise<void> {
  return Scope.run(options, async (scope) => {
    const format = targetFormat(output, options.to, option('to'), options)
    const sources = [inputs].flat()
    await protectInputs(sources, output, format, options)
    if (options.force) await holdIfInput(sources, output, scope)
    const plan = (inParts?: InParts): Promise<Plan> =>
      planConversion(sources, format, options, scope, inParts)
    if (options.part !== undefined || options.finish)
      return (await import('./parts')).convertInParts(sources, output, format, plan, options, scope)
    await writeFile(output, await plan(), { ...options, replace: options.force === true }, scope)
  })
}

async function planConversion(
  sources: readonly Input[],
  format: Target,
  options: ConvertOptions,
  scope: Scope,
  inParts: InParts | undefined,
): Promise<Plan> {
  const staysInPlace = format.name === 'references'
  if (staysInPlace) checkNothingChanges(options)
  const isForXarray = staysInPlace || format.name === 'netcdf' || format.name.startsWith('zarr')
  const reading = {
    ...options,
    widensForUndefined: isForXarray || format.name === 'hdf5' || format.name === 'fits',
    readsAsNetcdf: isForXarray,
    inParts,
    staysInPlace,
  }
  const { capacity } = await format.writer()
  // From .npz to .npz a matrix keeps its form, unless it has to be told from its indices.
  const isChanged = [options.name, options.scale, options.as].some((option) => option !== undefined)
  const joinsSparse = capacity.keepsSparse === true || (capacity.loneSparse !== undefined && isChanged)
  return planWrite(
    {
      ...(await gatherInputs(sources, reading, scope, joinsSparse)),
      keepsOrigins: !options.stack && !options.concat,
    },
    format,
    options,
    scope,
  )
}

export async function gatherInputs(
  inputs: readonly Input[],
  options: ConvertOptions,
  scope: Scope,
  joinsSparse = true,
): Promise<Contents> {
  if (inputs.length === 0) throw new NdfileError('usage', 'there is no input. Give at least one.')
  checkOneOrigin(inputs, options)
  const { chosen, ...contents } = await combine(inputs, options, scope, joinsSparse)
  const { root, label } = contents
  if (options.name === undefined) {
    const lone = chosen?.node ?? (await namelessNode(root))
    return { ...contents, loneSparse: lone?.kind === 'sparse' ? lone : undefined }
  }
  const { node } =
    chosen ??
    (await at(label, () =>
      soleNode(root, 'any', `${option('name')} names one: choose it with ${option('var')}.`),
    ))
  return { ...contents, root: { ...nestByPath([entryOf(options.name, node)]), attrs: root.attrs } }
}

async function namelessNode(root: GroupNode): Promise<TreeNode | undefined> {
  const [first, ...others] = await root.entries()
  return first?.name === defaultName(0) && others.length === 0 ? first.open() : undefined
}

async function combine(
  inputs: readonly Input[],
  options: ConvertOptions,
  scope: Scope,
  joinsSparse: boolean,
): Promise<Contents & Pick<PreparedInput, 'chosen'>> {
  const { stack, concat } = options
  if (stack && concat)
    throw new NdfileError('usage', `give ${option('stack')} or ${option('concat')}, not both.`)
  if (stack || concat)
    return (await import('./join')).joinInputs(inputs, stack ? 'stack' : 'concat', options, scope)
  const prepared: PreparedInput[] = []
  for (const input of inputs) prepared.push(await prepareInput(input, options, scope, { joinsSparse }))
  if (prepared.length > 1) return { root: await merge(prepared, scope), label: 'the merged inputs' }
  const [{ root, label, chosen, format }] = prepared
  return { root, label, chosen, isText: format.name === 'csv' || format.name === 'tsv' }
}
