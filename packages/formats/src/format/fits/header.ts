import { type Attributes, checkLimit, fromCodes, NdfileError, withProvenance } from '@ndfile/core'
import { type ByteSource, readUpTo, truncated } from '../../base/source'
import { CARD_SIZE, type CardValue, COMMENTARY, type HeaderOrigin, parseCards, type ReadCard } from './cards'

/** Headers and data each fill whole blocks. */
export const BLOCK_SIZE = 2880

export function damaged(problem: string): NdfileError {
  return new NdfileError('corrupt', `${problem}. The header is damaged: restore the file from a good copy.`)
}

export class Header {
  readonly cards: readonly ReadCard[]
  readonly #values = new Map<string, CardValue>()

  constructor(cards: readonly ReadCard[]) {
    this.cards = cards
    for (const { keyword, value, commentary } of cards)
      if (!commentary && !this.#values.has(keyword)) this.#values.set(keyword, value)
  }

  get(keyword: string): CardValue | undefined {
    return this.#values.get(keyword)
  }

  text(keyword: string): string {
    return String(this.get(keyword) ?? '').trim()
  }

  /** Some writers put numbers in quotes. */
  number(keyword: string): number | undefined {
    const value = this.get(keyword) ?? undefined
    if (value === undefined || value === '') return undefined
    if (typeof value === 'boolean' || Number.isNaN(Number(value)))
      throw damaged(`${keyword} should be a number, and is ${JSON.stringify(value)}`)
    return Number(value)
  }

  /** Exact at any size; `undefined` for anything but a whole number. */
  integer(keyword: string): bigint | undefined {
    const value = this.get(keyword)
    return typeof value === 'bigint' || (typeof value === 'number' && Number.isInteger(value))
      ? BigInt(value)
      : undefined
  }

  count(keyword: string, absent?: number): number {
    const value = this.number(keyword) ?? absent
    if (value !== undefined && Number.isSafeInteger(value) && value >= 0) return value
    throw damaged(`${keyword} should be a count, and is ${value ?? 'missing'}`)
  }

  /** The lengths under `NAXIS` or the like, in our order: the fastest axis, which FITS lists first, is last. */
  axes(prefix: string): number[] {
    const rank = this.count(prefix)
    checkLimit('rank', rank)
    return Array.from({ length: rank }, (_, axis) => this.count(`${prefix}${rank - axis}`))
  }
}

/** The first value of each keyword, and all the lines of `COMMENT` and `HISTORY`. */
export function attributesOf(origin: HeaderOrigin): Attributes {
  const values = new Map<string, Attributes[string]>()
  for (const { keyword, value, commentary } of origin.cards) {
    const lines = values.get(keyword)
    if (commentary && Array.isArray(lines)) lines.push(String(value))
    else if (commentary ? keyword !== '' && COMMENTARY.includes(keyword) : !values.has(keyword))
      values.set(keyword, commentary ? [String(value)] : value)
  }
  return withProvenance(Object.fromEntries(values), origin)
}

/** Gives the header, and where its last block ends. */
export async function readHeader(
  source: ByteSource,
  start: number,
): Promise<{ header: Header; end: number }> {
  const images: string[] = []
  for (let offset = start; ; offset += BLOCK_SIZE) {
    checkLimit('headerBytes', offset - start)
    const block = fromCodes(await readUpTo(source, offset, BLOCK_SIZE))
    for (let at = 0; at + CARD_SIZE <= block.length; at += CARD_SIZE) {
      const image = block.slice(at, at + CARD_SIZE)
      if (!/^END[ \0]{5}/.test(image)) {
        images.push(image)
        continue
      }
      // Blank cards before END only hold room.
      while (images.at(-1)?.trim() === '') images.pop()
      return { header: new Header(parseCards(images)), end: offset + BLOCK_SIZE }
    }
    if (block.length < BLOCK_SIZE)
      throw truncated('the header', offset + BLOCK_SIZE - start, source.size - start)
  }
}
