/** Describes a tree as a store: its arrays and its documents. No value is read. */
import {
  type Attributes,
  type DataType,
  encode,
  isVariableLength,
  packedRecordType,
  provenanceOf,
  refuseLoss,
  storedBytes,
  withProvenance,
} from '@ndfile/core'
import { cast } from '../../ops/cast'
import { planDimensions } from '../../ops/dimensions'
import { Report } from '../../ops/report'
import { withoutScales } from '../../ops/scales'
import type { FittedGroup, FittedNode } from '../../ops/writer'
import { withoutAttributes } from '../../tree/attributes'
import { HINTS_ATTRIBUTE } from '../../tree/hints'
import { joinPath, type VariableNode } from '../../tree/nodes'
import { attributeInType, fillOf } from '../../tree/packing'
import { NETCDF_MARKS, TIES } from '../../tree/scale-marks'
import { FILL_VALUE, markerOf, withoutMarkers } from '../../tree/undefined'
import type { Version, ZarrArray } from './array'
import { attributesJson, holdsNonFinite } from './attributes'
import { validName } from './capacity'
import { hintsJson, missingValueJson } from './conventions'
import { entriesOf, type JsonObject, withMember } from './json'
import { DIMENSIONS, DOCUMENTS } from './names'
import type { Storage } from './storage-plan'
import { v2Document } from './v2'
import { v3Document } from './v3'

export interface PlannedArray {
  readonly path: string
  readonly variable: VariableNode
  readonly array: ZarrArray
}

export type Document = readonly [key: string, json: JsonObject]

export interface StorePlan {
  readonly arrays: readonly PlannedArray[]
  /** In an order in which nothing looks whole before it is: each group after its members. */
  readonly documents: readonly Document[]
}

const KEYS: Record<Version, ZarrArray['keys']> = { 2: { separator: '.' }, 3: { prefix: 'c', separator: '/' } }

/** It names the library that wrote the source. */
const NETCDF_WRITER = '_NCProperties'

function isFromNetcdf(node: FittedNode): boolean {
  if ([NETCDF_WRITER, ...TIES, ...NETCDF_MARKS].some((name) => name in node.attrs)) return true
  return node.kind !== 'array' && [...node.children.values()].some(isFromNetcdf)
}

function withoutPadding(type: DataType): DataType {
  if (type.dtype !== 'record') return type
  return packedRecordType(type.fields.map((field) => ({ ...field, type: withoutPadding(field.type) })))
}

/** Takes out the attributes that say which value stands for a missing one. */
function missingValue(
  variable: VariableNode,
  onMisfit: () => void,
): { attrs: Attributes; missing?: Uint8Array | string } {
  const marker = markerOf(variable)
  const declared =
    marker === undefined ? variable.attrs : { [FILL_VALUE]: marker, ...withoutMarkers(variable.attrs) }
  if (!(FILL_VALUE in declared)) return { attrs: variable.attrs }
  const attrs = withoutAttributes(withProvenance(declared, provenanceOf(variable.attrs)), [FILL_VALUE])
  const value = attributeInType({ ...variable, attrs: declared }, FILL_VALUE)
  if (!value) onMisfit()
  const stored = value && encode(value.copy().data, 1, variable.type)
  return { attrs, missing: Array.isArray(stored) ? stored[0] : stored }
}

function ownFill(variable: VariableNode): Uint8Array | undefined {
  const fill = isVariableLength(variable.type) ? undefined : fillOf(variable)
  return fill && storedBytes(encode(fill.copy().data, 1, variable.type))
}

export function planStore(
  source: FittedGroup,
  version: Version,
  storageFor: (variable: VariableNode, path: string) => Storage,
  warn: (message: string) => void,
): StorePlan {
  const [arrays, documents]: [PlannedArray[], Document[]] = [[], []]
  const report = new Report()
  const unwraps = isFromNetcdf(source)

  function attributesOf(attrs: Attributes, path: string): JsonObject {
    const json = attributesJson(withoutAttributes(attrs, [NETCDF_WRITER]), unwraps)
    for (const [name] of entriesOf(json).filter(([, value]) => holdsNonFinite(value)))
      report.add(
        'JSON has no NaN or Infinity, so they are written as Python writes them, which some readers refuse',
        path === '' ? name : `${name} of ${path}`,
      )
    return json
  }

  function addArray(given: VariableNode, path: string): void {
    const variable = cast(given, withoutPadding(given.type), { onLoss: refuseLoss })
    const { type, shape, dims } = variable
    const { attrs, missing } = missingValue(variable, () =>
      report.add(`a ${FILL_VALUE} that is not one value of its variable's type is left out`, path),
    )
    // In version 2 xarray takes any fill value for missing.
    const fill = missing ?? (version === 3 ? ownFill(variable) : undefined)
    const array: ZarrArray = {
      type,
      shape,
      dims: dims ?? [],
      fill,
      keys: KEYS[version],
      ...storageFor(variable, path),
    }
    arrays.push({ path, variable, array })
    const attributes = attributesOf(attrs, path)
    if (version === 2) {
      documents.push([joinPath(path, DOCUMENTS.attributes), withMember(attributes, DIMENSIONS, array.dims)])
      documents.push([joinPath(path, DOCUMENTS.array), v2Document(array)])
    } else {
      const declared = missing === undefined ? undefined : missingValueJson(missing, type)
      documents.push([
        joinPath(path, DOCUMENTS.node),
        v3Document(array, withMember(attributes, FILL_VALUE, declared)),
      ])
    }
  }

  function addGroup(group: FittedGroup, path: string): void {
    for (const [name, node] of group.children) {
      if (node.kind === 'array') addArray(node, joinPath(path, name))
      else addGroup(node, joinPath(path, name))
    }
    const hints = hintsJson({ ...group, kind: group.kind === 'group' ? undefined : group.kind })
    const attributes = { ...attributesOf(group.attrs, path), [HINTS_ATTRIBUTE]: hints }
    if (version === 3)
      documents.push([joinPath(path, DOCUMENTS.node), { zarr_format: 3n, node_type: 'group', attributes }])
    else
      documents.push(
        [joinPath(path, DOCUMENTS.attributes), attributes],
        [joinPath(path, DOCUMENTS.group), { zarr_format: 2n }],
      )
  }

  addGroup(planDimensions(withoutScales(source), { valid: validName, sharesNames: false }, warn).root, '')
  report.send(warn)
  return { arrays, documents: consolidated(documents, version) }
}

/** Adds the copy of all documents that saves a reader a request for each. The root's own are the last given. */
export function consolidated(documents: readonly Document[], version: Version): Document[] {
  if (version === 2) {
    const copy = { zarr_consolidated_format: 1n, metadata: Object.fromEntries(documents) }
    return [...documents, [DOCUMENTS.consolidated, copy]]
  }
  const members = documents.slice(0, -1)
  const metadata = Object.fromEntries(
    members.map(([key, json]) => [key.slice(0, -DOCUMENTS.node.length - 1), json]),
  )
  const [, root] = documents[members.length]
  return [
    ...members,
    [
      DOCUMENTS.node,
      { ...root, consolidated_metadata: { kind: 'inline', must_understand: false, metadata } },
    ],
  ]
}
