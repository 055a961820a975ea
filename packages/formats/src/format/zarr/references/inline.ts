/** The few chunks of an array that go into the references themselves. */
import { concatBytes, copyOf, opaqueType, sizeOf, storedBytes } from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import { gridRegions } from '../../../ops/blocks'
import { encodedChunks } from '../../../ops/chunks'
import { relaid } from '../../../ops/reorder'
import { boxOf } from '../../../ops/slice'
import { runBatch } from '../../../storage/codecs/batch'
import { filled } from '../../../storage/grid'
import type { VariableNode } from '../../../tree/nodes'
import type { Region } from '../../../tree/region'
import { misfit, Refusal } from './refusals'
import { type Coding, type Survey, UNFIT, UNWRITTEN } from './survey'

/** For an array that was never written, and so has no coding to follow. */
export const OWN_CODING: Coding = { codecs: [{ name: 'zlib', wrapper: 'zlib', level: 9 }] }

/** For the copies of one array, before they are encoded. */
const MOST_BYTES = 2 ** 24

export interface Inlined {
  /** By the number of the chunk in C order. */
  readonly copies: ReadonlyMap<number, Uint8Array>
  readonly unwritten?: {
    /** One element. */
    readonly value: Uint8Array
    /** A whole chunk of them, unless one for each would take too much room. */
    readonly chunk?: Uint8Array
  }
}

async function copyOfChunk(
  part: VariableNode,
  region: Region,
  { chunks, layout, coding = OWN_CODING }: Survey,
  scope: Scope,
): Promise<Uint8Array> {
  const { codecs, decoding } = coding
  const pieces = encodedChunks(boxOf(part, region), chunks, codecs, scope, (stored) => {
    const bytes = storedBytes(relaid(stored, part, chunks, layout))
    return decoding?.undo(bytes) ?? bytes
  })
  const all = []
  for await (const { bytes } of pieces) all.push(copyOf(bytes))
  return concatBytes(all)
}

async function filledChunk(value: Uint8Array, { chunks, coding = OWN_CODING }: Survey): Promise<Uint8Array> {
  const element = coding.decoding?.undo(value) ?? value
  const bytes = filled({ type: opaqueType(element.length), fill: element }, sizeOf(chunks))
  return (await runBatch([{ steps: coding.codecs }], [bytes]))[0]
}

export async function inlineRest(
  { type, shape }: VariableNode,
  survey: Survey,
  scope: Scope,
): Promise<Inlined> {
  const { chunks, parts, table } = survey
  const countOf = (kind: number): number => table.reduce((sum, entry) => sum + Number(entry === kind), 0)
  const [unfit, chunkBytes] = [countOf(UNFIT), sizeOf(chunks) * type.itemSize]
  if (unfit * chunkBytes > MOST_BYTES)
    throw survey.isMixed
      ? new Refusal(`${unfit} of its chunks are not encoded like the rest`, 'Store all of it alike')
      : misfit(chunks)

  const copies = new Map<number, Uint8Array>()
  const inRow = sizeOf(shape.slice(1).map((length, axis) => Math.ceil(length / chunks[axis + 1])))
  let value: Uint8Array | undefined
  let next = 0
  for (const [index, length] of parts.lengths.entries()) {
    let at = next
    next += Math.ceil(length / (chunks[0] ?? 1)) * inRow
    if (table.subarray(3 * at, 3 * next).every((entry) => entry >= 0)) continue
    const part = await parts.open(index)
    let own: Uint8Array | undefined
    for (const region of gridRegions({ ...part, layout: 'C' }, chunks)) {
      if (table[3 * at] === UNFIT) copies.set(at, await copyOfChunk(part, region, survey, scope))
      if (table[3 * at++] === UNWRITTEN)
        own ??= copyOf(storedBytes(await part.read(region.map((range) => ({ ...range, count: 1 })))))
    }
    value ??= own
    if (own && String(own) !== String(value))
      throw new Refusal('its files differ in the value of what was never written')
  }
  if (!value) return { copies }
  const chunk = chunkBytes <= 2 * MOST_BYTES ? await filledChunk(value, survey) : undefined
  const fits = chunk && chunk.length * countOf(UNWRITTEN) <= MOST_BYTES
  return { copies, unwritten: { value, chunk: fits ? chunk : undefined } }
}
