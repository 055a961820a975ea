/**
 * In a sequential file, each record lies between two markers that give its length. A long record is split
 * into subrecords: a negative first marker says that another follows, a negative last one that another came before.
 */
import { type ByteOrder, checkLimit, checkOrder, NdfileError, option, viewOf } from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../base/source'
import type { MarkerSize } from '../../ops/options'

export interface Framing {
  readonly byteOrder: ByteOrder
  readonly marker: MarkerSize
}

export interface Chain extends Framing {
  /** Where the data of each subrecord starts in the file. */
  readonly fileOffsets: readonly number[]
  /** Where it starts among the data alone, with the total at the end. */
  readonly dataOffsets: readonly number[]
  /** Where each record starts among the data alone, with the total at the end. */
  readonly records: readonly number[]
  /** Where the last whole record ends in the file. */
  readonly end: number
}

export function checkMarker(marker: number): MarkerSize {
  if (marker === 2 || marker === 4 || marker === 8) return marker
  throw new NdfileError('usage', `a record marker has 4, 8 or 2 bytes, not ${marker}.`)
}

export function describeFraming({ byteOrder, marker }: Framing): string {
  return `${byteOrder}-endian, ${marker}-byte markers`
}

const WINDOW_BYTES = 2 ** 16

/** Follows the markers for as long as they agree, through `mostParts` subrecords at most. */
async function followChain(
  source: ByteSource,
  { byteOrder, marker }: Framing,
  mostParts = Number.POSITIVE_INFINITY,
): Promise<Chain> {
  const little = byteOrder === 'little'
  let window = viewOf(new Uint8Array(0))
  let windowStart = 0
  const held = (at: number): boolean => at >= windowStart && at + marker <= windowStart + window.byteLength
  // Among short records, the next markers are near; after a long one, only the next is.
  async function fetch(at: number, recordLength: number): Promise<void> {
    window = viewOf(await readUpTo(source, at, recordLength < WINDOW_BYTES / 16 ? WINDOW_BYTES : 2 * marker))
    windowStart = at
  }
  function markerAt(at: number): number {
    if (marker === 8) return Number(window.getBigInt64(at - windowStart, little))
    return marker === 4
      ? window.getInt32(at - windowStart, little)
      : window.getUint16(at - windowStart, little)
  }

  const [fileOffsets, dataOffsets, records] = [[] as number[], [0], [0]]
  let [at, end, parts, length, continuing] = [0, 0, 0, WINDOW_BYTES, false]
  while (at + 2 * marker <= source.size && fileOffsets.length < mostParts) {
    if (!held(at)) await fetch(at, length)
    const head = markerAt(at)
    length = Math.abs(head)
    const tailAt = at + marker + length
    if (tailAt + marker > source.size) break
    if (!held(tailAt)) await fetch(tailAt, length)
    if (markerAt(tailAt) !== (continuing ? -length : length)) break
    dataOffsets.push(dataOffsets[fileOffsets.push(at + marker) - 1] + length)
    at = tailAt + marker
    continuing = head < 0
    if (continuing) continue
    checkLimit('records', records.push(dataOffsets[fileOffsets.length]))
    ;[end, parts] = [at, fileOffsets.length]
  }
  fileOffsets.length = parts
  dataOffsets.length = parts + 1
  return { byteOrder, marker, fileOffsets, dataOffsets, records, end }
}

function candidates({ byteOrder, marker }: Partial<Framing>): Framing[] {
  const markers: MarkerSize[] = marker === undefined ? [4, 8] : [checkMarker(marker)]
  const orders: ByteOrder[] = byteOrder === undefined ? ['little', 'big'] : [checkOrder(byteOrder)]
  return markers.flatMap((size) => orders.map((order) => ({ byteOrder: order, marker: size })))
}

/** The first framing that fits the whole file, or else the one that goes furthest through data. */
async function bestChain(source: ByteSource, framings: readonly Framing[]): Promise<Chain> {
  const chains: Chain[] = []
  for (const framing of framings) {
    const chain = await followChain(source, framing)
    // A record under narrow markers and the start of a torn one can pass for one record under wide markers.
    const coincides = chain.records.length === 2 && chains.some(holdsData)
    if (chain.end === source.size && !coincides) return chain
    if (!coincides) chains.push(chain)
  }
  const reach = (chain: Chain): number => (holdsData(chain) ? chain.end : 0)
  return chains.reduce((best, chain) => (reach(chain) > reach(best) ? chain : best))
}

function holdsData(chain: Chain): boolean {
  return chain.records[chain.records.length - 1] > 0
}

/** A file of zeros is a chain of empty records, and far more likely something else. */
export async function looksLikeFortran(source: ByteSource): Promise<boolean> {
  const chain = await bestChain(source, candidates({}))
  return chain.end === source.size && holdsData(chain)
}

const PARTS_SAMPLED = 16

/** A cheaper test, for a file that is said to be something else: it follows the first few markers only. */
export async function startsLikeFortran(source: ByteSource): Promise<boolean> {
  for (const framing of candidates({})) {
    const chain = await followChain(source, framing, PARTS_SAMPLED)
    const lengths = chain.records.slice(1).map((end, record) => end - chain.records[record])
    // Zeros pass for empty records.
    const goesOn =
      chain.fileOffsets.length === PARTS_SAMPLED && lengths.filter(Boolean).length > PARTS_SAMPLED / 2
    if (holdsData(chain) && (chain.end === source.size || goesOn)) return true
  }
  return false
}

/** The chain under the settings given, with the others detected. It may end before the file does. */
export async function findChain(source: ByteSource, given: Partial<Framing>): Promise<Chain> {
  const chain = await bestChain(source, candidates(given))
  if (chain.end === source.size) return chain
  const other = await bestChain(source, [...candidates({}), ...candidates({ marker: 2 })])
  if (other.end === source.size && holdsData(other)) {
    throw new NdfileError(
      'usage',
      `the record markers do not agree under these settings. They do with ${option('byteOrder', other.byteOrder)} ${option('marker', other.marker)}.`,
    )
  }
  if (holdsData(chain)) return chain
  throw new NdfileError(
    'corrupt',
    `the file does not start with a whole Fortran record. It is cut short, or has no markers: for those, use ${option('access', 'stream')}, or ${option('recl')} for direct access.`,
  )
}

export function markerBytes(length: number, { byteOrder, marker }: Framing): Uint8Array {
  const bytes = new Uint8Array(8)
  viewOf(bytes).setBigInt64(0, BigInt(length), true)
  return byteOrder === 'little' ? bytes.subarray(0, marker) : bytes.subarray(0, marker).reverse()
}
