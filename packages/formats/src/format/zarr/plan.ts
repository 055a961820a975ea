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
import { once } from '../../base/once'
import { cast } from '../../ops/cast'
import { planDimensions } from '../../ops/dimensions'
import { type FittedGroup, nodesOf } from '../../ops/fitted'
import { Report } from '../../ops/report'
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

export interface PlannedNode {
  readonly path: string
  /** Absent for a group. */
  readonly planned?: PlannedArray
  readonly documents: readonly Document[]
}

export interface StorePlan {
  readonly version: Version
  /** All but the root, in an order in which nothing looks whole before it is: each group after its members. */
  members(): AsyncIterable<PlannedNode>
  /** The root's own, without the consolidated ones. */
  readonly documents: readonly Document[]
}

const KEYS: Record<Version, ZarrArray['keys']> = { 2: { separator: '.' }, 3: { prefix: 'c', separator: '/' } }

/** It names the library that wrote the source. */
const NETCDF_WRITER = '_NCProperties'

async function isFromNetcdf(root: FittedGroup): Promise<boolean> {
  const marks = [NETCDF_WRITER, ...TIES, ...NETCDF_MARKS]
  for await (const [, { attrs }] of nodesOf(root)) if (marks.some((name) => name in attrs)) return true
  return false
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

export async function planStore(
  source: FittedGroup,
  version: Version,
  storageFor: (variable: VariableNode, path: string) => Storage,
  warn: (message: string) => void,
): Promise<StorePlan> {
  const report = new Report()
  const unwraps = await isFromNetcdf(source)
  const { root } = await planDimensions(source, { valid: validName, sharesNames: false }, warn)

  function attributesOf(attrs: Attributes, path: string): JsonObject {
    const json = attributesJson(withoutAttributes(attrs, [NETCDF_WRITER]), unwraps)
    for (const [name] of entriesOf(json).filter(([, value]) => holdsNonFinite(value)))
      report.addOnce(
        'JSON has no NaN or Infinity, so they are written as Python writes them, which some readers refuse',
        path === '' ? name : `${name} of ${path}`,
      )
    return json
  }

  function planArray(given: VariableNode, path: string): PlannedNode {
    const variable = cast(given, withoutPadding(given.type), { onLoss: refuseLoss })
    const { type, shape, dims } = variable
    const { attrs, missing } = missingValue(variable, () =>
      report.addOnce(`a ${FILL_VALUE} that is not one value of its variable's type is left out`, path),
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
    const attributes = attributesOf(attrs, path)
    const declared = version === 3 && missing !== undefined ? missingValueJson(missing, type) : undefined
    const documents: Document[] =
      version === 2
        ? [
            [joinPath(path, DOCUMENTS.attributes), withMember(attributes, DIMENSIONS, array.dims)],
            [joinPath(path, DOCUMENTS.array), v2Document(array)],
          ]
        : [[joinPath(path, DOCUMENTS.node), v3Document(array, withMember(attributes, FILL_VALUE, declared))]]
    return { path, planned: { path, variable, array }, documents }
  }

  function groupDocuments(group: FittedGroup, path: string): Document[] {
    const hints = hintsJson({ ...group, kind: group.kind === 'group' ? undefined : group.kind })
    const attributes = { ...attributesOf(group.attrs, path), [HINTS_ATTRIBUTE]: hints }
    if (version === 3)
      return [[joinPath(path, DOCUMENTS.node), { zarr_format: 3n, node_type: 'group', attributes }]]
    return [
      [joinPath(path, DOCUMENTS.attributes), attributes],
      [joinPath(path, DOCUMENTS.group), { zarr_format: 2n }],
    ]
  }

  async function* membersOf(group: FittedGroup, prefix: string): AsyncGenerator<PlannedNode> {
    for await (const [name, node] of group.children) {
      const path = joinPath(prefix, name)
      if (node.kind !== 'array') yield* membersOf(node, path)
      yield node.kind === 'array' ? planArray(node, path) : { path, documents: groupDocuments(node, path) }
    }
  }

  const sendReport = once(async () => report.send(warn))
  return {
    version,
    documents: groupDocuments(root, ''),
    async *members() {
      yield* membersOf(root, '')
      await sendReport()
    },
  }
}
