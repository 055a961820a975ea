/**
 * `MATLAB_fields` lists a struct's fields, each as a variable-length sequence of one-letter strings.
 * h5wasm cannot write that type. A variable-length string is stored in the very same way, though, so the
 * names are written as strings, and the attribute's type is changed once the library has closed the file.
 */

import type { AttributeValue } from '@ndfile/core'
import { createArray } from '@ndfile/core'
import { readArray } from '../../../ops/read'
import { plainValue } from '../../../tree/attributes'
import { arrayVariable } from '../../../tree/from-values'
import { wholeRegion } from '../../../tree/region'
import { attributeVariable } from '../../hdf5/attribute-values'
import { metadataOf, openDataset, readSlab } from '../../hdf5/dataset'
import { heapIdSize } from '../../hdf5/disk/global-heap'
import { lettersMessage } from '../../hdf5/disk/write-datatype'
import type { H5File } from '../../hdf5/file'
import type { H5Writer } from '../../hdf5/writer'

const ATTRIBUTE = 'MATLAB_fields'

export async function writeFieldNames(
  writer: H5Writer,
  path: string,
  fields: readonly string[],
): Promise<void> {
  if (fields.length === 0) return
  await writer.attribute(path, ATTRIBUTE, arrayVariable(createArray(fields)))
  await writer.completeAttribute(path, ATTRIBUTE, ({ disk }) => ({ type: lettersMessage(heapIdSize(disk)) }))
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
