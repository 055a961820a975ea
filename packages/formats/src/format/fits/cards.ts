/** A card is 80 characters: a keyword (8), "= " if it has a value, the value, and "/" before a comment. */
import { type Attributes, type Complex, type DType, provenanceOf } from '@ndfile/core'

export const CARD_SIZE = 80

export type CardValue = string | number | bigint | boolean | Complex | null

export interface Card {
  /** Without `HIERARCH`. */
  readonly keyword: string
  /** `null` where it is undefined; the text of a `COMMENT`, `HISTORY` or blank card. */
  readonly value: CardValue
  readonly comment: string
}

export interface ReadCard extends Card {
  readonly commentary: boolean
  /** As the file has it, continuations included; absent where that breaks the rules. */
  readonly image?: string
}

/** What travels with the attributes of a header, so that writing them again keeps order and comments. */
export class HeaderOrigin {
  readonly cards: readonly ReadCard[]
  /** What the data was read as. */
  readonly dtype: DType | undefined
  /** Whether that was its stored values, to which the scaling cards still apply. */
  readonly unscaled: boolean

  constructor(cards: readonly ReadCard[], dtype?: DType, unscaled = false) {
    this.cards = cards
    this.dtype = dtype
    this.unscaled = unscaled
  }

  static of(attrs: Attributes): HeaderOrigin | undefined {
    const origin = provenanceOf(attrs)
    return origin instanceof HeaderOrigin ? origin : undefined
  }
}

/** The FITS header that the attributes of an array, a variable or a group came from, in order and with comments. */
export function cardsOf({ attrs }: { readonly attrs: Attributes }): Card[] {
  return (HeaderOrigin.of(attrs)?.cards ?? []).map(({ keyword, value, comment }) => ({
    keyword,
    value,
    comment,
  }))
}

export const COMMENTARY = ['COMMENT', 'HISTORY', '']

const REAL = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[ED][+-]?\d+)?/.source
const VALUE = new RegExp(
  `^ *(?:'((?:[^']|'')*)'|([TF])|([+-]?\\d+)|(${REAL})|\\( *(${REAL}) *, *(${REAL}) *\\)|) *(?:/ ?(.*))?$`,
  's',
)
const LOOSE_VALUE = new RegExp(VALUE.source, 'si')

function toReal(text: string): number {
  return Number(text.replace(/d/i, 'e'))
}

function parseValue(text: string): { value: CardValue; comment: string; regular: boolean } {
  const strict = VALUE.exec(text)
  const match = strict ?? LOOSE_VALUE.exec(text)
  if (!match) {
    // An unquoted string, or one whose quotes are missing or not doubled.
    const [, quoted, bare, comment = ''] = /^ *(?:'(.*?)'?|([^/]*?)) *(?:(?<=[ '])\/ ?(.*))?$/s.exec(
      text,
    ) ?? ['', text.trim()]
    return { value: (quoted ?? bare).trimEnd(), comment: comment.trim(), regular: false }
  }
  const [, string, logical, integer, real, re, im, comment = ''] = match
  let value: CardValue = null
  if (string !== undefined) value = string.replaceAll("''", "'").trimEnd()
  else if (logical) value = logical.toUpperCase() === 'T'
  else if (integer) value = Number.isSafeInteger(Number(integer)) ? Number(integer) : BigInt(integer)
  else if (real) value = toReal(real)
  else if (re) value = { re: toReal(re), im: toReal(im) }
  return { value, comment: comment.trim(), regular: strict !== null }
}

function parseCard(image: string): ReadCard {
  const printable = !/[^ -~]/.test(image)
  const text = image.replaceAll('\0', ' ')
  const name = text.slice(0, 8).trim().toUpperCase()
  const [prefix, long, short] = COMMENTARY.includes(name)
    ? []
    : (/^HIERARCH +([^=]+?) *=|^(?=.{0,8}=)([^= ]+) *=/is.exec(text) ?? [])
  const plainName = /^[A-Z\d_-]* *$/.test(text.slice(0, 8))
  if (prefix === undefined) {
    return {
      keyword: name,
      value: text.slice(8).trimEnd(),
      comment: '',
      commentary: true,
      image: printable && plainName ? image : undefined,
    }
  }
  const { value, comment, regular } = parseValue(text.slice(prefix.length))
  const sound = printable && regular && plainName && (long !== undefined || text.startsWith('= ', 8))
  return {
    keyword: long ?? short.toUpperCase(),
    value,
    comment,
    commentary: false,
    image: sound ? image : undefined,
  }
}

/** A string that ends in `&` goes on in the `CONTINUE` card after it. */
export function parseCards(images: readonly string[]): ReadCard[] {
  const cards: ReadCard[] = []
  for (const image of images) {
    const last = cards.at(-1)
    const rest = image.startsWith('CONTINUE') ? parseValue(image.slice(8)) : undefined
    if (
      !last ||
      last.commentary ||
      typeof last.value !== 'string' ||
      !last.value.endsWith('&') ||
      typeof rest?.value !== 'string'
    ) {
      cards.push(parseCard(image))
      continue
    }
    cards[cards.length - 1] = {
      ...last,
      value: (last.value.slice(0, -1) + rest.value).trimEnd(),
      comment: `${last.comment} ${rest.comment}`.trim(),
      image: last.image && rest.regular && !/[^ -~]/.test(image) ? last.image + image : undefined,
    }
  }
  return cards
}
