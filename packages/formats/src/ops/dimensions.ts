/**
 * Gives every axis a dimension, as NetCDF-4 does. One left without would be given any dimension of its length by
 * NetCDF's library, and so another's coordinates. Axes share a dimension only where they cover the same indices.
 */
import { type Axis, axesOf, dimsFrom, type Shape } from '@ndfile/core'
import { changed, childPath, type VariableNode } from '../tree/nodes'
import { isBareDimension, NON_COORDINATE, PHONY } from '../tree/scale-marks'
import { type FittedGroup, mapFitted } from './fitted'
import { Report } from './report'
import { mapAttributes, STALE, untied } from './scales'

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
export function sameCut(
  { cut: ours }: Pick<Axis, 'cut'>,
  { cut: theirs }: Pick<Axis, 'cut'>,
  length: number,
): boolean {
  if (ours && theirs) return ours.start === theirs.start && (ours.step === theirs.step || length < 2)
  // A whole axis of the length of a cut one was made for it, unless the cut only reversed it.
  return (ours ?? theirs)?.of !== length
}

/** All that is kept of an array while its group is planned. */
interface Outline {
  readonly shape: Shape
  readonly axes: readonly Axis[]
}

/** By paths that start with a slash. */
interface Placement {
  /** The dimensions of each array, under the name that it is written with. */
  readonly placed: Map<string, readonly Dimension[]>
  /** New names. None for the source's dimensions without values, which are made anew. */
  readonly moved: Map<string, string | undefined>
}

function withPlacement(root: FittedGroup, { placed, moved }: Placement): FittedGroup {
  function group(source: FittedGroup, path: string): FittedGroup {
    const nameFor = (name: string): string | undefined => {
      const inner = childPath(`/${path}`, name)
      return moved.has(inner) ? moved.get(inner) : name
    }
    return moved.size > 0 ? changed(source, { children: source.children.renamed(nameFor) }) : source
  }
  function array(variable: VariableNode, path: string): VariableNode {
    const axes = (placed.get(`/${path}`) ?? []).map((dimension, index) => ({
      name: dimension.name,
      label: axesOf(variable)[index].label,
      unlimited: dimension.axis.unlimited || dimension.length === 0,
    }))
    return changed(variable, { dims: dimsFrom(axes) })
  }
  return mapAttributes(mapFitted(root, { group, array }), (node) => untied(node, STALE))
}

/** The tree with its final axes and without its own scales, and the dimensions to tie the axes to. */
export async function planDimensions(
  root: FittedGroup,
  naming: Naming,
  warn: (message: string) => void,
): Promise<{ root: FittedGroup; dimensions: Dimension[] }> {
  const dimensions: Dimension[] = []
  const { placed, moved }: Placement = { placed: new Map(), moved: new Map() }
  const report = new Report()
  let phonies = 0

  async function planGroup(
    group: FittedGroup,
    path: string,
    outer: (name: string) => Dimension | undefined,
  ): Promise<void> {
    const [arrays, groups] = [new Map<string, Outline>(), new Set<string>()]
    for await (const [name, node] of group.children) {
      if (isBareDimension(node.attrs)) moved.set(childPath(path, name), undefined)
      else if (node.kind === 'array') arrays.set(name, { shape: node.shape, axes: axesOf(node) })
      else groups.add(name)
    }
    const isMember = (name: string): boolean => arrays.has(name) || groups.has(name)
    /** Those that this group defines or uses, whose names it therefore cannot give to others. */
    const local = new Map<string, Dimension>()
    const namelessByLength = new Map<number, Dimension[]>()
    const visible = (name: string): Dimension | undefined => local.get(name) ?? outer(name)

    function adopt(dimension: Dimension): Dimension {
      const { name, axis, length } = dimension
      if (axis.name === null && local.get(name) !== dimension)
        namelessByLength.set(length, [...(namelessByLength.get(length) ?? []), dimension])
      local.set(name, dimension)
      return dimension
    }

    function define(name: string, axis: Axis, length: number, hasCoordinates = false): Dimension {
      const dimension = { name, path: childPath(path, name), hasCoordinates, length, axis, uses: [] }
      dimensions.push(dimension)
      return adopt(dimension)
    }

    function mayShare(name: string, axis: Axis): boolean {
      const member = arrays.get(name)
      if (!naming.sharesNames || !member || !axis.asRead) return false
      return member.axes.every(({ asRead }) => asRead) && !isMember(NON_COORDINATE + name)
    }

    function named(wanted: string, axis: Axis, length: number): Dimension {
      for (let n = 1; ; n++) {
        const name = n === 1 ? wanted : `${wanted}_${n}`
        const known = visible(name)
        if (known && agrees(known, axis, length)) return adopt(known)
        const isTaken = local.has(name) || (known && (axis.cut ?? known.axis.cut))
        if (!isTaken && (!isMember(name) || mayShare(name, axis))) return define(name, axis, length)
      }
    }

    function unnamed(axis: Axis, length: number, others: readonly Dimension[]): Dimension {
      const known = namelessByLength.get(length)?.find((dimension) => !others.includes(dimension))
      if (known) return known
      while (local.has(PHONY + phonies) || isMember(PHONY + phonies)) phonies++
      return define(PHONY + phonies++, axis, length)
    }

    function dimensionsOf(name: string, { shape, axes }: Outline): Dimension[] {
      const own: Dimension[] = []
      for (const [index, axis] of axes.entries()) {
        const [wanted, length] = [axis.name && naming.valid(axis.name), shape[index]]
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
      // An array that has been pushed to has room for 17.
      return own.slice()
    }

    function place(name: string, own: readonly Dimension[]): void {
      const namesake = local.get(name)
      const isDisplaced = namesake?.path === childPath(path, name) && !namesake.hasCoordinates
      if (isDisplaced) moved.set(namesake.path, NON_COORDINATE + name)
      const use = childPath(path, isDisplaced ? NON_COORDINATE + name : name)
      placed.set(use, own)
      for (const [index, dimension] of own.entries())
        if (dimension.path !== use) dimension.uses.push({ path: use, index, rank: own.length })
    }

    const wantedNames = new Set<string | null>()
    for (const { axes } of arrays.values()) for (const { name } of axes) wantedNames.add(name)
    for (const [name, { shape, axes }] of arrays) {
      const [axis, ...others] = axes
      if (!axis || others.length > 0) continue
      if (axis.name === null ? wantedNames.has(name) : naming.valid(axis.name) === name)
        define(name, { ...axis, name }, shape[0], true)
    }
    const planned = Array.from(arrays, ([name, outline]) => dimensionsOf(name, outline))
    for (const [index, name] of [...arrays.keys()].entries()) place(name, planned[index])
    for (const name of groups) {
      const inner = await group.children.open(name)
      if (inner.kind !== 'array') await planGroup(inner, childPath(path, name), visible)
    }
  }

  await planGroup(root, '/', () => undefined)
  report.send(warn)
  return { root: withPlacement(root, { placed, moved }), dimensions }
}
