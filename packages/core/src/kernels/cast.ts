/** Casts stored elements of any type to any other, decoding no more than the pair of types needs. */
import { sameShape, sizeOf } from '../array/shape'
import { viewOf } from '../binary/bytes'
import { decodeStrings, encodeStrings, recodeAscii } from '../binary/strings'
import {
  isComplex,
  isInteger,
  isNumber,
  isTime,
  numberType,
  partType,
  sameType,
  withByteOrder,
} from '../dtype/build'
import { allocateBytes, allocateStored, storedBytes } from '../dtype/data'
import { describeType } from '../dtype/describe'
import { NAT, timeConverter } from '../dtype/time'
import type { DataType, NumberType, RecordType, Stored, StringType, TimeType } from '../dtype/types'
import { NdfileError, refuseLoss } from '../errors'
import { type CastPolicy, castReals } from './cast-real'
import { copyStrided } from './copy'
import { readField, writeField } from './fields'
import { reorderBytes } from './swap'

/** The input is never changed, and is itself the result where the types agree. */
export function castStored(
  stored: Stored,
  count: number,
  from: DataType,
  to: DataType,
  policy: CastPolicy,
): Stored {
  if (sameType(from, to)) return stored
  const source = withByteOrder(from, 'little')
  const target = withByteOrder(to, 'little')
  if (sameType(source, target)) return reorderBytes(storedBytes(stored), from, to)
  const input = Array.isArray(stored) ? stored : reorderBytes(stored, from, source)
  const output = castLittleEndian(input, count, source, target, policy)
  return Array.isArray(output) ? output : reorderBytes(output, target, to, output !== stored)
}

/** Refuses a pair of types between which no value can be cast. */
export function checkCast(from: DataType, to: DataType): void {
  castStored(allocateStored(from, 0), 0, from, to, { onLoss: refuseLoss })
}

function castLittleEndian(
  stored: Stored,
  count: number,
  from: DataType,
  to: DataType,
  policy: CastPolicy,
): Stored {
  if (from.dtype === 'string' && to.dtype === 'string') return castStrings(stored, count, from, to, policy)
  if (!Array.isArray(stored)) {
    if (isNumber(from) && isNumber(to)) return castNumbers(stored, count, from, to, policy)
    if (isTime(from) && isTime(to)) return castTimes(stored, from, to, policy)
    if (isTime(from) && isInteger(to)) return castNumbers(stored, count, numberType('int64'), to, policy)
    if (isInteger(from) && isTime(to)) return castNumbers(stored, count, from, numberType('int64'), policy)
    if (from.dtype === 'record' && to.dtype === 'record') return castRecords(stored, count, from, to, policy)
  }
  throw impossible(from, to, 'they hold different kinds of value')
}

function impossible(from: DataType, to: DataType, reason: string): NdfileError {
  return new NdfileError('usage', `cannot cast ${describeType(from)} to ${describeType(to)}: ${reason}.`)
}

function castStrings(
  stored: Stored,
  count: number,
  from: StringType,
  to: StringType,
  policy: CastPolicy,
): Stored {
  const recoded =
    Array.isArray(stored) || to.variableLength ? undefined : recodeAscii(stored, count, from, to)
  if (recoded) return recoded
  const strings = Array.isArray(stored) ? stored : decodeStrings(stored, from, count)
  return to.variableLength ? strings : encodeStrings(strings, to, policy.onLoss)
}

function castNumbers(
  bytes: Uint8Array,
  count: number,
  from: NumberType,
  to: NumberType,
  policy: CastPolicy,
): Uint8Array {
  const [source, target] = [partType(from), partType(to)]
  if (isComplex(from) === isComplex(to)) return castReals(bytes, source, target, policy)
  if (isComplex(to)) return joinParts(castReals(bytes, source, target, policy), undefined, target.itemSize)

  const imaginary = takePart(bytes, count, source.itemSize, 1)
  if (castReals(imaginary, source, numberType('bool'), { onLoss: lose }).includes(1)) lose()
  return castReals(takePart(bytes, count, source.itemSize, 0), source, target, policy)

  function lose(): void {
    policy.onLoss(`an imaginary part is dropped in ${describeType(to)}`)
  }
}

/** The real (0) or imaginary (1) parts of interleaved complex numbers. */
export function takePart(pairs: Uint8Array, count: number, partSize: number, part: 0 | 1): Uint8Array {
  const data = allocateBytes(count * partSize)
  const source = { data: pairs, offset: part * partSize, stride: [2 * partSize] }
  copyStrided({ data, offset: 0, stride: [partSize] }, source, [count], partSize)
  return data
}

/** Interleaves real and imaginary parts; without the latter, they are zero. */
export function joinParts(real: Uint8Array, imaginary: Uint8Array | undefined, partSize: number): Uint8Array {
  const pairs = allocateBytes(2 * real.length)
  ;(imaginary ? [real, imaginary] : [real]).forEach((data, part) => {
    const target = { data: pairs, offset: part * partSize, stride: [2 * partSize] }
    copyStrided(target, { data, offset: 0, stride: [partSize] }, [real.length / partSize], partSize)
  })
  return pairs
}

function castTimes(bytes: Uint8Array, from: TimeType, to: TimeType, policy: CastPolicy): Uint8Array {
  const [forth, back] = [timeConverter(from, to), timeConverter(to, from)]
  if (!forth || !back) throw impossible(from, to, 'their units have no fixed ratio')
  const result = allocateBytes(bytes.length)
  const [input, output] = [viewOf(bytes), viewOf(result)]
  for (let at = 0; at < bytes.length; at += 8) {
    const count = input.getBigInt64(at, true)
    const converted = count === NAT ? NAT : BigInt.asIntN(64, forth(count))
    if (count !== NAT && (converted === NAT || back(converted) !== count)) {
      policy.onLoss(`the time ${count} ${from.unit} has no exact value as ${describeType(to)}`)
    }
    output.setBigInt64(at, converted, true)
  }
  return result
}

/** Fields pair up by name where both records have the same names, and otherwise by position. */
function castRecords(
  bytes: Uint8Array,
  count: number,
  from: RecordType,
  to: RecordType,
  policy: CastPolicy,
): Uint8Array {
  if (from.fields.length !== to.fields.length) throw impossible(from, to, 'their numbers of fields differ')
  const byName = new Map(from.fields.map((field) => [field.name, field]))
  const sameNames = to.fields.every((field) => byName.has(field.name))
  const result = allocateBytes(count * to.itemSize)
  to.fields.forEach((target, i) => {
    const source = (sameNames && byName.get(target.name)) || from.fields[i]
    if (!sameShape(source.shape, target.shape))
      throw impossible(from, to, `the shapes of "${target.name}" differ`)
    const values = readField(bytes, from, source, count)
    const cast = castStored(values, count * sizeOf(source.shape), source.type, target.type, policy)
    writeField(result, to, target, storedBytes(cast))
  })
  return result
}
