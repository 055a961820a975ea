/** Reads axis names from dimension scales and labels, and presents a file as NetCDF does where that is asked for. */

import { type Attributes, type Axis, dimsFrom, NdfileError, type ScaleId, type Shape } from '@ndfile/core'
import { withPages } from '../../io/pages'
import { extended } from '../../ops/extend'
import type { OpenOptions } from '../../ops/options'
import { readArray } from '../../ops/read'
import { unpackedIfAsked } from '../../ops/unpack'
import { plainValue } from '../../tree/attributes'
import { changed, childPath, type VariableNode } from '../../tree/nodes'
import { DEFAULT_FILLS, numbersOf, realAttribute, retyped } from '../../tree/packing'
import { isBareDimension, isScale, OUR_DIMENSION, PHONY, variableName } from '../../tree/scale-marks'
import { FILL_VALUE, storedAs } from '../../tree/undefined'
import { readAttributes } from './attributes'
import { metadataOf } from './dataset'
import { MESSAGES } from './disk/object-header'
import { contiguousAddress } from './disk/storage'
import type { H5File, H5Object } from './file'

function asNetcdf({ unpack, readsAsNetcdf }: OpenOptions): boolean {
  return unpack === true || readsAsNetcdf === true
}

function hasAttribute({ header }: H5Object, name: string): Promise<boolean> {
  return withPages(() => header.attributeType(name) !== undefined)
}

async function attributesOf(object: H5Object, names: readonly string[]): Promise<Attributes> {
  const attrs: Attributes = {}
  for (const [name, variable] of await readAttributes(object, (name) => names.includes(name)))
    attrs[name] = variable && (await readArray(variable))
  return attrs
}

/** Listing has to stay cheap, so the library is asked only where thousands of users may have moved the mark to a heap. */
async function isOurDimension(object: H5Object): Promise<boolean> {
  const { file, header } = object
  if (header.has(MESSAGES.attribute)) return hasAttribute(object, OUR_DIMENSION)
  const isUnwritten = await withPages(() => contiguousAddress(file.disk, header) === undefined)
  if (!isUnwritten || header.has(MESSAGES.filters)) return false
  return OUR_DIMENSION in (await attributesOf(object, [OUR_DIMENSION]))
}

/** The name to list a member by. A dataset that only stands for a dimension has none, if it is ours or NetCDF is meant. */
export async function listedName(object: H5Object, name: string): Promise<string | undefined> {
  if (object.kind !== 'dataset') return name
  if (!asNetcdf(object.file.options)) return (await isOurDimension(object)) ? undefined : name
  if (isBareDimension(await attributesOf(object, ['CLASS', 'NAME']))) return undefined
  return variableName(name)
}

/** A dataset with its axis names, and unpacked on request. */
export async function withConventions(stored: VariableNode, object: H5Object): Promise<VariableNode> {
  const { file, path } = object
  const warn = (message: string): void => file.scope.warn(`${path.slice(1)}: ${message}`)
  const variable = await withAxes(stored, object).catch((error: unknown) => {
    if (!(error instanceof NdfileError && error.code === 'corrupt')) throw error
    warn('its dimension scales cannot be followed, so its axes have no names')
    return stored
  })
  return unpackedIfAsked(variable, file.options, { fillsBytes: stored.fill !== undefined, warn })
}

interface Scale extends ScaleId {
  readonly path: string
}

const fileIds = new WeakMap<H5File, symbol>()

function scaleAt(file: H5File, path: string, address: number): Scale {
  const id = fileIds.get(file) ?? Symbol()
  fileIds.set(file, id)
  return { file: id, address, path }
}

