/** A char array is text along its second axis: each row is one string. */
import { bytesOf, copyOf, type DataType, numberType, refuseLoss, storedBytes, stringType } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { cast } from '../../ops/cast'
import { inLayout, permuted, transposed } from '../../ops/reorder'
import { withUnitAxes } from '../../ops/reshape'
import { foldLastAxis, storedVariable, withInnerAxes } from '../../storage/in-memory'
import { changed, type VariableNode } from '../../tree/nodes'
import { viewing } from '../../tree/place'
import { wholeRegion } from '../../tree/region'
import { emptyVariable, type MatChar } from './value'

function swapFirstAxes(variable: VariableNode): VariableNode {
  return permuted(
    variable,
    variable.shape.map((_, axis) => (axis < 2 ? 1 - axis : axis)),
  )
}

export function stringsOf(codes: VariableNode): VariableNode {
  const [rows, width, ...rest] = codes.shape
  if (rows === 0 && width === 0 && rest.length === 0) {
    return storedVariable(new Uint8Array(0), { type: stringType('utf-16', 0), shape: [], layout: 'F' })
  }
  const { itemSize, byteOrder } = codes.type
  const type = stringType(itemSize === 1 ? 'utf-8' : itemSize === 2 ? 'utf-16' : 'utf-32', width, byteOrder)
  const strings = rows === 1 && rest.length === 0 ? asOneString(codes, type) : asRows(codes, type)
  return itemSize === 1 ? cast(strings, stringType('utf-16', width), { onLoss: refuseLoss }) : strings
}

function asOneString(codes: VariableNode, type: DataType): VariableNode {
  const read = viewing(codes.read, () => wholeRegion(codes.shape))
  return changed(codes, { type, shape: [], dims: undefined, chunks: undefined, itemCost: undefined, read })
}

function asRows(codes: VariableNode, type: DataType): VariableNode {
  const rows = transposed(foldLastAxis(transposed(swapFirstAxes(codes)), type))
  // Every row is spread over the whole stream, so one that cannot go back is read in one piece.
  return codes.access === 'sequential' ? changed(rows, { chunks: rows.shape }) : rows
}

export function isUtf32({ type }: VariableNode): boolean {
  return type.dtype === 'string' && type.encoding === 'utf-32'
}

/** The char array of column-major UTF-16 or UTF-32 strings. */
export function codesOf(strings: VariableNode, scope: Scope): VariableNode {
  const code = numberType(isUtf32(strings) ? 'uint32' : 'uint16')
  const width = strings.type.itemSize / code.itemSize
  if (strings.shape.length === 0 && width === 0) return emptyVariable('uint16', [0, 0])
  const rows = strings.shape.length === 0 ? withUnitAxes(strings, [1]) : strings
  const units = withInnerAxes({ ...transposed(rows), type: code }, [width])
  if (rows.shape.length === 1) return inLayout(units, 'F', scope)
  const codes = swapFirstAxes(transposed(units))
  return { ...codes, chunks: codes.shape.map((length, axis) => (axis < 2 ? length : 1)) }
}

/**
 * `save -v6` has no Unicode, and puts the system's own encoding into each 16-bit code: é becomes 0xC3A9.
 * Codes are taken so only where all of those beyond ASCII are such pairs.
 */
export function withUtf8Pairs(stored: VariableNode): VariableNode {
  const codes = cast(stored, numberType('uint16'), { onLoss: refuseLoss })
  const isPair = (code: number): boolean => code >= 0xc280 && (code & 0xe0c0) === 0xc080
  return {
    ...codes,
    async read(region) {
      const bytes = storedBytes(await codes.read(region))
      const units = new Uint16Array(copyOf(bytes).buffer)
      if (!units.every((code) => code < 0x80 || isPair(code))) return bytes
      return bytesOf(units.map((code) => (code < 0x80 ? code : ((code & 0x1f00) >> 2) | (code & 0x3f))))
    },
  }
}

export function charValue(text: string, code: 'uint16' | 'uint32' = 'uint16'): MatChar {
  const units =
    code === 'uint16'
      ? Uint16Array.from({ length: text.length }, (_, i) => text.charCodeAt(i))
      : Uint32Array.from(text, (char) => char.codePointAt(0) ?? 0)
  const shape = [Math.min(units.length, 1), units.length]
  return {
    kind: 'char',
    codes: storedVariable(bytesOf(units), { type: numberType(code), shape, layout: 'F' }),
  }
}
