/** Attributes as cards. Those that came from a header keep their places and comments. */
import { type Attributes, type AttributeValue, isComplexValue } from '@ndfile/core'
import { plainAttributes, plainValue } from '../../tree/attributes'
import { isMarkerAttribute } from '../../tree/undefined'
import { canBeKeyword, cardImage, commentaryImages, isShortKeyword } from './card-images'
import { type CardValue, COMMENTARY, HeaderOrigin, type ReadCard } from './cards'
import { isAllowed, STRUCTURAL } from './keywords'

function toCardValue(value: AttributeValue): CardValue | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined
  if (isComplexValue(value)) return Number.isFinite(value.re) && Number.isFinite(value.im) ? value : undefined
  return typeof value !== 'object' || value === null ? value : undefined
}

function isCommentary(name: string): boolean {
  return name !== '' && COMMENTARY.includes(name.toUpperCase())
}

export function holdsAttribute(name: string, given: AttributeValue, owner: { attrs: Attributes }): boolean {
  const value = plainValue(given)
  // It is written as BLANK or TNULLn.
  if (isMarkerAttribute(name)) return true
  if (isCommentary(name)) return typeof value === 'string' || Array.isArray(value)
  if (
    HeaderOrigin.of(owner.attrs)?.cards.some(
      (card) => card.keyword === name && card.value === owner.attrs[name] && card.image,
    )
  )
    return true
  const cardValue = toCardValue(value)
  // Those of an old header are replaced as a matter of course; anyone else's are reported.
  const stale = STRUCTURAL.test(name.toUpperCase()) && !('BITPIX' in owner.attrs)
  return !stale && canBeKeyword(name) && cardValue !== undefined && cardImage(name, cardValue) !== undefined
}

export interface HeaderPlan {
  readonly attrs: Attributes
  /** The keyword to write for one of the attributes, or `undefined` to leave it out. */
  rekey(keyword: string, value: AttributeValue): string | undefined
  warn(message: string): void
}

/** Gives the cards for `attrs`, less the keywords in `written`, and adds its own to those. */
export function attributeCards({ attrs, rekey, warn }: HeaderPlan, written: Set<string>): string[] {
  const values = new Map(Object.entries(plainAttributes(attrs)))
  const cards = HeaderOrigin.of(attrs)?.cards ?? []
  const keywords = [...values.keys()].map((name) => name.toUpperCase())
  const images: string[] = []

  function add(name: string, value: AttributeValue, original?: ReadCard): void {
    if (isMarkerAttribute(name)) return
    if (isCommentary(name)) {
      for (const line of [value].flat())
        images.push(commentaryImages(name.toUpperCase(), checked(name, String(line))))
      return
    }
    const standard = isShortKeyword(name) ? name.toUpperCase() : name
    const keyword = STRUCTURAL.test(standard) ? undefined : rekey(standard, value)
    const cardValue = toCardValue(value)
    if (keyword === undefined || cardValue === undefined) return
    if (written.has(keyword) && !original) {
      warn(`the attribute "${name}" is left out, since the header already has ${keyword}`)
      return
    }
    if (!isAllowed(keyword, cardValue, keywords, values.has('BITPIX'))) {
      warn(
        `FITS does not allow ${String(cardValue)} as the value of ${keyword} here, so it is written as a comment`,
      )
      images.push(commentaryImages('COMMENT', `${keyword} = ${String(cardValue)}`))
      return
    }
    written.add(keyword)
    // Some writers print 8.95 as 8.949999999999999; the same number is written in its own digits.
    const padded =
      typeof value === 'number' && !Number.isInteger(value) && /\d{15}/.test(original?.image ?? '')
    const unchanged = original?.value === value && keyword === name && !padded
    images.push(
      (unchanged && original.image) ||
        (cardImage(
          keyword,
          typeof cardValue === 'string' ? checked(name, cardValue) : cardValue,
          original?.comment,
        ) ??
          ''),
    )
  }

  function checked(name: string, text: string): string {
    if (/[^ -~]/.test(isCommentary(name) ? text.replace(/\r?\n/g, '') : text))
      warn(`${name} has characters that a header cannot hold; they are written as escapes`)
    if (!isCommentary(name) && /[^ ] +$/.test(text))
      warn(`${name} ends in spaces, which readers of FITS drop`)
    return text
  }

  const reserved = new Set(written)
  const seen = new Set<string>()
  const linesLeft = new Map(['COMMENT', 'HISTORY'].map((name) => [name, [values.get(name) ?? []].flat()]))
  for (const card of cards) {
    const { keyword, commentary } = card
    const lines = linesLeft.get(keyword)
    if (lines) {
      if (lines.length > 0) add(keyword, lines.splice(0, 1).map(String))
    } else if (commentary) {
      if (!STRUCTURAL.test(keyword))
        images.push(card.image ?? commentaryImages('COMMENT', `${keyword} ${card.value}`.trim()))
    } else if (values.has(keyword) && !reserved.has(keyword)) {
      // The attribute stands for the first card of its keyword; any repeat stays as it was.
      add(keyword, seen.has(keyword) ? card.value : (values.get(keyword) ?? null), card)
    }
    seen.add(keyword)
  }
  for (const [name, value] of values) {
    if (linesLeft.has(name)) add(name, (linesLeft.get(name) ?? []).map(String))
    else if (!seen.has(name)) add(name, value)
  }
  return images
}
