/** Decides where segments are scanned. */
import { platform } from '#platform'
import type { Grammar } from './body'
import { type Keep, type Scanned, type ScanTask, scanSegment } from './segment'
import { scannedInThread } from './thread'

/** A smaller job is done before threads would have paid for their start. */
const WORTH_THREADS_BYTES = 2 ** 25
/** From here on a segment takes much memory, and so is worked on alone. */
const WIDE_COLUMNS = 2 ** 16

export interface Scanner {
  readonly grammar: Grammar
  /** How many it may use beside this one. */
  readonly threads: number
  /** How many scans to have under way. */
  readonly atOnce: number
  /** Nothing comes where it fails. The caller, who knows the line, then meets the error in a scan of its own. */
  scan(bytes: Uint8Array, task: ScanTask, keep: Keep): Promise<Scanned | undefined>
}

/** `size` is the bytes of the job as a whole. */
export function scannerFor(size: number, dialect: Grammar): Scanner {
  // No more than this goes to a thread with each task.
  const { delimiter, widths, quotes, carriageReturns, decimal, thousands, pairs, width, pattern } = dialect
  const grammar = { delimiter, widths, quotes, carriageReturns, decimal, thousands, pairs, width, pattern }
  const isShared = size >= WORTH_THREADS_BYTES && width < WIDE_COLUMNS && platform.cores() > 1
  const pool = isShared ? platform.threadPool?.<ScanTask>('codec-thread.js') : undefined

  async function scan(bytes: Uint8Array, task: ScanTask, keep: Keep): Promise<Scanned | undefined> {
    const [reply] = (await pool?.run([task], [bytes], bytes.length)) ?? []
    if (reply) return scannedInThread(reply, width, keep)
    try {
      return scanSegment(bytes, task, 0, keep)
    } catch {
      return undefined
    }
  }
  const threads = pool ? platform.cores() - 1 : 0
  return { grammar, threads, atOnce: pool ? 2 * threads + 3 : 1, scan }
}
