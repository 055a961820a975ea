/** One share of a conversion to Zarr, or its last step. */
import { NdfileError, option } from '@ndfile/core'
import { platform } from '#platform'
import { isFolder } from '../base/folder'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import { readUpTo } from '../base/source'
import type { Target } from '../format/format'
import { NODE_DOCUMENTS, PARTS_FOLDER } from '../format/zarr/names'
import { finishParts, originsOf, type Share, writePart } from '../format/zarr/parts'
import { planFor } from '../format/zarr/write'
import { labelOf, outputLabelOf } from '../io/label'
import type { Input } from '../io/options'
import type { ReadOptions, WriteOptions } from '../ops/options'
import type { Plan } from '../ops/write'
import { checkReplaceable, namesFolder } from '../ops/write-folder'
import { openStored } from './input'
import { storedFile } from './overwrite'

type Options = ReadOptions & WriteOptions & { part?: string; finish?: boolean; force?: boolean }

/** Parts that replace a store are gathered beside it, and it stays whole until they are finished. */
const BESIDE = '.ndfile-new'
const SAMPLE_BYTES = 2 ** 12

/** Those that cannot change a value, or that show in the metadata. */
const HARMLESS_OPTIONS = [
  ...['part', 'finish', 'force', 'sync', 'signal', 'headers', 'timeout'],
  ...['to', 'chunks', 'shards', 'codec', 'compress', 'level', 'outLayout'],
]

function shareFrom(text: string): Share {
  const [part, of] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? []
  if (part >= 1 && part <= of && Number.isSafeInteger(of)) return { part, of }
  throw new NdfileError('usage', `${JSON.stringify(text)} is not a part. Give K/N, with K from 1 to N: 3/8.`)
}

/** Its name without the folder, which may differ between machines, and what tells one content from another. */
function stampOf(input: Input, options: Options): Promise<unknown> {
  const name = labelOf(input)
    .replace(/[/\\]+$/, '')
    .replace(/^.*[/\\]/, '')
  return Scope.run({ signal: options.signal, onWarning: () => {} }, async (scope) => {
    const stored = await openStored(input, options, scope)
    if (isFolder(stored)) return [name, NODE_DOCUMENTS.map((key) => storedFile(`${input}/${key}`)?.modified)]
    let sample = 0
    for (const offset of [0, Math.max(stored.size - SAMPLE_BYTES, 0)])
      sample = platform.crc32(await readUpTo(stored, offset, SAMPLE_BYTES), sample)
    return [name, stored.size, stored.version ?? storedFile(input)?.modified, sample]
  })
}

function optionsText(options: Options): string {
  const given = Object.entries(options).filter(
    ([name, value]) => value !== undefined && typeof value !== 'function' && !HARMLESS_OPTIONS.includes(name),
  )
  return JSON.stringify(
    given.sort(([a], [b]) => (a < b ? -1 : 1)),
    (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value),
  )
}

export async function convertInParts(
  inputs: readonly Input[],
  output: string | URL,
  target: Target,
  planWrite: () => Promise<Plan>,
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
  const replaces = await at(label, async () => {
    const isBegun = (await folders.existing(output)?.list(PARTS_FOLDER))?.length
    return !isBegun && checkReplaceable(folders, output, writer, options.force === true)
  })
  const stamps = []
  for (const input of inputs) stamps.push(await at(labelOf(input), () => stampOf(input, options)))
  const plan = planFor((await planWrite()).root, target.name === 'zarr3' ? 3 : 2, options, scope)
  const origins = originsOf(plan, JSON.stringify(stamps), optionsText(options))
  const sync = replaces || options.sync === true
  const folder = folders.inPlace(output, replaces ? BESIDE : '', { sync, drafts: PARTS_FOLDER }, scope)
  await at(replaces ? label + BESIDE : label, async () => {
    if (share) return writePart(folder, plan, { ...share, ...origins }, scope)
    await finishParts(folder, plan, origins)
    if (replaces) folder.moveTo(output)
  })
}
