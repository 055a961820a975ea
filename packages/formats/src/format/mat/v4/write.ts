import {
  bytesOf,
  encodeLatin1,
  expandPointers,
  isComplex,
  isNumber,
  NdfileError,
  numberType,
  option,
  refuseLoss,
  type Shape,
} from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import type { ByteSink } from '../../../base/sink'
import { bytesOfVariable } from '../../../ops/blocks'
import { cast } from '../../../ops/cast'
import type { FittedGroup } from '../../../ops/fitted'
import type { EncodeOptions } from '../../../ops/options'
import { readArray, toNumbers } from '../../../ops/read'
import type { Capacity } from '../../../ops/writer'
import type { VariableNode } from '../../../tree/nodes'
import { capacity as matCapacity, variablesOf } from '../from-tree'
import { partsOf } from '../numbers'
import { textFitter } from '../text'
import type { MatSparse } from '../value'
import { HEADER, KINDS } from './header'

export const capacity: Capacity = {
  ...matCapacity,
  structure: 'paths',
  compresses: false,
  textCells: false,
  fitText: textFitter('mat4'),
  holdsAttribute: undefined,
  nearestType: (type) =>
    isNumber(type) ? numberType(isComplex(type) ? 'complex128' : 'float64') : undefined,
  refuses: ({ type, shape }) =>
    shape.length > (type.dtype === 'string' ? 1 : 2)
      ? `mat4 holds matrices only. Use ${option('slice')} or ${option('reshape')}, or write mat5.`
      : undefined,
}

export const seeks = false

export function tooLarge({ shape }: { shape: Shape }): string | undefined {
  return shape.some((length) => length >= 2 ** 31)
    ? 'mat4 has no dimension of 2^31 or more. Write mat73 instead.'
    : undefined
}

function asDoubles(variable: VariableNode): AsyncIterable<Uint8Array> {
  return bytesOfVariable(cast(variable, numberType('float64'), { onLoss: refuseLoss }))
}

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  _options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  if (root.children.size === 0)
    throw new NdfileError('not-found', 'there is no array to write, and mat4 needs one.')
  for await (const { name, open } of variablesOf(root, { strings: 'char' }, scope)) {
    const writeHeader = (code: number, [rows, columns]: Shape, complex = 0): Promise<void> => {
      const problem = tooLarge({ shape: [rows, columns] })
      if (problem) throw new NdfileError('limit', `${name}: ${problem}`)
      return sink.writeAll([
        HEADER.little.write({ code, rows, columns, complex, nameLength: name.length + 1 }),
        encodeLatin1(`${name}\0`),
      ])
    }
    const value = await open()
    if (value.kind === 'sparse') {
      await writeHeader(KINDS.sparse, [value.data.shape[0] + 1, 2 + partsOf(value.data).length])
      await sink.writeAll(sparseTable(value))
    } else if (value.kind === 'numeric' || value.kind === 'char') {
      const parts = value.kind === 'char' ? [value.codes] : partsOf(value.variable)
      await writeHeader(value.kind === 'char' ? KINDS.text : KINDS.numeric, parts[0].shape, parts.length - 1)
      for (const part of parts) await sink.writeAll(asDoubles(part))
    }
  }
}

async function* sparseTable({ dims, data, indices, indptr }: MatSparse): AsyncGenerator<Uint8Array> {
  const rows = toNumbers(await readArray(indices))
  const columns = expandPointers(toNumbers(await readArray(indptr)), rows.length)
  for (const [axis, positions] of [rows, columns].entries()) {
    yield bytesOf(Float64Array.from(positions, (index) => index + 1))
    yield bytesOf(Float64Array.of(dims[axis]))
  }
  for (const part of partsOf(data)) {
    yield* asDoubles(part)
    yield new Uint8Array(8)
  }
}
