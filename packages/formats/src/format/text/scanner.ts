/** Decides where segments are scanned. */
import type { ByteSource } from '../../base/source'
import type { Grammar } from './body'
import { type Scanned, type ScanTask, scanSegment } from './segment'

export interface Scanner {
  readonly grammar: Grammar
  /** How many scans to have under way. */
  readonly atOnce: number
  /** Nothing comes where it fails. The caller, who knows the line, then meets the error in a scan of its own. */
  scan(bytes: Uint8Array, task: ScanTask): Promise<Scanned | undefined>
}

export function scannerFor(_text: ByteSource, grammar: Grammar): Scanner {
  async function scan(bytes: Uint8Array, task: ScanTask): Promise<Scanned | undefined> {
    try {
      return scanSegment(bytes, task, 0)
    } catch {
      return undefined
    }
  }
  return { grammar, atOnce: 1, scan }
}
