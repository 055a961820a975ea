/** Decides where chunks are encoded and decoded. */
import { platform } from '#platform'
import { type Coding, runCoding } from './registry'

/** Chunks go together up to this size, so that small ones share a read and a message. */
export const BATCH_BYTES = 2 ** 19
/** For all batches that are under way. */
const BUDGET_BYTES = 2 ** 25
/** From here on, zlib works in the runtime's own pool. */
const POOLED_BYTES = 2 ** 16

const threads = platform.threadPool?.<Coding>('codec-thread.js')

/** How many pieces of work of this size to have under way: enough to keep all cores busy, in bounded memory. */
export function batchesAtOnce(bytes: number): number {
  return Math.max(Math.min(2 * platform.cores() + 1, Math.floor(BUDGET_BYTES / bytes)), 1)
}

export async function runBatch(
  codings: readonly Coding[],
  inputs: readonly Uint8Array[],
): Promise<Uint8Array[]> {
  const sizes = codings.map(
    ({ size, mayBeShorter }, i) => (mayBeShorter ? undefined : size) ?? inputs[i].length,
  )
  const holdsThisThread = codings.some(({ steps }, i) =>
    steps.some(({ name }) => name !== 'zlib' || sizes[i] < POOLED_BYTES),
  )
  const work = sizes.reduce((sum, size) => sum + size, 0)
  const elsewhere = holdsThisThread ? await threads?.run(codings, inputs, work) : undefined
  if (elsewhere) return elsewhere
  const results: Uint8Array[] = []
  for (const [i, coding] of codings.entries()) results.push(await runCoding(coding, inputs[i]))
  return results
}
