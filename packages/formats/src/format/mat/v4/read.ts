import {
  checkLimit,
  createArray,
  fromCodes,
  NdfileError,
  option,
  type StridedArray,
  sparseFromTriplets,
  toHex,
} from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import { type ByteSource, readUpTo, truncated } from '../../../base/source'
import { reportTail } from '../../../io/tail'
import type { OpenOptions } from '../../../ops/options'
import { readArray, toNumbers } from '../../../ops/read'
import { stridedVariable } from '../../../storage/strided'
import { sparseParts } from '../../../tree/from-values'
import type { GroupNode, VariableNode } from '../../../tree/nodes'
import { asClass, withImaginary } from '../numbers'
import { rootNode } from '../to-tree'
import { damaged, EMPTY, type MatSparse, type MatValue, type MatVariable } from '../value'
import { KINDS, readV4Header, type V4Header } from './header'

export async function open(source: ByteSource, _options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const first = await readV4Header(source, 0)
  if (!first) throw await notMat(source)
  if (first.end > source.size) throw truncated(`the variable "${first.name}"`, first.end, source.size)

  async function scan(): Promise<MatVariable[]> {
    const variables: MatVariable[] = []
    for (let offset = 0; offset < source.size; ) {
      const header = await readV4Header(source, offset)
      if (!header || header.end > source.size) {
        reportTail(
          scope,
          source,
          offset,
          header ? `the variable "${header.name}" that was cut short` : 'not part of any variable',
        )
        break
      }
      checkLimit(
        'variables',
        variables.push({ name: header.name, global: false, open: () => readValue(source, header) }),
      )
      offset = header.end
    }
    return variables
  }
  return rootNode(scan, { scope })
}

/** Every other version has a magic number, so a .mat file that is none of them ends up here. */
async function notMat(source: ByteSource): Promise<NdfileError> {
  const head = await readUpTo(source, 0, 256)
  const text = fromCodes(head)
  if (text.startsWith('MATLAB') && head.length < 128) return truncated('the header', 128, head.length)
  const octave = /^[#%] (Created by Octave|name: )/.test(text)
    ? 'text'
    : text.startsWith('Octave-1-')
      ? 'binary'
      : undefined
  const message = octave
    ? `this is Octave's own ${octave} format, not a .mat file. In Octave, save it again with \`save -v7\`.`
    : /^[\s\d.eE+-]+$/.test(text)
      ? `this is a table of text, as from \`save -ascii\`. Read it with ${option('from', 'csv')}.`
      : `not a .mat file of any version: it starts with ${toHex(head.subarray(0, 8), ' ')}. If it is another format, name that with ${option('from')}.`
  return new NdfileError('unknown-format', message)
}

async function readValue(
  source: ByteSource,
  { kind, ieee, type, dims, complex, start, end }: V4Header,
): Promise<MatValue> {
  if (!ieee)
    return {
      kind: 'opaque',
      system: 'unknown',
      className: 'matrix of VAX or Cray floats',
      content: async () => EMPTY,
    }
  const part = (offset: number): VariableNode =>
    asClass(
      stridedVariable(source, offset, { type, shape: dims, layout: 'F' }),
      kind === KINDS.text && type.itemSize > 1 ? 'uint16' : kind === KINDS.text ? 'uint8' : 'float64',
    )
  const real = part(start)
  if (kind === KINDS.text) return { kind: 'char', codes: real }
  if (kind === KINDS.sparse) return fromTable((await readArray(real)).astype('float64'))
  // Version 4 has one numeric class, double, whatever the storage type.
  return {
    kind: 'numeric',
    variable: complex ? withImaginary(real, async () => part((start + end) / 2)) : real,
  }
}

/** A row for each value: its row and column from 1, and its parts. The last row has the dimensions. */
function fromTable(table: StridedArray<'float64'>): MatSparse {
  const [length, width] = table.shape
  if (length < 1 || (width !== 3 && width !== 4))
    throw damaged(`a sparse matrix is stored as ${length}×${width} numbers`)
  const dims = [table.get(length - 1, 0), table.get(length - 1, 1)]
  if (!dims.every((size) => Number.isInteger(size) && size >= 0))
    throw damaged(`a sparse matrix has the dimensions ${dims.join('×')}`)
  const [rows, columns] = [0, 1].map((column) =>
    toNumbers(table.slice(':-1', column)).map((index) => index - 1),
  )
  const values = createArray(table.slice(':-1, 2:').copy('C').data, {
    dtype: width === 4 ? 'complex128' : 'float64',
  })
  return { kind: 'sparse', dims, ...sparseParts(sparseFromTriplets(dims, rows, columns, values)) }
}
