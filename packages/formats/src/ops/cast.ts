import {
  asciiWidth,
  type CastPolicy,
  CODE_UNIT_SIZES,
  checkCast,
  type DataType,
  decodeStrings,
  isComplex,
  isNumber,
  leafTypes,
  mapLeafTypes,
  type NumberType,
  type OnLoss,
  packedRecordType,
  partType,
  readField,
  refuseLoss,
  reorderBytes,
  type Stored,
  sameShape,
  sameType,
  sizeOf,
  storedBytes,
  stringType,
  type TextEncoding,
  textWidth,
  VARIABLE_STRING,
  widensExactly,
  withByteOrder,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import { regionSize } from '../tree/region'
import { blocksOf } from './blocks'
import { castValues, castWithNaN } from './cast-values'

/** Refuses a changed value, or with `lossy` reports the first. */
export function lossListener(lossy: boolean | undefined, warn: (message: string) => void): OnLoss {
  return lossy ? firstOnly((change) => warn(`${change}; others may have changed too`)) : refuseLoss
}

export function firstOnly(listener: OnLoss): OnLoss {
  let heard = false
  return (change) => {
    if (!heard) listener(change)
    heard = true
  }
}

export function cast(variable: VariableNode, type: DataType, policy: CastPolicy): VariableNode {
  if (sameType(variable.type, type)) return { ...variable, type }
  checkCast(variable.type, type)
  const onlySwaps = sameType(withByteOrder(variable.type, 'little'), withByteOrder(type, 'little'))
  return (onlySwaps ? castValues : castWithNaN)(variable, type, policy)
}

/** Gives all text a fixed width in one of `encodings`, measuring it first where its length cannot be foreseen. */
export async function withFixedText(
  variable: VariableNode,
  encodings: readonly TextEncoding[],
  scope: Scope,
  onLoss: OnLoss = refuseLoss,
): Promise<VariableNode> {
  const [encoding] = encodings
  const fits = (type: DataType): boolean =>
    type.dtype !== 'string' || (!type.variableLength && encodings.includes(type.encoding))
  const leaves = leafTypes(variable.type)
  if (leaves.every(fits)) return variable

  // No character takes fewer code units than in UTF-32, so a fixed width carries over to it.
  const known = leaves.map((leaf) =>
    leaf.dtype === 'string' && !leaf.variableLength && encoding === 'utf-32'
      ? leaf.itemSize / CODE_UNIT_SIZES[leaf.encoding]
      : undefined,
  )
  const widths = known.map((width) => width ?? 0)
  if (leaves.some((leaf, i) => !fits(leaf) && known[i] === undefined)) {
    for await (const { region, stored } of blocksOf(variable)) {
      scope.checkAborted()
      measureText(stored, regionSize(region), variable.type, encoding).forEach((width, i) => {
        widths[i] = Math.max(widths[i], width)
      })
    }
  }
  let next = 0
  const type = mapLeafTypes(variable.type, (leaf) => {
    // NumPy, HDF5 and FITS all want room for one character at least.
    const width = Math.max(widths[next++], encoding === 'utf-16' ? 0 : 1)
    return fits(leaf) ? leaf : stringType(encoding, width, leaf.byteOrder)
  })
  return cast(variable, type, { onLoss })
}

/** The width that each leaf of the type needs; 0 for those that are not text. */
function measureText(stored: Stored, count: number, type: DataType, encoding: TextEncoding): number[] {
  if (type.dtype === 'record') {
    return type.fields.flatMap((field) =>
      measureText(
        readField(storedBytes(stored), type, field, count),
        count * sizeOf(field.shape),
        field.type,
        encoding,
      ),
    )
  }
  if (type.dtype !== 'string') return [0]
  if (Array.isArray(stored)) return [textWidth(stored, encoding)]
  const bytes = reorderBytes(stored, type, withByteOrder(type, 'little'))
  return [asciiWidth(bytes, type) ?? textWidth(decodeStrings(bytes, type, count), encoding)]
}

export function canCast(from: DataType, to: DataType): boolean {
  try {
    checkCast(from, to)
    return true
  } catch {
    return false
  }
}

/** The narrower way to hold the values of both types, where one of them does or their text can widen. */
export function commonType(a: DataType, b: DataType): DataType | undefined {
  if (sameType(a, b) || sameType(withByteOrder(a, 'little'), withByteOrder(b, 'little'))) return a
  if (a.dtype === 'string' && b.dtype === 'string') {
    if (a.variableLength || b.variableLength) return VARIABLE_STRING
    const width = Math.max(...[a, b].map(({ itemSize, encoding }) => itemSize / CODE_UNIT_SIZES[encoding]))
    return stringType(a.encoding === b.encoding ? a.encoding : 'utf-32', width)
  }
  if (a.dtype === 'record' && b.dtype === 'record' && a.fields.length === b.fields.length) {
    const fields = a.fields.flatMap((field, i) => {
      const type =
        field.name === b.fields[i].name &&
        sameShape(field.shape, b.fields[i].shape) &&
        commonType(field.type, b.fields[i].type)
      return type ? [{ ...field, type }] : []
    })
    return fields.length === a.fields.length ? packedRecordType(fields) : undefined
  }
  if (!isNumber(a) || !isNumber(b)) return undefined
  const holds = (wide: NumberType, narrow: NumberType): boolean =>
    (isComplex(wide) || !isComplex(narrow)) && widensExactly(partType(narrow), partType(wide))
  return holds(a, b) ? a : holds(b, a) ? b : undefined
}
