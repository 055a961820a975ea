/** Writes a store in shares that know nothing of each other, and finishes it once all are there. */
import { type Layout, NdfileError, option, sizeOf } from '@ndfile/core'
import type { WritableFolder } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { costOf } from '../../ops/blocks'
import { fileShape, type ZarrArray } from './array'
import { PARTS_FOLDER } from './names'
import type { StorePlan } from './plan'
import { digest, type InputStamps, partsBegun, type Receipt, readReceipt, writeReceipt } from './receipts'
import { writeStore } from './write'
import { gridOf, writeFiles } from './write-files'

export interface Share {
  readonly part: number
  readonly of: number
}

export interface Conversion {
  readonly plan: StorePlan
  readonly inputs: InputStamps
  /** Anything that differs when they do. */
  readonly options: unknown
}

type Digests = Pick<Receipt, 'grid' | 'options'>

interface Outline {
  readonly path: string
  readonly layout: Layout
  readonly array: ZarrArray
}

async function outlinesOf(plan: StorePlan): Promise<Outline[]> {
  const outlines: Outline[] = []
  for await (const { path, planned } of plan.members())
    if (planned) outlines.push({ path, layout: planned.variable.layout, array: planned.array })
  return outlines
}

/** Attributes and the names of axes are left out: they change no chunk, and a part may not know them. */
function digestsOf(arrays: readonly Outline[], options: unknown): Digests {
  const grids = arrays.map(({ path, layout, array }) => [path, layout, gridOf(array), array.keys])
  const encodings = arrays.map(({ array }) => ({ ...array, dims: undefined, fill: undefined }))
  return { grid: digest(grids), options: digest([options, encodings]) }
}

/** Completes "parts 2, 5 …". */
async function otherOrigin(
  receipt: Receipt,
  inputs: InputStamps,
  { options }: Digests,
): Promise<string | undefined> {
  if (receipt.inputs !== (await inputs.digestOf(receipt.opened)))
    return 'made from other inputs, or from ones that have changed since'
  return receipt.options === options ? undefined : 'made with other options'
}

/** For each array, the run of its files that start within this share of all bytes. */
function runsOf(arrays: readonly Outline[], { part, of }: Share): [number, number][] {
  const sizes = arrays.map(({ array }) => ({
    count: sizeOf(gridOf(array)),
    bytes: BigInt(costOf({ type: array.type, shape: fileShape(array), layout: 'C' })),
  }))
  const total = sizes.reduce((sum, { count, bytes }) => sum + BigInt(count) * bytes, 0n)
  const bounds = [part - 1, part].map((share) => (total * BigInt(share)) / BigInt(of))
  let before = 0n
  return sizes.map(({ count, bytes }) => {
    const [start, end] = bounds.map((bound) =>
      Math.min(Math.max(Number((bound - before + bytes - 1n) / bytes), 0), count),
    )
    before += BigInt(count) * bytes
    return [start, end]
  })
}

function otherGrid({ part, of }: Receipt): NdfileError {
  return new NdfileError(
    'usage',
    `it holds part ${part}/${of} of another conversion, with other arrays, chunks or number of parts. Give the same inputs and options as for that, or remove the folder and start again.`,
  )
}

/** A few are enough to catch a slip, and a part need not read thousands. `finish` reads all. */
const RECEIPTS_COMPARED = 8

export async function writePart(
  folder: WritableFolder,
  conversion: Conversion,
  share: Share,
  scope: Scope,
): Promise<void> {
  const { plan, inputs, options } = conversion
  const { digests, runs } = await outlinesOf(plan).then((arrays) => ({
    digests: digestsOf(arrays, options),
    runs: runsOf(arrays, share).values(),
  }))
  async function leaveReceipt(files?: Receipt['files']): Promise<void> {
    const { opened } = inputs
    await writeReceipt(folder, { ...share, ...digests, inputs: await inputs.digestOf(opened), opened, files })
  }
  const own = await readReceipt(folder, share.part)
  for (const part of [share.part, ...(await partsBegun(folder)).slice(0, RECEIPTS_COMPARED)]) {
    const other = await readReceipt(folder, part)
    if (other && (other.grid !== digests.grid || other.of !== share.of)) throw otherGrid(other)
  }
  // A second run writes the same files again, so being killed need not cost the first one's receipt.
  if (!own || (await otherOrigin(own, inputs, digests))) await leaveReceipt()
  const files: [string, number][] = []
  const onFile = (key: string, size: number): void => void files.push([key, size])
  for await (const { planned } of plan.members())
    if (planned) await writeFiles(folder, planned, scope, { run: runs.next().value, onFile })
  scope.checkAborted()
  await leaveReceipt(Object.fromEntries(files))
}

async function missingFiles(folder: WritableFolder, { files }: Receipt): Promise<string | undefined> {
  if (!files) return 'missing (begun, and not ended)'
  for (const [key, size] of Object.entries(files))
    if ((await folder.file(key))?.size !== size) return 'missing a file, or with a changed one'
  return undefined
}

export async function finishParts(
  folder: WritableFolder,
  conversion: Conversion,
  scope: Scope,
): Promise<void> {
  const digests = digestsOf(await outlinesOf(conversion.plan), conversion.options)
  const receipts = new Map<number, Receipt>()
  for (const part of await partsBegun(folder)) {
    const receipt = await readReceipt(folder, part)
    if (receipt) receipts.set(part, receipt)
  }
  const [first] = receipts.values()
  if (!first)
    throw new NdfileError(
      'not-found',
      `no part has been written. Run each with ${option('part', 'K/N')} first.`,
    )
  for (const receipt of receipts.values())
    if (receipt.grid !== digests.grid || receipt.of !== first.of) throw otherGrid(receipt)

  const faults = new Map<string, string[]>()
  for (let part = 1; part <= first.of; part++) {
    const receipt = receipts.get(part)
    const fault = receipt
      ? ((await otherOrigin(receipt, conversion.inputs, digests)) ?? (await missingFiles(folder, receipt)))
      : 'missing'
    if (!fault) continue
    const parts = faults.get(fault) ?? []
    parts.push(`${part}/${first.of}`)
    faults.set(fault, parts)
  }
  if (faults.size > 0) {
    const told = Array.from(
      faults,
      ([fault, parts]) => `${parts.length > 1 ? 'parts' : 'part'} ${parts.join(', ')}: ${fault}`,
    )
    throw new NdfileError(
      'not-found',
      `it cannot be finished. ${told.join('; ')}. Run each of those with the inputs and options given here, and finish again.`,
    )
  }
  await writeStore(folder, conversion.plan, scope, { hasChunks: true })
  folder.remove(PARTS_FOLDER)
}
