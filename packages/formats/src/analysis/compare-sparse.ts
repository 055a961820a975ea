/** Compares two sparse matrices of one shape at the places where either stores a value. */
import type { Scope } from '../base/scope'
import { type Matrix, takeValues } from '../ops/sparse'
import { arrayVariable } from '../tree/from-values'
import { compare, type Mismatch, type Mismatches, type Tolerance } from './compare'

export async function compareSparse(
  a: Matrix,
  b: Matrix,
  tolerance: Tolerance,
  scope: Scope,
): Promise<Mismatches | undefined> {
  const rows: number[] = []
  const columns: number[] = []
  const [inA, inB]: number[][] = [[], []]
  const rowAt = ({ indices, indptr }: Matrix, at: number, column: number): number =>
    at < indptr[column + 1] ? indices[at] : Number.POSITIVE_INFINITY
  for (let column = 0, i = 0, j = 0; column < a.shape[1]; column++) {
    while (i < a.indptr[column + 1] || j < b.indptr[column + 1]) {
      const [p, q] = [rowAt(a, i, column), rowAt(b, j, column)]
      rows.push(Math.min(p, q))
      columns.push(column)
      inA.push(p <= q ? i++ : -1)
      inB.push(q <= p ? j++ : -1)
    }
  }
  // The first difference is the first in row-major order, and the sort is stable.
  const order = [...rows.keys()].sort((i, j) => rows[i] - rows[j])
  const [x, y] = [
    takeValues(
      a,
      order.map((i) => inA[i]),
    ),
    takeValues(
      b,
      order.map((i) => inB[i]),
    ),
  ]
  const found = await compare(arrayVariable(x), arrayVariable(y), tolerance, scope)
  const placed = (mismatch: Mismatch): Mismatch => {
    const at = order[mismatch.index[0]]
    return { ...mismatch, index: [rows[at], columns[at]] }
  }
  return found && { count: found.count, first: placed(found.first), largest: placed(found.largest) }
}
