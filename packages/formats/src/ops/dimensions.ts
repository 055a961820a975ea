/**
 * Gives every axis a dimension, as NetCDF-4 does. One left without would be given any dimension of its length by
 * NetCDF's library, and so another's coordinates. Axes share a dimension only where they cover the same indices.
 */
import { type Axis, axesOf, dimsFrom } from '@ndfile/core'
import { changed, childPath, type VariableNode } from '../tree/nodes'
import { NON_COORDINATE, PHONY } from '../tree/scale-marks'
import { Report } from './report'
import type { FittedGroup, FittedNode } from './writer'

export interface Use {
  readonly path: string
  readonly index: number
  readonly rank: number
}

export interface Dimension {
  readonly name: string
  /** Of its coordinate variable, or of the dataset to be made for it. */
  readonly path: string
  readonly hasCoordinates: boolean
  readonly length: number
  /** The first axis that has it. */
  readonly axis: Axis
  readonly uses: Use[]
}

export interface Naming {
  valid(name: string): string
  /** Whether a variable may have a dimension's name without being its coordinates. */
  readonly sharesNames: boolean
}

function agrees(dimension: Dimension, axis: Axis, length: number): boolean {
  const [a, b] = [dimension.axis, axis].map(({ scales, scale }) => scales?.[0] ?? scale)
  if (dimension.length !== length || (a && b && a.file === b.file && a.address !== b.address)) return false
  return sameCut(dimension.axis, axis, length)
}

/** Whether two axes of this length cover the same indices. */
export function sameCut({ cut: ours }: Axis, { cut: theirs }: Axis, length: number): boolean {
  if (ours && theirs) return ours.start === theirs.start && (ours.step === theirs.step || length < 2)
  // A whole axis of the length of a cut one was made for it, unless the cut only reversed it.
  return (ours ?? theirs)?.of !== length
}

/** The tree with its final axes, and the dimensions to tie them to. */
export function planDimensions(
  root: FittedGroup,
  naming: Naming,
  warn: (message: string) => void,
): { root: FittedGroup; dimensions: Dimension[] } {
  const dimensions: Dimension[] = []
  const report = new Report()
  let phonies = 0

  function planGroup(group: FittedGroup, path: string, outer: ReadonlyMap<string, Dimension>): FittedGroup {
    /** Those that this group defines or uses, whose names it therefore cannot give to others. */
    const local = new Map<string, Dimension>()

    function define(name: string, axis: Axis, length: number, hasCoordinates = false): Dimension {
      const dimension = { name, path: childPath(path, name), hasCoordinates, length, axis, uses: [] }
      local.set(name, dimension)
      dimensions.push(dimension)
      return dimension
    }

    function mayShare(name: string, axis: Axis): boolean {
      const member = group.children.get(name)
      if (!naming.sharesNames || member?.kind !== 'array' || !axis.asRead) return false
      return axesOf(member).every(({ asRead }) => asRead) && !group.children.has(NON_COORDINATE + name)
    }

    function named(wanted: string, axis: Axis, length: number): Dimension {
      for (let n = 1; ; n++) {
        const name = n === 1 ? wanted : `${wanted}_${n}`
        const known = local.get(name) ?? outer.get(name)
        if (known && agrees(known, axis, length)) {
          local.set(name, known)
          return known
        }
        const isTaken = local.has(name) || (known && (axis.cut ?? known.axis.cut))
        if (!isTaken && (!group.children.has(name) || mayShare(name, axis))) return define(name, axis, length)
      }
    }

    function unnamed(axis: Axis, length: number, others: readonly Dimension[]): Dimension {
      for (const known of local.values())
        if (known.axis.name === null && known.length === length && !others.includes(known)) return known
      const isTaken = (name: string): boolean => local.has(name) || group.children.has(name)
      while (isTaken(PHONY + phonies)) phonies++
      return define(PHONY + phonies++, axis, length)
    }

    function planVariable(name: string, variable: VariableNode): [string, VariableNode] {
      const own: Dimension[] = []
      for (const [index, axis] of axesOf(variable).entries()) {
        const [wanted, length] = [axis.name && naming.valid(axis.name), variable.shape[index]]
        const coordinated = local.get(name)
        if (coordinated?.hasCoordinates && coordinated.path === childPath(path, name)) own.push(coordinated)
        else own.push(wanted ? named(wanted, axis, length) : unnamed(axis, length, own))
        if (wanted && own[index].name !== axis.name) {
          const cause =
            own[index].name === wanted ? 'to be valid' : 'since other values or lengths have their names'
          const change = `${axis.name} of ${childPath(path, name).slice(1)} to ${own[index].name}`
          report.add(`axes are renamed, ${cause}`, change)
        }
      }
      placed.set(name, own)
      const axes = own.map((dimension, index) => ({
        name: dimension.name,
        label: axesOf(variable)[index].label,
        unlimited: dimension.axis.unlimited || dimension.length === 0,
      }))
      return [name, changed(variable, { dims: dimsFrom(axes) })]
    }

    const arrays = [...group.children].filter(
      (child): child is [string, VariableNode] => child[1].kind === 'array',
    )
    const wantedNames = new Set(arrays.flatMap(([, variable]) => variable.dims ?? []))
    for (const [name, variable] of arrays) {
      const [axis, ...others] = axesOf(variable)
      if (!axis || others.length > 0) continue
      if (axis.name === null ? wantedNames.has(name) : naming.valid(axis.name) === name)
        define(name, { ...axis, name }, variable.shape[0], true)
    }
    const placed = new Map<string, Dimension[]>()
    const planned = new Map(arrays.map(([name, variable]) => planVariable(name, variable)))

    const visible = new Map([...outer, ...local])
    const children = [...group.children].map(([name, node]): [string, FittedNode] => {
      if (node.kind !== 'array') return [name, planGroup(node, childPath(path, name), visible)]
      const namesake = local.get(name)
      const isDisplaced = namesake?.path === childPath(path, name) && !namesake.hasCoordinates
      const stored = isDisplaced ? NON_COORDINATE + name : name
      const use = childPath(path, stored)
      placed.get(name)?.forEach((dimension, index) => {
        if (dimension.path !== use) dimension.uses.push({ path: use, index, rank: node.shape.length })
      })
      return [stored, planned.get(name) ?? node]
    })
    return { ...group, children: new Map(children) }
  }

  const planned = planGroup(root, '/', new Map())
  report.send(warn)
  return { root: planned, dimensions }
}
