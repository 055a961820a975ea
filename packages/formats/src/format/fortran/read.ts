import { checkLimit, numberType } from '@ndfile/core'
import { once } from '../../base/once'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { describedArray } from '../../ops/described'
import type { OpenOptions } from '../../ops/options'
import { type ArrayHeader, byteLengthOf, stridedVariable } from '../../storage/strided'
import { listNames } from '../../tree/names'
import type { Entry, GroupNode } from '../../tree/nodes'
import { openUnit, type Unit } from './unit'

export async function open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode> {
  if (options.spec !== undefined)
    return (await import('./spec/read')).readWithSpec(source, options.spec, options, scope)
  const unit = await openUnit(source, options, scope)
  return {
    kind: 'group',
    attrs: {},
    note: unit.description,
    entries: once(async () => recordEntries(unit, options, scope)),
  }
}

function recordEntries(unit: Unit, options: OpenOptions, scope: Scope): Entry[] {
  checkLimit('variables', unit.count)
  const described = {
    dtype: options.dtype,
    shape: options.shape,
    layout: options.layout ?? 'F',
    byteOrder: unit.byteOrder,
  }
  // Bytes have no order of their own. This one says what they are bytes of, so that a copy gets fitting markers.
  const bytes = { ...numberType('uint8'), byteOrder: unit.byteOrder }
  const headers = new Map<number, ArrayHeader>()
  const misfits: string[] = []

  const entries = Array.from({ length: unit.count }, (_, record): Entry => {
    const name = `rec_${record}`
    const length = unit.startOf(record + 1) - unit.startOf(record)
    const typed = headers.get(length) ?? describedArray(described, length)
    headers.set(length, typed)
    const fits = byteLengthOf(typed) === length
    if (!fits) misfits.push(`${name} (${length} bytes)`)
    const header =
      fits && typed.type.dtype !== 'uint8'
        ? typed
        : { type: bytes, shape: fits ? typed.shape : [length], layout: typed.layout }
    return { name, open: async () => stridedVariable(unit.data, unit.startOf(record), header) }
  })
  if (misfits.length > 0)
    scope.warn(`these records do not fit the type and shape given, and stay bytes: ${listNames(misfits)}`)
  return entries
}
