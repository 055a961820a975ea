/** What the library would say of the commonest types, so that a file which has no others is read without loading it. */
import { Cursor } from '@ndfile/core'
import type { TypeDetails } from './disk/datatype'
import { floatConversion } from './numbers'
import { CLASSES, type Metadata } from './wasm/module'

const SHAPELESS = { shape: null, maxshape: null, chunks: null, total_size: 0 }
const SIZES = { pointer: 4, reference: 8, heapId: 16 }
const TEXT = 1

/** Of integers and IEEE floats that fill their bytes, of text, and of references to objects. */
export function plainMetadata(message: Uint8Array, details: TypeDetails): Metadata | undefined {
  const cursor = new Cursor(message)
  const [first, flags] = [cursor.uint(1), cursor.uint(3)]
  const [type, version] = [first & 0xf, first >> 4]
  if (version < 1 || version > 3) return undefined
  const { size, bigEndian, signed, float, base } = details
  const common = { ...SHAPELESS, type, size, signed: false, vlen: false, littleEndian: false }
  const fillsItsBytes = (): boolean =>
    [1, 2, 4, 8].includes(size) && cursor.skip(4).uint(2) === 0 && cursor.uint(2) === 8 * size
  /** The padding and the character set take four bits each. */
  const text = (bits: number): Metadata | undefined =>
    (bits & 0xf) <= 2 && bits >> 4 <= 1
      ? { ...common, type: CLASSES.string, strpad: bits & 0xf, cset: bits >> 4 }
      : undefined

  switch (type) {
    case CLASSES.integer:
      return fillsItsBytes() ? { ...common, signed, littleEndian: !bigEndian } : undefined
    case CLASSES.float:
      return fillsItsBytes() && !floatConversion(size, 'little', float).convert
        ? { ...common, littleEndian: !bigEndian }
        : undefined
    case CLASSES.string:
      return size > 0 ? text(flags) : undefined
    case CLASSES.sequence: {
      const isText = (flags & 0xf) === TEXT && size === SIZES.heapId && base?.size === 1 && !base.bigEndian
      const meta = isText ? text(flags >> 4) : undefined
      return meta && { ...meta, size: SIZES.pointer, vlen: true, littleEndian: true }
    }
    case CLASSES.reference:
      return flags === 0 && size === SIZES.reference ? { ...common, ref_type: 'object' } : undefined
    default:
      return undefined
  }
}
