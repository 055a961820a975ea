import { describeType, formatShape, isComplex, isTime, NdfileError, sizeOf, squeezed } from '@ndfile/core'
import {
  at,
  hasReals,
  type Leaf,
  leavesOf,
  listNames,
  type Matrix,
  meantLeaves,
  type PreparedInput,
  prepareInput,
  type ReadOptions,
  Scope,
  type TransformOptions,
  type VariableNode,
  withoutSecrets,
  withUnitAxes,
  writeAtomically,
} from '@ndfile/formats'
import { printLines, warn } from '../render/messages'
import { humanShape } from '../render/style'
import { type Figure, figureOf } from './figure'
import { drawImage, imageGrid } from './image'
import { reduce } from './reduce'
import { drawInTerminal, terminalGrid } from './terminal'

export interface PlotFlags extends ReadOptions, TransformOptions {
  out?: string
  log?: boolean
  range?: number[]
  size?: number[]
  force?: boolean
}

const SIZES = { least: 4, most: 4000 }

export function plot(file: string, flags: PlotFlags): Promise<void> {
  return Scope.run({ onWarning: warn }, async (scope) => {
    checkFlags(flags)
    const input = await prepareInput(file, { ...flags, widensForUndefined: true }, scope, {
      asStored: true,
      joinsSparse: flags.var === undefined,
      notesSparse: true,
    })
    const figure = await at(input.label, async (): Promise<Figure> => {
      const { name, variable, matrix } = await soleVariable(input)
      const grid = (flags.out === undefined ? terminalGrid : imageGrid)(variable.shape, flags.size)
      const { type, shape } = variable
      const label =
        (isComplex(type) ? `|${name}|` : name) + (flags.slice === undefined ? '' : `[${flags.slice}]`)
      const title = `${label}  ${isTime(type) ? describeType(type) : type.dtype}  ${humanShape(shape)}`
      return figureOf(
        title,
        variable,
        grid,
        await reduce(variable, grid, flags.log === true, scope, matrix),
        flags,
      )
    })
    const { out, force = false } = flags
    if (out === undefined) return printLines(drawInTerminal(figure))
    await at(withoutSecrets(out), () =>
      writeAtomically(out, { replace: force, sync: false, seeks: false }, scope, (store) =>
        store.write(0, drawImage(figure)),
      ),
    )
  })
}

function checkFlags({ out, range, size, log }: PlotFlags): void {
  if (out !== undefined && out !== '-' && !/\.png$/i.test(out))
    throw new NdfileError('usage', 'plot writes PNG. End the name in .png.')
  if (range && !(range[0] < range[1] && (!log || range[0] > 0)))
    throw new NdfileError(
      'usage',
      `--range needs a low value and then a higher one${log ? ', both positive for --log' : ''}.`,
    )
  if (size?.some((length) => !(Number.isInteger(length) && length >= SIZES.least && length <= SIZES.most)))
    throw new NdfileError('usage', `--size takes whole numbers from ${SIZES.least} to ${SIZES.most}.`)
}

function outline({ path, node }: Leaf): string {
  return `${path} ${node.kind === 'array' ? `${node.type.dtype} ${formatShape(node.shape)}` : '(unsupported)'}`
}

/** Without its axes of length 1. Scalars and text, which files often hold besides, do not count. */
async function soleVariable({
  root,
  scope,
}: PreparedInput): Promise<{ name: string; variable: VariableNode; matrix?: Matrix }> {
  // A matrix with named columns can be drawn whole.
  const leaves = meantLeaves(await leavesOf(root, scope), ({ node }) => node.kind !== 'array')
  const arrays = leaves.flatMap(({ path, node, matrix }) =>
    node.kind === 'array' && hasReals(node.type) && sizeOf(node.shape) > 1
      ? [{ name: path, node, matrix }]
      : [],
  )
  if (arrays.length === 0)
    throw new NdfileError(
      'not-found',
      `a plot needs an array of two or more numbers, and there is only: ${listNames(leaves.map(outline)) || 'an empty group'}.`,
    )
  if (arrays.length > 1)
    throw new NdfileError(
      'usage',
      `there are ${arrays.length} arrays to plot: ${listNames(arrays.map(({ name }) => name))}. Choose one with --var.`,
    )
  const [{ name, node, matrix }] = arrays
  const shape = squeezed(node.shape)
  if (shape.length <= 2) return { name, variable: withUnitAxes(node, shape), matrix }
  const plane = node.shape.slice(2).fill(0).join(',')
  throw new NdfileError(
    'usage',
    `"${name}" has the shape ${formatShape(node.shape)}, and a plot has two axes. Choose a plane, as with --slice ${plane}.`,
  )
}
