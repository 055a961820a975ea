/**
 * `MATLAB_fields` lists a struct's fields, each as a variable-length sequence of one-letter strings.
 * h5wasm cannot write that type. A variable-length string is stored in the very same way, though, so the
 * names are written as strings, and the attribute's type is changed once the library has closed the file.
 */

import type { AttributeValue } from '@ndfile/core'
import { createArray, NdfileError, VARIABLE_STRING } from '@ndfile/core'
import type { ByteStore } from '../../../base/store'
import { readArray } from '../../../ops/read'
import { plainValue } from '../../../tree/attributes'
import { arrayVariable } from '../../../tree/from-values'
import { wholeRegion } from '../../../tree/region'
import { attributeVariable } from '../../hdf5/attributes'
import { metadataOf, openDataset, readSlab } from '../../hdf5/dataset'
import { Disk } from '../../hdf5/disk/disk'
import { ObjectHeader } from '../../hdf5/disk/object-header'
import type { H5File } from '../../hdf5/file'
import { describe } from '../../hdf5/stand-ins'
import type { H5Writer } from '../../hdf5/writer'

const ATTRIBUTE = 'MATLAB_fields'

/** More would move the attribute out of its object's header. The group's own order then has to do. */
const MOST_FIELDS = 4000

/** Gives the address of the struct, for `retypeFieldNames`, if it has written the list. */
export async function writeFieldNames(
  writer: H5Writer,
  path: string,
  fields: readonly string[],
): Promise<number[]> {
  if (fields.length === 0 || fields.length > MOST_FIELDS) return []
  await writer.attribute(path, ATTRIBUTE, arrayVariable(createArray(fields)), describe(VARIABLE_STRING))
  return [await writer.addressOf(path)]
}

export function retypeFieldNames(store: ByteStore, base: number, structs: readonly number[]): void {
  const disk = new Disk(store, base)
  for (const address of structs) {
    const header = new ObjectHeader(disk, address)
    const type = header.attributeType(ATTRIBUTE)?.buffer
    if (!type)
      throw new NdfileError('io', `the HDF5 library did not keep ${ATTRIBUTE} where it was expected.`)
    // After the class and version: no flags, which means a sequence. After the size: its base, a string of size 1.
    type.fill(0, 1, 4).fill(0, 8).set([0x13, 0, 0, 0, 1], 8)
    header.writeBack(store)
  }
}

/** MATLAB keeps a long list in a dataset, and the attribute then refers to that. */
export async function readFieldNames(
  file: H5File,
  attrs: Record<string, AttributeValue>,
): Promise<readonly string[]> {
  let names = attrs[ATTRIBUTE]
  if (typeof names === 'string' && names.startsWith('/')) {
    const object = await file.object(names)
    const dataset = await openDataset(object, await metadataOf(object))
    const { delivered, shape } = dataset
    const list = await readSlab(dataset, wholeRegion(shape), (bytes, pointees) =>
      attributeVariable(delivered, bytes, shape, pointees),
    )
    names = plainValue(await readArray(list))
  }
  return Array.isArray(names) ? names : []
}
