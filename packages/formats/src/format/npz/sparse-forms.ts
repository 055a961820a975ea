/** SciPy's forms of a sparse matrix, each as a list of entries. */
import {
  expandPointers,
  NdfileError,
  type Shape,
  type StridedArray,
  sameShape,
  takeNonzero,
} from '@ndfile/core'
import { toNumbers } from '../../ops/read'

export interface Parts {
  readonly shape: Shape
  readonly data: StridedArray
  has(name: string): boolean
  read(name: string): Promise<StridedArray>
}

interface Triplets {
  readonly rows: ArrayLike<number>
  readonly columns: ArrayLike<number>
  readonly values: StridedArray
}

async function compressed({ read }: Parts, count: number): Promise<[ArrayLike<number>, ArrayLike<number>]> {
  return [expandPointers(toNumbers(await read('indptr')), count), toNumbers(await read('indices'))]
}

function misfit(what: string): NdfileError {
  return new NdfileError('corrupt', `not a valid sparse matrix: its data does not fit its ${what}.`)
}

async function csr(parts: Parts): Promise<Triplets> {
  const [rows, columns] = await compressed(parts, parts.data.size)
  return { rows, columns, values: parts.data.reshape(-1) }
}

async function csc(parts: Parts): Promise<Triplets> {
  const [columns, rows] = await compressed(parts, parts.data.size)
  return { rows, columns, values: parts.data.reshape(-1) }
}

async function coo({ data, has, read }: Parts): Promise<Triplets> {
  const coords = has('coords') ? await read('coords') : undefined
  const [rows, columns] = coords ? [coords.slice(0), coords.slice(1)] : [await read('row'), await read('col')]
  return { rows: toNumbers(rows), columns: toNumbers(columns), values: data.reshape(-1) }
}

/** Like csr, with a dense block for each entry. */
async function bsr(parts: Parts): Promise<Triplets> {
  const [blocks, height, width] = parts.data.shape
  const [majors, minors] = await compressed(parts, blocks)
  if (!sameShape(parts.data.shape, [minors.length, height, width])) throw misfit('indices')
  const { positions, values } = takeNonzero(parts.data)
  const blockOf = (at: number): number => Math.floor(at / (height * width))
  return {
    rows: positions.map((at) => majors[blockOf(at)] * height + (Math.floor(at / width) % height)),
    columns: positions.map((at) => minors[blockOf(at)] * width + (at % width)),
    values,
  }
}

/** `data[k, j]` is the element `[j - offsets[k], j]`. What would fall outside the matrix is padding. */
async function dia({ shape, data, read }: Parts): Promise<Triplets> {
  const offsets = toNumbers(await read('offsets'))
  const [, length] = data.shape
  if (!sameShape(data.shape, [offsets.length, length])) throw misfit('offsets')
  const rowOf = (at: number): number => (at % length) - offsets[Math.floor(at / length)]
  const { positions, values } = takeNonzero(
    data,
    (at) => at % length < shape[1] && rowOf(at) >= 0 && rowOf(at) < shape[0],
  )
  return { rows: positions.map(rowOf), columns: positions.map((at) => at % length), values }
}

export const FORMS = new Map(Object.entries({ csr, csc, coo, bsr, dia }))
