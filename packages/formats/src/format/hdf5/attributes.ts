import { NdfileError, sizeOf } from '@ndfile/core'
import { withPages } from '../../io/pages'
import type { VariableNode } from '../../tree/nodes'
import { attributeVariable } from './attribute-values'
import { unlessOdd } from './disk/disk'
import type { H5Object } from './file'
import { mayBeGarbled } from './file'
import { ordinaryAttribute, ordinaryAttributes } from './header-attributes'
import { contains, ENUM_ORDER_REPORT } from './types'
import type { Handle } from './wasm/connection'
import { Stall } from './wasm/library'

/** Attributes in the order that the file gives; `null` for one with a null dataspace. */
export type RawAttributes = Map<string, VariableNode | null>

export async function readAttributes(
  object: H5Object,
  wanted = (_name: string): boolean => true,
): Promise<RawAttributes> {
  const { file, path } = object
  const all = await withPages(() => ordinaryAttributes(object, wanted))
  if (all) return all
  const attributes: RawAttributes = new Map()
  const names: string[] = await file.connection.use(({ call }) =>
    call((module, id) => module.get_attribute_names(id, path)),
  )
  // The library lists none at all, and reports nothing, where it cannot parse one.
  if (names.length < (await withPages(() => unlessOdd(() => object.header.leastAttributes()) ?? 1)))
    file.scope.warn(`the attributes of ${path} are left out: one of them is damaged`)
  for (const name of names.filter(wanted)) {
    try {
      const ordinary = await withPages(() => ordinaryAttribute(object, name))
      attributes.set(
        name,
        ordinary ?? (await file.connection.use((handle) => readAttribute(handle, object, name))),
      )
    } catch (error) {
      if (!(error instanceof NdfileError) || (error.code !== 'unsupported' && error.code !== 'corrupt'))
        throw error
      if (error.cause instanceof Stall) throw error
      const reason =
        error.code === 'corrupt' && mayBeGarbled(name) ? 'its name is not valid UTF-8.' : error.message
      file.scope.warn(`the attribute "${name}" of ${path} is left out: ${reason}`)
    }
  }
  return attributes
}

function readAttribute(handle: Handle, { file, path, header }: H5Object, name: string): VariableNode | null {
  const { library, call } = handle
  const meta = call((module, id) => module.get_attribute_metadata(id, path, name))
  const { shape } = meta
  if (!shape) return null
  const type = file.types.learn(header.attributeType(name), meta).delivered
  const length = sizeOf(shape) * type.size
  return library.withMemory(length, (pointer) => {
    call((module, id) => module.get_attribute_data(id, path, name, BigInt(pointer)), ENUM_ORDER_REPORT)
    try {
      return attributeVariable(type, library.heap(pointer, length).slice(), shape, file.pointees(handle))
    } finally {
      if (contains(type, 'text', 'sequence') && !library.broken)
        call((module, id) => module.reclaim_vlen_memory(id, path, name, BigInt(pointer)))
    }
  })
}
