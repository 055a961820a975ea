/** MATLAB, Octave and SciPy agree on a row of text, and on little else that a char array can be. */
import { option, refuseLoss, sizeOf, stringType, textWidth } from '@ndfile/core'
import { cast } from '../../ops/cast'
import type { EncodeOptions } from '../../ops/options'
import { textsOf } from '../../ops/texts'
import type { Capacity } from '../../ops/writer'
import type { VariableNode } from '../../tree/nodes'
import { CLASS_ATTRIBUTE } from './to-tree'

/** Strings of MATLAB's own differ in length, which a cell array keeps and a char matrix would not. */
export function goesAsCell({ shape, isColumn, attrs }: VariableNode, { strings }: EncodeOptions): boolean {
  if (strings) return strings === 'cell' && shape.length > 0
  return shape.length >= 2 && (isColumn === true || CLASS_ATTRIBUTE in attrs)
}

const BEYOND_ASCII = /\P{ASCII}/u
const BEYOND_16_BITS = /[\u{10000}-\u{10ffff}]/u

export const needsSurrogates = (text: string): boolean => BEYOND_16_BITS.test(text)

/** Reports what a reader would take otherwise than it is meant, and widens what SciPy could not load at all. */
export function textFitter(version: 'mat4' | 'mat5' | 'mat73'): NonNullable<Capacity['fitText']> {
  const remedy = `To keep each string as it is, ${version === 'mat4' ? 'write mat5 with' : 'use'} ${option('strings', 'cell')}`
  return async (strings, options, note, scope) => {
    const units = strings.type.itemSize / 2
    const found = { short: false, beyondAscii: false, pairs: false, halves: false, characters: 0 }
    for await (const texts of textsOf(strings, scope)) {
      const others = texts.filter((text) => BEYOND_ASCII.test(text))
      found.beyondAscii ||= others.length > 0
      found.pairs ||= others.some(needsSurrogates)
      found.halves ||= others.some((text) => /\p{Surrogate}/u.test(text))
      found.short ||= texts.some((text) => text.length < units)
      found.characters = Math.max(found.characters, textWidth(texts, 'utf-32'))
    }

    if (version === 'mat4' || !goesAsCell(strings, options)) {
      if (found.short && options.strings !== 'char')
        note(
          `a char array pads its shorter strings with NULs, which MATLAB and Octave take as text. ${remedy}`,
        )
      if (strings.shape.length > 1)
        note(`strings in several axes become a char array of 3 or more, which SciPy scrambles. ${remedy}`)
      if (found.beyondAscii && version === 'mat5' && sizeOf(strings.shape) > 1)
        note(`Octave garbles what is not ASCII in a char array of several rows. ${remedy}`)
    }
    if (found.beyondAscii && version === 'mat4')
      note('Octave and SciPy read the text of mat4 as bytes, and may garble what is not ASCII. Write mat5')
    if (found.halves) note('Octave and SciPy replace half of a surrogate pair with another character')
    if (!found.pairs || version !== 'mat5') return strings

    // SciPy takes a dimension as a count of characters, and fails on the whole file where pairs make it more.
    note(
      "text beyond U+FFFF is written as UTF-32, which Octave and SciPy read. For MATLAB's own UTF-16, write mat73",
    )
    return cast(strings, stringType('utf-32', found.characters), { onLoss: refuseLoss })
  }
}
