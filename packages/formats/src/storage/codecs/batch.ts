/** Decides where chunks are encoded and decoded. */
import { platform } from '#platform'
import { type CodecStep, type Coding, runCodings, workOf } from './registry'
import { isPooled } from './zlib-choice'

/** Chunks go together up to this size, so that small ones share a read and a message. */
const BATCH_BYTES = 2 ** 20
const MOST_IN_BATCH = 512
/** Less is done in the time that a message takes. */
const WORTH_SENDING_BYTES = 2 ** 12
/** For all batches that are under way. */
const BUDGET_BYTES = 2 ** 25

const threads = platform.threadPool?.<Coding>('codec-thread.js')

export function chunksInBatch(bytes: number): number {
  return Math.min(Math.ceil(BATCH_BYTES / bytes), MOST_IN_BATCH)
}

/** How many pieces of work of this size to have under way: enough to keep all cores busy, in bounded memory. */
export function batchesAtOnce(bytes: number): number {
  return Math.max(Math.min(platform.cores() + 4, Math.floor(BUDGET_BYTES / bytes)), 1)
}

/** The top three bits of a Blosc frame's third byte name its inner codec: BloscLZ, LZ4 and Snappy come first. */
function isQuickBlosc(frame: Uint8Array): boolean {
  return frame[2] >> 5 <= 2
}

/** A shuffle, and undoing a quick Blosc, take no longer than the copies to another thread and back. */
function holdsThisThread(step: CodecStep, input: Uint8Array, size: number, encodes: boolean): boolean {
  if (step.name === 'zlib') return !isPooled(step, size, encodes)
  return step.name === 'blosc' ? encodes || !isQuickBlosc(input) : step.name !== 'shuffle'
}

export async function runBatch(
  codings: readonly Coding[],
  inputs: readonly Uint8Array[],
): Promise<Uint8Array[]> {
  const sizes = codings.map((coding, i) => workOf(coding, inputs[i]))
  const isHeavy = codings.some(({ steps, size }, i) =>
    steps.some((step) => holdsThisThread(step, inputs[i], sizes[i], size === undefined)),
  )
  const work = sizes.reduce((sum, size) => sum + size, 0)
  const elsewhere =
    isHeavy && work >= WORTH_SENDING_BYTES ? await threads?.run(codings, inputs, work) : undefined
  return elsewhere ?? runCodings(codings, inputs)
}
