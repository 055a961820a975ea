/** Keeps axis names: by the source's own dimension scales where those still hold, and else as NetCDF-4 does. */

import { type Axis, axesOf } from '@ndfile/core'
import { type Naming, planDimensions, sameCut, type Use } from '../../ops/dimensions'
import { arraysOf, type FittedGroup } from '../../ops/fitted'
import { mapAttributes, STALE, untied, withoutBareDimensions } from '../../ops/scales'
import { listNames } from '../../tree/names'
import type { VariableNode } from '../../tree/nodes'
import {
  BARE_DIMENSION,
  isBareDimension,
  isScale,
  NETCDF_MARKS,
  PHONY,
  scaleName,
  TIES,
} from '../../tree/scale-marks'
import type { Attachments, Scale, Tie } from './attach-scales'

/** A tree to write, and the scales to attach once it is written. */
export interface Scaled extends Attachments {
  readonly root: FittedGroup
}

/** Names as HDF5's labels alone, which need no other dataset. */
function withLabels(root: FittedGroup): FittedGroup {
  return mapAttributes(root, (node) => {
    const attrs = untied(node, STALE)
    const axes = node.kind === 'array' ? axesOf(node) : []
    const labels = axes.map(({ name, label }) => label ?? (name?.startsWith(PHONY) ? '' : (name ?? '')))
    return labels.some(Boolean) ? Object.assign(attrs, { DIMENSION_LABELS: labels }) : attrs
  })
}

/** For arrays that join a file, whose own dimensions are not known here. */
export async function withLabelsOnly(
  root: FittedGroup,
  warn: (message: string) => void,
): Promise<FittedGroup> {
  const named: string[] = []
  for await (const [path, { dims }] of arraysOf(root)) if (dims) named.push(path)
  if (named.length > 0)
    warn(
      `appended axes are named by labels alone, so NetCDF's readers will pair them with dimensions by length: ${listNames(named)}`,
    )
  return withLabels(await withoutBareDimensions(root))
}

type Extent = Pick<Axis, 'asRead' | 'cut'> & { readonly length: number }

/** The scales of the source, and the axes that had them. */
class SourceScales {
  readonly #scales: Scale[] = []
  readonly #byAddress = new Map<number, (Extent & { file: unknown; path: string })[]>()
  readonly #uses: (Use & Extent & { file: unknown; address: number })[] = []

  add(path: string, variable: VariableNode): void {
    const { attrs, shape } = variable
    if (isScale(attrs)) this.#scales.push({ path, name: scaleName(attrs) })
    for (const [index, { asRead, cut, scale, scales = [] }] of axesOf(variable).entries()) {
      const length = shape[index]
      if (index === 0 && scale && isScale(attrs)) {
        const others = this.#byAddress.get(scale.address) ?? []
        this.#byAddress.set(scale.address, [...others, { file: scale.file, path, asRead, cut, length }])
      }
      for (const { file, address } of scales)
        this.#uses.push({ path, index, rank: shape.length, asRead, cut, length, file, address })
    }
  }

  /** Absent unless each scale is here and still covers the indices of its axes. */
  attachments(): Attachments | undefined {
    const ties: Tie[] = []
    for (const use of this.#uses) {
      const scale = this.#byAddress.get(use.address)?.find(({ file }) => file === use.file)
      if (!scale) return undefined
      const isWhole = use.asRead && scale.asRead
      if (!isWhole && !(scale.length === use.length && sameCut(scale, use, scale.length))) return undefined
      ties.push({ path: use.path, index: use.index, rank: use.rank, scale: scale.path })
    }
    return { scales: this.#scales, ties }
  }
}

/** Whether its axes are those that its attributes from HDF5 speak of. */
function isAsRead(variable: VariableNode): boolean {
  const { dims, attrs } = variable
  if (!dims) return ![...TIES, ...STALE].some((name) => name in attrs)
  return axesOf(variable).every(
    ({ asRead, name, scales, label }) => asRead && (name === null || scales || label || isScale(attrs)),
  )
}

/** Whether it is none of NetCDF's, and each of its names comes from a scale or a label. */
function needsNoDimensions(variable: VariableNode): boolean {
  const { attrs } = variable
  if (isBareDimension(attrs) || NETCDF_MARKS.some((name) => name in attrs)) return false
  return axesOf(variable).every(({ name, scales, scale, label }) => name === null || scales || scale || label)
}

/** Every axis gets a dimension. */
export async function withDimensions(
  source: FittedGroup,
  naming: Naming,
  warn: (message: string) => void,
): Promise<Scaled> {
  const { root, dimensions } = await planDimensions(source, naming, warn)
  const scales = dimensions.map(({ name, path, hasCoordinates, length, axis }): Scale => {
    if (hasCoordinates) return { path, name }
    const unlimited = axis.unlimited === true || length === 0
    return { path, name: BARE_DIMENSION + String(length).padStart(10), bare: { length, unlimited } }
  })
  const ties = dimensions.flatMap(({ path, uses }) => uses.map((use) => ({ scale: path, ...use })))
  return { root, scales, ties }
}

/** The source's own scales where they will do, and otherwise whether labels will. */
async function survey(
  source: FittedGroup,
): Promise<{ kept?: Attachments; needs: 'nothing' | 'labels' | 'dimensions' }> {
  const scales = new SourceScales()
  let [areAsRead, needNoDimensions, areOnlyLabelled, hasOtherClass] = [true, true, true, false]
  for await (const [path, variable] of arraysOf(source)) {
    scales.add(`/${path}`, variable)
    areAsRead &&= isAsRead(variable)
    needNoDimensions &&= needsNoDimensions(variable)
    areOnlyLabelled &&= axesOf(variable).every(({ name, label }) => name === (label ?? null))
    // Images, palettes and tables have readers of their own, which expect no dimensions beside them.
    hasOtherClass ||= 'CLASS' in variable.attrs && !isScale(variable.attrs)
  }
  const kept = scales.attachments()
  if (kept && areAsRead) return { kept, needs: 'nothing' }
  if (kept && kept.ties.length > 0 && needNoDimensions) return { kept, needs: 'labels' }
  return { needs: areOnlyLabelled || hasOtherClass ? 'labels' : 'dimensions' }
}

export async function withScales(
  source: FittedGroup,
  naming: Naming,
  warn: (message: string) => void,
): Promise<Scaled> {
  const { kept = { scales: [], ties: [] }, needs } = await survey(source)
  if (needs === 'nothing') return { ...kept, root: mapAttributes(source, (node) => untied(node)) }
  if (needs === 'labels') return { ...kept, root: withLabels(await withoutBareDimensions(source)) }
  const planned = await withDimensions(source, naming, warn)
  return { ...planned, root: withLabels(planned.root) }
}
