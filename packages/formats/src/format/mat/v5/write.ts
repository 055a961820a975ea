import { concatBytes, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { breathe, type Scope } from '../../../base/scope'
import type { ByteSink } from '../../../base/sink'
import { bytesOfVariable } from '../../../ops/blocks'
import type { FittedGroup } from '../../../ops/fitted'
import { compressionLevel, type EncodeOptions } from '../../../ops/options'
import { byteLengthOf } from '../../../storage/strided'
import type { VariableNode } from '../../../tree/nodes'
import { fileHeader } from '../file-header'
import { variablesOf } from '../from-tree'
import type { MatValue, MatVariable } from '../value'
import { FLAGS, TAG_SIZE, TYPES } from './codes'
import { dimsOf, lengthOf, matricesIn, ownParts, type Part, words } from './parts'

export { capacity } from '../from-tree'
export const seeks = true

/** A tag needs the size of all that follows it, so a variable is laid out twice. Only the sizes are kept between. */
export interface PlannedVariable extends MatVariable {
  /** Of each matrix in it, in order, without its tag. The first is its own. */
  readonly sizes: readonly number[]
  readonly longestAxis: number
}

function topParts(value: MatValue, { name, global }: MatVariable): Part[] {
  return ownParts(value, name, global ? FLAGS.global : 0)
}

async function plan(variable: MatVariable): Promise<PlannedVariable> {
  const sizes: number[] = []
  let longestAxis = 0
  async function measure(value: MatValue, parts = ownParts(value)): Promise<number> {
    await breathe()
    longestAxis = Math.max(longestAxis, ...dimsOf(value))
    const index = sizes.push(0) - 1
    let size = parts.reduce((sum, part) => sum + lengthOf(part), 0)
    for (const inner of matricesIn(value)) size += TAG_SIZE + (await measure(await inner))
    sizes[index] = size
    return size
  }
  const value = await variable.open()
  await measure(value, topParts(value, variable))
  return { sizes, longestAxis, ...variable }
}

export async function planVariables(
  root: FittedGroup,
  options: EncodeOptions,
  scope: Scope,
): Promise<PlannedVariable[]> {
  const planned: PlannedVariable[] = []
  for await (const variable of variablesOf(root, options, scope)) planned.push(await plan(variable))
  return planned
}

/** MATLAB reads sizes and dimensions as signed 32-bit numbers. */
const LIMIT = 2 ** 31

export function tooLarge(variable: VariableNode): string | undefined {
  return Math.max(byteLengthOf(variable), ...variable.shape) >= LIMIT
    ? 'level 5 holds no array of 2 GiB or more. Write mat73 instead.'
    : undefined
}

export function sizeProblem(variables: readonly PlannedVariable[]): string | undefined {
  const large = variables.find(
    ({ sizes, longestAxis }) => TAG_SIZE + sizes[0] >= LIMIT || longestAxis >= LIMIT,
  )
  return (
    large &&
    `"${large.name}" is too large for level 5, whose limit is 2 GiB for a variable and 2^31 for a dimension`
  )
}

async function* bytesOfPlanned(variable: PlannedVariable): AsyncGenerator<Uint8Array> {
  let next = 0
  async function* bytesOfMatrix(value: MatValue, parts = ownParts(value)): AsyncGenerator<Uint8Array> {
    const headers = [words(TYPES.matrix, variable.sizes[next++])]
    for (const part of parts) {
      if (part instanceof Uint8Array) {
        headers.push(part)
        continue
      }
      yield concatBytes(headers.splice(0))
      yield* bytesOfVariable(part)
    }
    yield concatBytes(headers)
    for (const inner of matricesIn(value)) yield* bytesOfMatrix(await inner)
  }
  const value = await variable.open()
  yield* bytesOfMatrix(value, topParts(value, variable))
}

/** Until its size is known, a compressed element claims more than any file has, so a torn one shows as torn. */
const UNFINISHED = 0xffffffff

export async function writeVariables(
  variables: readonly PlannedVariable[],
  sink: ByteSink,
  options: EncodeOptions,
): Promise<void> {
  const level = compressionLevel(options)
  if (sink.position === 0) await sink.write(fileHeader('5.0'))
  for (const variable of variables) {
    if (level === undefined) {
      await sink.writeAll(bytesOfPlanned(variable))
      continue
    }
    const start = sink.position
    await sink.write(words(TYPES.compressed, UNFINISHED))
    await sink.writeAll(platform.deflate(bytesOfPlanned(variable), 'zlib', level))
    await sink.patch(start + 4, words(sink.position - start - TAG_SIZE))
  }
}

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const variables = await planVariables(root, options, scope)
  const problem = sizeProblem(variables)
  if (problem) throw new NdfileError('limit', `${problem}. Write mat73 instead.`)
  await writeVariables(variables, sink, options)
}
