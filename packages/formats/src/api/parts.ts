/** One share of a conversion to Zarr, or its last step. */
import { NdfileError, option } from '@ndfile/core'
import { platform } from '#platform'
import { at } from '../base/locate'
import type { Scope } from '../base/scope'
import type { Target } from '../format/format'
import { PARTS_FOLDER } from '../format/zarr/names'
import { finishParts, type Share, writePart } from '../format/zarr/parts'
import { planFor } from '../format/zarr/write'
import { outputLabelOf } from '../io/label'
import type { Input } from '../io/options'
import type { ReadOptions, WriteOptions } from '../ops/options'
import type { Plan } from '../ops/write'
import { checkReplaceable, namesFolder } from '../ops/write-folder'
import type { InParts } from './join-inputs'
import { Stamps } from './stamps'

type Options = ReadOptions &
  WriteOptions & { part?: string } & Partial<Record<'finish' | 'force' | 'stack' | 'concat', boolean>>

/** Parts that replace a store are gathered beside it, and it stays whole until they are finished. */
const BESIDE = '.ndfile-new'

/** Those that cannot change a value, or that show in the metadata. */
const HARMLESS_OPTIONS = [
  ...['part', 'finish', 'force', 'sync', 'signal', 'headers', 'timeout', 'formulaGuard'],
  ...['to', 'chunks', 'shards', 'codec', 'compress', 'level', 'outLayout'],
]

function shareFrom(text: string): Share {
  const [part, of] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? []
  if (part >= 1 && part <= of && Number.isSafeInteger(of)) return { part, of }
  throw new NdfileError('usage', `${JSON.stringify(text)} is not a part. Give K/N, with K from 1 to N: 3/8.`)
}

function optionsGiven(options: Options): unknown {
  const given = Object.entries(options).filter(
    ([name, value]) => value !== undefined && typeof value !== 'function' && !HARMLESS_OPTIONS.includes(name),
  )
  return given.sort(([a], [b]) => (a < b ? -1 : 1))
}

export async function convertInParts(
  inputs: readonly Input[],
  output: string | URL,
  target: Target,
  planWrite: (inParts: InParts) => Promise<Plan>,
  options: Options,
  scope: Scope,
): Promise<void> {
  const share = options.part === undefined ? undefined : shareFrom(options.part)
  const asked = option(share ? 'part' : 'finish')
  const { folder: writer } = await target.writer()
  if (share && options.finish)
    throw new NdfileError(
      'usage',
      `give ${option('part')} or ${option('finish')}, not both: finish once all parts have run.`,
    )
  if (!writer || !namesFolder(output))
    throw new NdfileError('usage', `${asked} is for a Zarr store in a folder, such as out.zarr.`)
  if (inputs.includes('-'))
    throw new NdfileError('usage', `with ${asked}, the input must be a file or a URL.`)

  const label = outputLabelOf(output)
  const folders = await platform.loadFolders()
  const stamps = new Stamps(inputs, options)
  // A join says which inputs it opens. Any other conversion opens all.
  if (!options.stack && !options.concat) await stamps.digestOf()
  const { root } = await planWrite({ isLast: !share, beforeOpening: (input) => stamps.take(input) })
  const plan = await planFor(root, target.name === 'zarr3' ? 3 : 2, options, scope)
  const conversion = { plan, inputs: stamps, options: optionsGiven(options) }
  const replaces = await at(label, async () => {
    // In one look, since other parts may be making the folder.
    const existing = folders.existing(output)
    const listed = (await existing?.list('')) ?? []
    if (!existing || listed.length === 0 || listed.some(({ name }) => name === PARTS_FOLDER)) return false
    if (!share && !options.force && (await writer.strangerIn(existing)) === undefined)
      throw new NdfileError(
        'usage',
        `the store is finished already. If parts are to replace it, give ${option('force', true)} to them and here.`,
      )
    return checkReplaceable(folders, output, writer, options.force === true)
  })
  const sync = replaces || options.sync === true
  const folder = folders.inPlace(output, replaces ? BESIDE : '', { sync, drafts: PARTS_FOLDER }, scope)
  await at(replaces ? label + BESIDE : label, async () => {
    if (share) return writePart(folder, conversion, share, scope)
    await finishParts(folder, conversion, scope)
    if (replaces) folder.moveTo(output)
  })
}
