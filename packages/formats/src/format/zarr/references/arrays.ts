/** Decides, for each array of a tree, whether it is referenced, copied or refused. */
import {
  type DataType,
  type Field,
  fieldSize,
  NdfileError,
  opaqueType,
  option,
  packedRecordType,
  parseShape,
  sameType,
} from '@ndfile/core'
import { at } from '../../../base/locate'
import type { Scope } from '../../../base/scope'
import { costOf } from '../../../ops/blocks'
import type { EncodeOptions } from '../../../ops/options'
import type { Report } from '../../../ops/report'
import type { FittedGroup, FittedNode } from '../../../ops/writer'
import { joinPath, type Read, type VariableNode } from '../../../tree/nodes'
import { type Inlined, inlineRest } from './inline'
import { Refusal } from './refusals'
import { type Survey, survey } from './survey'

export type Located = Survey & Inlined

/** What has no place is copied up to the size of HDF5's compact datasets, and labels up to a larger one. */
const SMALL_BYTES = 2 ** 16
const LABEL_BYTES = 2 ** 22
/** Of all arrays together, since they are held until the end, and a reader holds them too. */
const MOST_CHUNKS = 2 ** 21
const MOST_COPIED_BYTES = 2 ** 26

function isSmall(variable: VariableNode): boolean {
  const { type, shape, dims } = variable
  const isLabel = type.dtype === 'string' || (shape.length === 1 && Boolean(dims?.[0]))
  return costOf({ ...variable, itemCost: undefined }) <= (isLabel ? LABEL_BYTES : SMALL_BYTES)
}

/** Zarr's records have no gaps, so each becomes a field. */
function withGapsNamed(type: DataType): DataType {
  if (type.dtype !== 'record') return type
  const fields: Omit<Field, 'offset'>[] = []
  let end = 0
  function fillUpTo(offset: number): void {
    let name = `_padding_${end}`
    while (type.dtype === 'record' && type.fields.some((field) => field.name === name)) name += '_'
    if (offset > end) fields.push({ name, type: opaqueType(offset - end), shape: [] })
  }
  for (const field of type.fields) {
    fillUpTo(field.offset)
    fields.push({ ...field, type: withGapsNamed(field.type) })
    end = field.offset + fieldSize(field)
  }
  fillUpTo(type.itemSize)
  return packedRecordType(fields)
}

/** Gives the tree without what is left out. An array that is not in `located`, by its `read`, is to be copied. */
export async function locateArrays(
  root: FittedGroup,
  options: EncodeOptions,
  report: Report,
  scope: Scope,
): Promise<{ root: FittedGroup; located: Map<Read, Located> }> {
  const located = new Map<Read, Located>()
  const given = options.chunks === undefined ? undefined : parseShape(options.chunks)
  const isSliced = 'slice' in options && options.slice !== undefined
  let [mostChunks, room] = [MOST_CHUNKS, MOST_COPIED_BYTES]

  async function locate(variable: VariableNode, path: string): Promise<VariableNode> {
    const chunks = given?.length === variable.shape.length ? given : undefined
    const found = await survey(variable, { chunks, mostChunks, isSliced }, scope)
    const rest = await inlineRest(variable, found, scope)
    const copied = [...rest.copies.values(), rest.unwritten?.chunk ?? []].reduce(
      (sum, { length }) => sum + length,
      0,
    )
    if (copied > room)
      throw new Refusal(
        'too many chunks of this and other arrays would have to be copied',
        'Choose fewer arrays',
      )
    room -= copied
    mostChunks -= found.table.length / 3
    located.set(variable.read, { ...found, ...rest })
    if (rest.copies.size > 0)
      report.add(
        'chunks that do not lie in the file as Zarr needs them are copied into the references',
        `${rest.copies.size} of ${path}`,
      )
    const type = withGapsNamed(variable.type)
    if (!sameType(type, variable.type))
      report.add('the gaps in these records show as fields named _padding_N', path)
    return { ...variable, type }
  }

  async function decide(variable: VariableNode, path: string): Promise<VariableNode | undefined> {
    if (variable.shape.includes(0)) return variable
    try {
      return await locate(variable, path)
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal
      if (!refusal.final && isSmall(variable)) {
        report.add('small arrays that cannot be referenced are copied into the references', path)
        return variable
      }
      if (!options.skipUnsupported)
        throw new NdfileError(
          'unsupported',
          `${refusal.message} To go on without it, use ${option('skipUnsupported', true)}.`,
        )
      report.add(`${refusal.message} Left out`, path)
      return undefined
    }
  }

  async function decideAll(group: FittedGroup, path: string): Promise<FittedGroup | undefined> {
    const children = new Map<string, FittedNode>()
    for (const [name, node] of group.children) {
      const inner = joinPath(path, name)
      const kept =
        node.kind === 'array' ? await at(inner, () => decide(node, inner)) : await decideAll(node, inner)
      if (kept) children.set(name, kept)
      // Without one of its parts a sparse matrix means nothing, and the items of a list keep their places.
      else if (group.kind === 'sparse') return undefined
      else if (group.kind === 'list')
        children.set(name, { kind: 'list', shape: [0, 0], attrs: {}, children: new Map() })
    }
    return { ...group, children }
  }

  return { root: (await decideAll(root, '')) ?? { ...root, children: new Map() }, located }
}
