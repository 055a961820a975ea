import { type DataType, type DType, NdfileError, sizeOf } from '@ndfile/core'
import { leavesOf, meantLeaves } from '../analysis/leaves'
import { hasReals } from '../analysis/reals'
import { type Summary, summarise } from '../analysis/summary'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import type { Input } from '../io/options'
import type { ReadOptions, TransformOptions } from '../ops/options'
import { warnOfLongDoubles } from '../ops/read'
import { arrayVariable } from '../tree/from-values'
import { prepareInput } from './prepare'

export interface StatsOptions extends ReadOptions, TransformOptions {
  /** Of each histogram. Default 16. */
  bins?: number
}

/** Complex numbers are summarised by their magnitudes, and times by their counts of `type.unit`. */
export interface VariableStats extends Summary {
  readonly name: string
  readonly dtype: DType
  readonly type: DataType
  readonly shape: number[]
  /** Of all elements, finite or not. */
  readonly count: number
}

const MOST_BINS = 10_000

/**
 * Summarises each variable of a file, in bounded memory. After the arrays that are stored come the columns of
 * tables and the sparse matrices that those stand for.
 */
export function stats(input: Input, options: StatsOptions = {}): Promise<VariableStats[]> {
  return statsOf(input, options, { withStored: true })
}

/** Without `withStored`, columns and matrices take the place of the arrays that they are stored as. */
export function statsOf(
  input: Input,
  options: StatsOptions,
  { withStored }: { withStored: boolean },
): Promise<VariableStats[]> {
  return Scope.run(options, async (outer) => {
    const { bins = 16 } = options
    if (!(Number.isInteger(bins) && bins >= 1 && bins <= MOST_BINS))
      throw new NdfileError('usage', `bins must be a whole number from 1 to ${MOST_BINS}, found ${bins}.`)
    const { label, root, scope } = await prepareInput(
      input,
      { ...options, widensForUndefined: true },
      outer,
      { asStored: true, notesSparse: true, joinsSparse: !withStored && options.var === undefined },
    )
    return at(label, async () => {
      const results: VariableStats[] = []
      const leaves = await leavesOf(root, scope)
      for (const { path: name, node, matrix } of new Set([
        ...(withStored ? leaves : []),
        ...meantLeaves(leaves),
      ])) {
        if (node.kind === 'unsupported') {
          scope.warn(`${name}: left out, as ${node.className} cannot be read: ${node.reason}`)
          continue
        }
        const { type, shape } = node
        const count = sizeOf(shape)
        warnOfLongDoubles(type, (message) => scope.warn(`${name}: ${message}`))
        const values = matrix ? arrayVariable(matrix.values) : node
        const summary = hasReals(type)
          ? await summarise(values, bins, scope, count - sizeOf(values.shape))
          : { nan: 0, inf: 0 }
        results.push({ name, dtype: type.dtype, type, shape: [...shape], count, ...summary })
      }
      return results
    })
  })
}
