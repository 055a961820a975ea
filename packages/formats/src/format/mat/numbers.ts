/** Numeric data as levels 4 and 5 store it: in any type that holds the values, and with its parts apart. */
import {
  allocateBytes,
  allowLoss,
  complexType,
  isNumber,
  joinParts,
  type NumberDType,
  numberType,
  partType,
  storedBytes,
  takePart,
} from '@ndfile/core'
import { AT_ONCE, forEachAtOnce } from '../../base/parallel'
import { interleaveHalves } from '../../base/words'
import { cast } from '../../ops/cast'
import { isOneRun, type Run, runsOf } from '../../ops/runs'
import type { VariableNode } from '../../tree/nodes'
import { type Region, regionSize } from '../../tree/region'
import { damaged } from './value'

/** MATLAB stores a double array of small integers as bytes; it is a double array all the same. */
export function asClass(stored: VariableNode, dtype: NumberDType): VariableNode {
  const refuse = (change: string): never => {
    throw damaged(`its data does not fit its class: ${change}`)
  }
  const order = stored.type.dtype === dtype ? stored.type.byteOrder : 'little'
  return cast(stored, numberType(dtype, order), { onLoss: dtype === 'bool' ? allowLoss : refuse })
}

/** `imaginary` is opened on first use: in a compressed stream, reaching it means inflating the real part. */
export function withImaginary(real: VariableNode, imaginary: () => Promise<VariableNode>): VariableNode {
  const { type } = real
  return {
    ...real,
    type: complexType(type),
    async read(region) {
      const others = async (): Promise<VariableNode> => cast(await imaginary(), type, { onLoss: allowLoss })
      if (!isOneRun(real, region)) return readPairs(real, others, region)
      const reals = storedBytes(await real.read(region))
      return joinParts(reals, storedBytes(await (await others()).read(region)), type.itemSize)
    },
  }
}

/** Reads the two parts of each run into the halves of its place in the result, and interleaves them there. */
async function readPairs(
  real: VariableNode,
  imaginary: () => Promise<VariableNode>,
  region: Region,
): Promise<Uint8Array> {
  const size = real.type.itemSize
  const pairs = allocateBytes(2 * size * regionSize(region))
  const runs = runsOf(real, region)
  const placeOf = ({ first, count }: Run): Uint8Array =>
    pairs.subarray(2 * size * first, 2 * size * (first + count))
  async function readHalf({ read }: VariableNode, run: Run, half: number): Promise<void> {
    const target = placeOf(run).subarray(half * size * run.count, (half + 1) * size * run.count)
    if (read.into) await read.into(target, run.region)
    else target.set(storedBytes(await read(run.region)))
  }
  // A stream gives all of the real part first.
  const inStep = real.access === 'parallel'
  if (!inStep) for (const run of runs) await readHalf(real, run, 0)
  const others = await imaginary()
  await forEachAtOnce(runs, inStep ? AT_ONCE : 1, async (run) => {
    if (inStep) await readHalf(real, run, 0)
    await readHalf(others, run, 1)
    interleaveHalves(placeOf(run), size)
  })
  return pairs
}

/** The real and imaginary parts of a complex array; a real array is its own one part. */
export function partsOf(variable: VariableNode): VariableNode[] {
  const type = isNumber(variable.type) ? partType(variable.type) : variable.type
  if (type === variable.type) return [variable]
  return ([0, 1] as const).map((part) => ({
    ...variable,
    type,
    itemCost: Math.max(variable.type.itemSize, variable.itemCost ?? 0),
    read: async (region) =>
      takePart(storedBytes(await variable.read(region)), regionSize(region), type.itemSize, part),
  }))
}