async function withAxes(variable: VariableNode, object: H5Object): Promise<VariableNode> {
  const { attrs } = variable
  const { file, path, address } = object
  const isAttached = 'DIMENSION_LIST' in attrs || (await hasAttribute(object, 'DIMENSION_LIST'))
  if (!isAttached && !isScale(attrs) && !('DIMENSION_LABELS' in attrs)) return variable

  const { shape, maxshape } = await metadataOf(object)
  const own = isScale(attrs) ? scaleAt(file, path, address) : undefined
  const attached = isAttached ? await attachedScales(object, shape ?? [], attrs) : []
  const implied = own && variable.shape.length > 1 ? await scalesByNumber(object, attrs) : [own]
  const labels = plainValue(attrs.DIMENSION_LABELS ?? null)
  const naming = variable.shape.map((_, i) => attached.at(i)?.at(0) ?? implied.at(i))
  const axes = naming.map((scale, i): Axis => {
    const label = (Array.isArray(labels) && labels[i]) || undefined
    const name = scale?.path.slice(scale.path.lastIndexOf('/') + 1)
    return {
      name: name && !name.startsWith(PHONY) ? name : (label ?? null),
      label,
      scales: attached.at(i),
      scale: i === 0 ? own : undefined,
      unlimited: isUnlimited(maxshape?.[i]),
      asRead: true,
    }
  })
  const named = changed(variable, { dims: dimsFrom(axes) })
  if (!asNetcdf(file.options)) return named

  const lengths = [...variable.shape]
  for (const [i, scale] of naming.entries())
    if (scale && axes[i].unlimited) lengths[i] = Math.max(lengths[i], await recordCount(file, scale.path))
  const [fill = DEFAULT_FILLS[variable.type.dtype]] = numbersOf(
    retyped(realAttribute(attrs, FILL_VALUE), variable.type),
  )
  return extended(named, lengths, fill === undefined ? undefined : storedAs(fill, variable.type))
}

/** h5wasm gives the greatest length as a rounded number. */
function isUnlimited(most = 0): boolean {
  return most > Number.MAX_SAFE_INTEGER
}

/** The library searches the file for each path, so it is asked only where the attribute is not one path for each axis. */
async function attachedScales({ file, path }: H5Object, shape: Shape, attrs: Attributes): Promise<Scale[][]> {
  const listed = plainValue(attrs.DIMENSION_LIST ?? null)
  const known = Array.isArray(listed) && listed.length === shape.length ? listed : undefined
  const paths: string[][] =
    known?.map((scale) => [scale]) ??
    (await file.connection.use(({ call }) =>
      shape.map((_, axis) => call((module, id) => module.get_attached_scales(id, path, axis))),
    ))
  const scales: Scale[][] = paths.map(() => [])
  for (const [axis, ofAxis] of paths.entries())
    for (const scale of ofAxis.filter((one) => one.startsWith('/')))
      scales[axis].push(scaleAt(file, scale, await file.addressOf(scale)))
  return scales
}

/** No scale can be attached to a scale, so NetCDF gives the dimensions of such a variable by their numbers. */
async function scalesByNumber(
  { file, path, address }: H5Object,
  attrs: Attributes,
): Promise<(Scale | undefined)[]> {
  const wanted = numbersOf(realAttribute(attrs, '_Netcdf4Coordinates'))
  const scales: (Scale | undefined)[] = [scaleAt(file, path, address)]
  for (let group = path; group !== '/' && wanted.length > 0; ) {
    group = group.slice(0, group.lastIndexOf('/')) || '/'
    for (const name of await file.names(await file.object(group))) {
      const found = await file.locate(childPath(group, name))
      if (found.kind !== 'dataset') continue
      const marks = await attributesOf(found, ['CLASS', '_Netcdf4Dimid'])
      const [number] = isScale(marks) ? numbersOf(realAttribute(marks, '_Netcdf4Dimid')) : []
      for (const [axis, candidate] of wanted.entries())
        if (candidate === number) scales[axis] ??= scaleAt(file, found.path, found.address)
    }
  }
  return scales
}

const recordCounts = new WeakMap<H5File, Map<string, Promise<number>>>()

/** An unlimited dimension is as long as the longest variable on it. */
function recordCount(file: H5File, path: string): Promise<number> {
  async function measure(): Promise<number> {
    const scale = await file.object(path)
    let longest = (await metadataOf(scale)).shape?.[0] ?? 0
    const users = (await readAttributes(scale, (name) => name === 'REFERENCE_LIST')).get('REFERENCE_LIST')
    for (const user of users ? [(await readArray(users)).toArray()].flat() : []) {
      const [dataset, axis] = Object.values(user)
      if (!String(dataset).startsWith('/')) continue
      const { shape } = await metadataOf(await file.object(String(dataset)))
      longest = Math.max(longest, shape?.[Number(axis)] ?? 0)
    }
    return longest
  }
  const counts = recordCounts.get(file) ?? new Map<string, Promise<number>>()
  const count = counts.get(path) ?? measure()
  recordCounts.set(file, counts.set(path, count))
  return count
}
