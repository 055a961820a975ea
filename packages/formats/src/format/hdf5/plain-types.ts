/** What the library would say of the commonest types, so that a file which has no others is read without loading it. */
import { sizeOf } from '@ndfile/core'
import { MOST_AXES } from './disk/dataspace'
import type { TypeDetails } from './disk/datatype'
import { isAsciiName } from './disk/order'
import { floatConversion } from './numbers'
import { CLASSES, type Metadata } from './wasm/module'

const SHAPELESS = { shape: null, maxshape: null, chunks: null, total_size: 0 }
const SIZES = { pointer: 4, sequence: 8, reference: 8, heapId: 16 }
const SEQUENCES = { ofElements: 0, text: 1 }

/** Of types of a fixed size, and of text or sequences of such. */
export function plainMetadata(details: TypeDetails): Metadata | undefined {
  const { typeClass, flags, size, base } = details
  if (typeClass !== CLASSES.sequence) return fixedMetadata(details)
  if (!isKnownVersion(details) || size !== SIZES.heapId || !base) return undefined
  if ((flags & 0xf) === SEQUENCES.text) {
    const meta = base.size === 1 && !base.bigEndian ? textMetadata(SIZES.pointer, flags >> 4) : undefined
    return meta && { ...meta, vlen: true, littleEndian: true }
  }
  const element = flags === SEQUENCES.ofElements ? fixedMetadata(base) : undefined
  return element && { ...bare(typeClass, SIZES.sequence), vlen_type: element }
}

function isKnownVersion({ version }: TypeDetails): boolean {
  return version >= 1 && version <= 3
}

function bare(type: number, size: number): Metadata {
  return { ...SHAPELESS, type, size, signed: false, vlen: false, littleEndian: false }
}

/** The padding and the character set take four bits each. */
function textMetadata(size: number, bits: number): Metadata | undefined {
  const [strpad, cset] = [bits & 0xf, bits >> 4]
  return strpad <= 2 && cset <= 1 ? { ...bare(CLASSES.string, size), strpad, cset } : undefined
}

function fillsItsBytes({ size, bits }: TypeDetails): boolean {
  return [1, 2, 4, 8].includes(size) && bits?.offset === 0 && bits.count === 8 * size
}

/** These lie in the library's memory as they do in the file. */
function fixedMetadata(details: TypeDetails): Metadata | undefined {
  const { typeClass, flags, size, bigEndian, signed, float } = details
  if (!isKnownVersion(details) || size === 0) return undefined
  const common = bare(typeClass, size)
  switch (typeClass) {
    case CLASSES.integer:
      return fillsItsBytes(details) ? { ...common, signed, littleEndian: !bigEndian } : undefined
    case CLASSES.float:
      return fillsItsBytes(details) && !floatConversion(size, 'little', float).convert
        ? { ...common, littleEndian: !bigEndian }
        : undefined
    case CLASSES.string:
      return textMetadata(size, flags)
    case CLASSES.reference:
      return flags === 0 && size === SIZES.reference ? { ...common, ref_type: 'object' } : undefined
    case CLASSES.enum:
      return enumMetadata(details)
    case CLASSES.array:
      return arrayMetadata(details)
    case CLASSES.compound:
      return compoundMetadata(details)
    default:
      return undefined
  }
}

/** Its labels are taken from the details. */
function enumMetadata({ size, labels = [], base }: TypeDetails): Metadata | undefined {
  const integer = base?.typeClass === CLASSES.integer && base.size === size ? fixedMetadata(base) : undefined
  const isSound = labels.length > 0 && labels.every(([name]) => name !== '')
  return integer && isSound ? { ...integer, type: CLASSES.enum } : undefined
}

function arrayMetadata({ version, size, shape = [], base }: TypeDetails): Metadata | undefined {
  const element = base && fixedMetadata(base)
  const isSound = version > 1 && shape.length > 0 && shape.length <= MOST_AXES
  if (!element || !isSound || size !== sizeOf(shape) * element.size) return undefined
  return { ...bare(CLASSES.array, size), array_type: { ...element, shape: [...shape] } }
}

function compoundMetadata({ flags, size, members }: TypeDetails): Metadata | undefined {
  // Its flags are the count of its members, of which two may have had one name.
  if (!members?.size || members.size !== flags) return undefined
  const described = []
  for (const [name, member] of members) {
    const meta = isAsciiName(name) ? fixedMetadata(member) : undefined
    if (!meta) return undefined
    described.push({ ...meta, name, offset: member.offset ?? 0 })
  }
  // Members in any other order, the library sorts in some types and not in others.
  for (const [i, member] of described.entries())
    if (member.offset + member.size > (described.at(i + 1)?.offset ?? size)) return undefined
  return { ...bare(CLASSES.compound, size), compound_type: { nmembers: members.size, members: described } }
}
