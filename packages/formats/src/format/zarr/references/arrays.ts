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
import { Children, type FittedGroup, GAP, mapFitted, withoutPaths } from '../../../ops/fitted'
import type { EncodeOptions } from '../../../ops/options'
import type { Report } from '../../../ops/report'
import { joinPath, type VariableNode } from '../../../tree/nodes'
import { type Inlined, inlineRest } from './inline'
import { Refusal } from './refusals'
import { type Survey, survey } from './survey'

export type Located = Omit<Survey, 'parts' | 'isMixed'> & Inlined

const NO_COPIES: Inlined['copies'] = new Map()

/** What is kept of each array until it is written. */
function locatedFrom(
  { chunks, layout, coding, files, table }: Survey,
  { copies, unwritten }: Inlined,
): Located {
  return { chunks, layout, coding, files, table, copies: copies.size > 0 ? copies : NO_COPIES, unwritten }
}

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

/** Gives the tree without what is left out. An array that is not in `located`, by its path, is to be copied. */
export async function locateArrays(
  root: FittedGroup,
  options: EncodeOptions,
  report: Report,
  scope: Scope,
): Promise<{ root: FittedGroup; located: Map<string, Located> }> {
  const located = new Map<string, Located>()
  const [leftOut, gaps] = [new Set<string>(), new Set<string>()]
  const given = options.chunks === undefined ? undefined : parseShape(options.chunks)
  const isSliced = 'slice' in options && options.slice !== undefined
  let [mostChunks, room] = [MOST_CHUNKS, MOST_COPIED_BYTES]

  async function locate(variable: VariableNode, path: string): Promise<void> {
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
    located.set(path, locatedFrom(found, rest))
    if (rest.copies.size > 0)
      report.add(
        'chunks that do not lie in the file as Zarr needs them are copied into the references',
        `${rest.copies.size} of ${path}`,
      )
    if (!sameType(withGapsNamed(variable.type), variable.type))
      report.add('the gaps in these records show as fields named _padding_N', path)
  }

  /** Gives whether the array is kept. */
  async function decide(variable: VariableNode, path: string): Promise<boolean> {
    try {
      if (!variable.shape.includes(0)) await locate(variable, path)
      return true
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal
      if (!refusal.final && isSmall(variable)) {
        report.add('small arrays that cannot be referenced are copied into the references', path)
        return true
      }
      if (!options.skipUnsupported)
        throw new NdfileError(
          'unsupported',
          `${refusal.message} To go on without it, use ${option('skipUnsupported', true)}.`,
        )
      report.add(`${refusal.message} Left out`, path)
      return false
    }
  }

  /** Gives whether the group is kept. */
  async function decideAll(group: FittedGroup, path: string): Promise<boolean> {
    for await (const [name, node] of group.children) {
      const inner = joinPath(path, name)
      if (await (node.kind === 'array' ? at(inner, () => decide(node, inner)) : decideAll(node, inner)))
        continue
      // Without one of its parts a sparse matrix means nothing.
      if (group.kind === 'sparse') return false
      ;(group.kind === 'list' ? gaps : leftOut).add(inner)
    }
    return true
  }

  const kept = (await decideAll(root, '')) ? root : { ...root, children: Children.of() }
  const decided = mapFitted(withoutPaths(kept, leftOut), {
    group: (group, path) => (gaps.has(path) ? GAP : group),
    array: (variable, path) =>
      gaps.has(path)
        ? GAP
        : located.has(path)
          ? { ...variable, type: withGapsNamed(variable.type) }
          : variable,
  })
  return { root: decided, located }
}
