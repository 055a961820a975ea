/** Writes a store in shares that know nothing of each other, and finishes it once all are there. */
import { encodeUtf8, NdfileError, option, sizeOf } from '@ndfile/core'
import { platform } from '#platform'
import type { WritableFolder } from '../../base/folder'
import type { Scope } from '../../base/scope'
import { costOf } from '../../ops/blocks'
import { fileShape } from './array'
import { formatJson } from './json'
import { PARTS_FOLDER } from './names'
import type { StorePlan } from './plan'
import { type Origins, partsBegun, type Receipt, readReceipt, writeReceipt } from './receipts'
import { writeDocuments } from './write'
import { gridOf, writeFiles } from './write-files'

export interface Share {
  readonly part: number
  readonly of: number
}

/** Guards against mistakes, not against malice. */
function digest(text: string): string {
  return platform.crc32(encodeUtf8(text), 0).toString(16)
}

/** `inputs` and `options` are any text that differs when they do. */
export function originsOf({ arrays, documents }: StorePlan, inputs: string, options: string): Origins {
  const grids = arrays.map(({ path, variable, array }) => [path, variable.layout, gridOf(array), array.keys])
  return {
    grid: digest(JSON.stringify(grids)),
    inputs: digest(inputs),
    options: digest(options + formatJson(documents)),
  }
}

/** For each array, the run of its files that start within this share of all bytes. */
function runsOf({ arrays }: StorePlan, { part, of }: Share): [number, number][] {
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
  plan: StorePlan,
  receipt: Receipt,
  scope: Scope,
): Promise<void> {
  const own = await readReceipt(folder, receipt.part)
  for (const part of [receipt.part, ...(await partsBegun(folder)).slice(0, RECEIPTS_COMPARED)]) {
    const other = await readReceipt(folder, part)
    if (other && (other.grid !== receipt.grid || other.of !== receipt.of)) throw otherGrid(other)
  }
  // A second run writes the same files again, so being killed need not cost the first one's receipt.
  if (own?.inputs !== receipt.inputs || own.options !== receipt.options) await writeReceipt(folder, receipt)
  const files: [string, number][] = []
  const onFile = (key: string, size: number): void => void files.push([key, size])
  for (const [index, run] of runsOf(plan, receipt).entries())
    await writeFiles(folder, plan.arrays[index], scope, { run, onFile })
  scope.checkAborted()
  await writeReceipt(folder, { ...receipt, files: Object.fromEntries(files) })
}

/** Completes "parts 2, 5 …". */
async function faultOf(
  folder: WritableFolder,
  receipt: Receipt | undefined,
  origins: Origins,
): Promise<string | undefined> {
  if (!receipt) return 'missing'
  if (receipt.inputs !== origins.inputs) return 'made from other inputs, or from ones that have changed since'
  if (receipt.options !== origins.options) return 'made with other options'
  if (!receipt.files) return 'missing (begun, and not ended)'
  for (const [key, size] of Object.entries(receipt.files))
    if ((await folder.file(key))?.size !== size) return 'missing a file, or with a changed one'
  return undefined
}

export async function finishParts(folder: WritableFolder, plan: StorePlan, origins: Origins): Promise<void> {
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
    if (receipt.grid !== origins.grid || receipt.of !== first.of) throw otherGrid(receipt)

  const faults = new Map<string, string[]>()
  for (let part = 1; part <= first.of; part++) {
    const fault = await faultOf(folder, receipts.get(part), origins)
    if (fault)
      faults
        .set(fault, faults.get(fault) ?? [])
        .get(fault)
        ?.push(`${part}/${first.of}`)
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
  await writeDocuments(folder, plan.documents)
  folder.remove(PARTS_FOLDER)
}
