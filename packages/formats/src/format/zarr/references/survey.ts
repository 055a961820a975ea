/** Finds the bytes of every chunk of an array. It opens each part once, and keeps three numbers for a chunk. */
import {
  axesFastestFirst,
  formatShape,
  type Layout,
  layoutMatters,
  type Shape,
  sameShape,
  sameType,
  sizeOf,
} from '@ndfile/core'
import { breathe, type Scope } from '../../../base/scope'
import { gridRegions } from '../../../ops/blocks'
import type { CodecStep } from '../../../storage/codecs/registry'
import type { Parts, VariableNode } from '../../../tree/nodes'
import type { Decoding, Place, Placed } from '../../../tree/placed'
import { type Region, regionSize } from '../../../tree/region'
import { cutIntoRuns } from './cut'
import { knownCodecs, withoutChecksum } from './filters'
import { misfit, Refusal, scattered, unlike, withoutPlace } from './refusals'

/** How the bytes of a chunk become its elements. */
export interface Coding {
  readonly codecs: readonly CodecStep[]
  readonly decoding?: Decoding
}

/** In place of a source: a chunk that was never written, and one whose bytes are no chunk of the Zarr array. */
export const UNWRITTEN = -1
export const UNFIT = -2

export interface Survey {
  readonly chunks: Shape
  readonly layout: Layout
  readonly parts: Parts
  /** That of most chunks. Absent if none was written. */
  readonly coding?: Coding
  /** Whether some chunks have another. */
  readonly isMixed: boolean
  readonly files: readonly string[]
  /** For each chunk in C order: the index of its file, its offset and its length. */
  readonly table: Float64Array
}

/** A chunk of this size or less takes fewer bytes than a reference to it. */
const TINY_BYTES = 16

function partsOf(variable: VariableNode): Parts {
  return (
    variable.read.parts ?? { lengths: [variable.shape[0] ?? 1], names: ['it'], open: async () => variable }
  )
}

function placeFirst({ read, shape }: VariableNode): ReturnType<Place> | undefined {
  return read.place?.(shape.map(() => ({ start: 0, step: 1, count: 1 })))
}

/** Whether the bytes of a region that ends early are the start of a whole chunk's. */
function startsChunk(region: Region, chunks: Shape, layout: Layout): boolean {
  const axes = axesFastestFirst(chunks.length, layout)
  const short = axes.findIndex((axis) => region[axis].count < chunks[axis])
  return axes.slice(short + 1).every((axis) => region[axis].count === 1)
}

/** The bytes to refer to. A reader wants whole chunks, so a short one takes along what follows it in the file. */
function lengthOf(placed: Placed, region: Region, part: VariableNode, chunks: Shape): number | undefined {
  const { size, length, codecs, decoding, offset, fileSize } = placed
  if (decoding && !sameType(decoding.to, part.type)) return undefined
  const { itemSize } = decoding?.from ?? part.type
  const whole = sizeOf(chunks) * itemSize
  if (size === whole) return codecs.length > 0 || length === size ? length : undefined
  const isRun = !part.chunks && codecs.length === 0 && length === regionSize(region) * itemSize
  return isRun && offset + whole <= fileSize && startsChunk(region, chunks, part.layout) ? whole : undefined
}

function keyOf({ codecs, decoding }: Placed): string {
  return codecs.length === 0 && !decoding ? '' : JSON.stringify([codecs, decoding?.from, decoding?.zero])
}

async function chunksFor(first: VariableNode, lengths: Shape, given: Shape | undefined): Promise<Shape> {
  if (given && first.chunks && !sameShape(given, first.chunks))
    throw new Refusal(`its file has chunks of ${formatShape(first.chunks)}`, 'Keep those', true)
  const chunks = given ?? first.chunks ?? (await cutIntoRuns(first, lengths))
  const isTiny = sizeOf(chunks) * first.type.itemSize <= TINY_BYTES
  if (isTiny && !given && !first.chunks && sizeOf(chunks) < sizeOf(first.shape)) throw scattered()
  return chunks
}

export interface Wishes {
  readonly chunks?: Shape
  readonly mostChunks: number
  readonly isSliced: boolean
}

/** For an array that is not empty. */
export async function survey(variable: VariableNode, wishes: Wishes, scope: Scope): Promise<Survey> {
  const parts = partsOf(variable)
  const { lengths, names } = parts
  const used = [...lengths.keys()].filter((index) => lengths[index] > 0)
  const first = await parts.open(used[0])
  if (!(await placeFirst(first))) throw withoutPlace(first, names[used[0]], wishes.isSliced)
  const { layout } = first
  const chunks = await chunksFor(
    first,
    used.map((index) => lengths[index]),
    wishes.chunks,
  )
  const ragged = used.slice(0, -1).find((index) => lengths[index] % chunks[0] !== 0)
  if (ragged !== undefined)
    throw new Refusal(
      `the ${lengths[ragged]} rows of ${names[ragged]} are no whole number of chunks of ${chunks[0]}`,
    )
  const count = sizeOf(variable.shape.map((length, axis) => Math.ceil(length / chunks[axis])))
  if (count > wishes.mostChunks)
    throw new Refusal(`its ${count} chunks are more than a reader could list`, 'Choose a part of it', true)

  const table = new Float64Array(3 * count)
  const files = new Map<string, number>()
  const codings = new Map<string, Pick<Placed, 'codecs' | 'decoding'> & { id: number; uses: number }>()
  const codingIds = new Int32Array(count)
  let next = 0
  for (const index of used) {
    const part = index === used[0] ? first : await parts.open(index)
    const difference = differenceOf(part, { ...first, type: variable.type }, chunks)
    if (difference) throw unlike(names[used[0]], names[index], difference)
    if (part !== first && !(await placeFirst(part))) throw withoutPlace(part, names[index], wishes.isSliced)
    for (const region of gridRegions({ ...part, layout: 'C' }, chunks)) {
      const at = next++
      const found = await part.read.place?.(region)
      const placed = typeof found === 'object' ? withoutChecksum(found) : undefined
      const length = placed && lengthOf(placed, region, part, chunks)
      if (at % 1024 === 0) await breathe()
      scope.checkAborted()
      if (!placed || length === undefined) {
        table[3 * at] = found === 'unwritten' ? UNWRITTEN : UNFIT
        continue
      }
      const { file, offset, codecs, decoding } = placed
      const key = keyOf(placed)
      const coding = codings.get(key) ?? { codecs, decoding, id: codings.size, uses: 0 }
      codings.set(key, coding)
      coding.uses++
      codingIds[at] = coding.id
      files.set(file, files.get(file) ?? files.size)
      table.set([files.get(file) ?? 0, offset, length], 3 * at)
    }
  }

  const [usual] = [...codings.values()].sort((a, b) => b.uses - a.uses)
  for (const [at, id] of codingIds.entries()) if (table[3 * at] >= 0 && id !== usual.id) table[3 * at] = UNFIT
  const coding = usual && { codecs: knownCodecs(usual.codecs, first.compression), decoding: usual.decoding }
  if (!coding && table.includes(UNFIT)) throw misfit(chunks)
  return { chunks, layout, parts, coding, isMixed: codings.size > 1, files: [...files.keys()], table }
}

function differenceOf(part: VariableNode, first: VariableNode, chunks: Shape): string | undefined {
  if (!sameType(part.type, first.type)) return 'their type or byte order'
  if (part.layout !== first.layout && layoutMatters(chunks)) return 'their layout'
  return sameShape(part.chunks ?? [], first.chunks ?? []) ? undefined : 'their chunks'
}
