/** The classes that stand for text: strings, categoricals, enumerations and function handles. */
import {
  bytesOf,
  checkLimit,
  createArray,
  fromCodes,
  packedData,
  type Shape,
  sizeOf,
  VARIABLE_STRING,
} from '@ndfile/core'
import { readArray } from '../../../ops/read'
import { storedVariable } from '../../../storage/in-memory'
import type { TreeNode, VariableNode } from '../../../tree/nodes'
import { CLASS_ATTRIBUTE } from '../to-tree'
import type { MatValue } from '../value'
import { type Decoding, withAttributes } from './decoder'
import type { Links } from './links'
import { dimsOf, Fields, numbersOf, unknown, variableOf } from './plain'
import { MARK } from './subsystem'

export function textVariable(texts: string[], shape: Shape): VariableNode {
  return storedVariable(texts, { type: VARIABLE_STRING, shape, layout: 'F' })
}

/** One text has no axes, like a row of characters, so that it loads as a plain string. */
function textOrTexts(texts: string[], shape: Shape): VariableNode {
  return textVariable(texts, texts.length === 1 ? [] : shape)
}

const MISSING_LENGTH = 2n ** 64n - 1n

/** 64-bit words: a version, a rank, the dimensions, a length for each string, then their UTF-16. */
export async function decodeString(properties: Fields, { warn }: Decoding): Promise<TreeNode> {
  const words = packedData((await readArray(variableOf(await properties.value('any')))).astype('uint64'), 'F')
  if (words[0] !== 1n) throw unknown(`its strings are packed in version ${words[0]}`)
  const lengthsAt = 2 + Number(words[1])
  checkLimit('rank', lengthsAt - 2)
  const shape = Array.from(words.subarray(2, lengthsAt), Number)
  const textAt = lengthsAt + sizeOf(shape)
  if (!(textAt <= words.length)) throw unknown('its strings are cut short')
  const { buffer, byteOffset, length } = bytesOf(words.subarray(textAt))
  const units = new Uint16Array(buffer, byteOffset, length / 2)

  const missing: number[] = []
  let end = 0
  const texts = Array.from(words.subarray(lengthsAt, textAt), (count, index) => {
    const start = end
    if (count === MISSING_LENGTH) missing.push(index)
    else end += Number(count)
    return fromCodes(units.subarray(start, end))
  })
  if (end > units.length) throw unknown('its strings are cut short')
  if (missing.length === 0) return textOrTexts(texts, shape)
  warn('missing strings are read as empty; the attribute "missing" has their column-major indices')
  return withAttributes(textVariable(texts, shape), {
    missing: createArray(missing, { dtype: 'int64' }).astype('int64'),
  })
}

function pick(labels: readonly string[], codes: Float64Array): string[] {
  return Array.from(codes, (code) => {
    if (code in labels) return labels[code]
    throw unknown(`it has no label for the code ${code}`)
  })
}

/** Codes count from 1. Code 0 is undefined, and reads as empty, which no category can be. */
export async function decodeCategorical(properties: Fields): Promise<TreeNode> {
  const categories = await properties.texts('categoryNames')
  const codes = await properties.value('codes')
  const ordinal = (await properties.number('isOrdinal')) ? true : undefined
  return withAttributes(textVariable(pick(['', ...categories], await numbersOf(codes)), dimsOf(codes)), {
    categories,
    ordinal,
  })
}

export async function isEnumeration(value: MatValue): Promise<boolean> {
  if (value.kind !== 'struct' || sizeOf(value.dims) !== 1 || !value.fields.includes('EnumerationInstanceTag'))
    return false
  return (await Fields.of(value).number('EnumerationInstanceTag')) === MARK
}

export async function decodeEnumeration(fields: Fields, links: Links): Promise<TreeNode> {
  const members = Array.from(await numbersOf(await fields.value('ValueNames')), (index) => links.name(index))
  const indices = await fields.value('ValueIndices')
  const node = textOrTexts(pick(members, await numbersOf(indices)), dimsOf(indices))
  return withAttributes(node, { [CLASS_ATTRIBUTE]: links.className((await fields.number('ClassName')) ?? 0) })
}

/** As MATLAB displays it. An anonymous function is saved with a prefix such as `sf%0`. */
export async function decodeFunction(content: MatValue): Promise<TreeNode> {
  const name = await (await Fields.of(content).struct('function_handle')).text('function')
  if (name === '') throw unknown('it names no function')
  return withAttributes(textVariable([name.replace(/^(sf%\d+)?@?/, '@')], []), {
    [CLASS_ATTRIBUTE]: 'function_handle',
  })
}
